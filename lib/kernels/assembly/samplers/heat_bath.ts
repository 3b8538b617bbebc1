import { NoListener } from "../fields/shared";
import { below } from "../random";
import { create, the } from "../singleton";
import { recordFlip, replicas, scaledBeta, size, spins } from "../state";
import { Vector, vector } from "../vector";
import { AttemptKernel } from "./kernel";

/**
 * The kernel of lib/samplers/heat_bath.ts. It visits the sites in turn and redraws all M replicas
 * of each, which counts as M attempts.
 */
@final
export class HeatBath<Fields, Bath> extends AttemptKernel {
  private costs: Vector<f64> = vector<f64>(replicas);
  private baseLogOdds: Vector<f64> = vector<f64>(replicas);
  private drawn: Vector<i8> = vector<i8>(replicas);
  private site: i32;
  /** Attempts left over from the last call, fewer than the M that a site takes. */
  private leftover: i32;

  constructor() {
    super();
    create<Bath>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    this.site = below(size);
    this.leftover = 0;
  }

  tune(): void {}

  attempt(count: i32): void {
    const fields = the<Fields>();
    const costs = this.costs;
    const baseLogOdds = this.baseLogOdds;
    const drawn = this.drawn;
    let site = this.site;
    for (count += this.leftover; count >= replicas; count -= replicas) {
      for (let replica = 0; replica < replicas; replica++) {
        const cost = <f64> fields.cost(site, replica);
        costs[replica] = cost;
        baseLogOdds[replica] = scaledBeta * cost * spins[replica * size + site];
      }
      the<Bath>().redraw(baseLogOdds, drawn);
      for (let replica = 0; replica < replicas; replica++) {
        if (drawn[replica] == spins[replica * size + site]) continue;
        fields.flip<NoListener>(site, replica);
        recordFlip(replica, costs[replica]);
      }
      if (++site == size) site = 0;
    }
    this.site = site;
    this.leftover = count;
  }
}
