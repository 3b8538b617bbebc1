import { Nobody } from "../fields/shared";
import { below } from "../random";
import { create, the } from "../singleton";
import { replicas, scale, size, spins, tally } from "../state";
import { Vector, vector } from "../vector";
import { AttemptKernel } from "./kernel";

/** Visits the sites in turn, and redraws all replicas of each. That counts as M attempts. */
@final
export class HeatBath<Fields, Bath> extends AttemptKernel {
  private costs: Vector<f64> = vector<f64>(replicas);
  private gains: Vector<f64> = vector<f64>(replicas);
  private drawn: Vector<i8> = vector<i8>(replicas);
  private site: i32;
  /** Attempts that have been paid for but do not yet make up a site. */
  private credit: i32;

  constructor() {
    super();
    create<Bath>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    this.site = below(size);
    this.credit = 0;
  }

  tune(): void {}

  attempt(count: i32): void {
    const fields = the<Fields>(), costs = this.costs, gains = this.gains, drawn = this.drawn;
    let site = this.site;
    for (count += this.credit; count >= replicas; count -= replicas) {
      for (let replica = 0; replica < replicas; replica++) {
        const cost = <f64> fields.cost(site, replica);
        costs[replica] = cost;
        gains[replica] = scale * cost * spins[replica * size + site];
      }
      the<Bath>().redraw(gains, drawn);
      for (let replica = 0; replica < replicas; replica++) {
        if (drawn[replica] == spins[replica * size + site]) continue;
        fields.flip<Nobody>(site, replica);
        tally(replica, costs[replica]);
      }
      if (++site == size) site = 0;
    }
    this.site = site;
    this.credit = count;
  }
}
