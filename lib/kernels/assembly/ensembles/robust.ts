import { logTwoCosh } from "../math";
import { gamma, replicas, size, spins } from "../state";
import { Vector, vector } from "../vector";

/** The robust ensemble's coupling, which depends only on how many replicas of a site are up. */
@final
export class RobustCoupling {
  /** For each site, the number of replicas that are up. */
  ups: Vector<i32> = vector<i32>(size);
  /** β ΔE of a flip, by the number of replicas that share the spin's sign, itself included. */
  actions: Vector<f64> = vector<f64>(replicas + 1);

  @inline
  action(site: i32, replica: i32): f64 {
    const ups = this.ups[site];
    return this.actions[select(ups, replicas - ups, spins[replica * size + site] > 0)];
  }

  @inline
  flip(site: i32, replica: i32): void {
    this.ups[site] += spins[replica * size + site];
  }

  @inline
  get neighborCount(): i32 {
    return replicas - 1;
  }

  @inline
  neighbor(replica: i32, index: i32): i32 {
    return index + <i32> (index >= replica);
  }

  tune(): void {
    for (let alike = 1; alike <= replicas; alike++) {
      const hiddenField = gamma / 2 * (2 * alike - replicas);
      this.actions[alike] = logTwoCosh(hiddenField) - logTwoCosh(hiddenField - gamma);
    }
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) {
      let ups = 0;
      for (let replica = 0; replica < replicas; replica++) {
        ups += <i32> (spins[replica * size + site] > 0);
      }
      this.ups[site] = ups;
    }
  }
}
