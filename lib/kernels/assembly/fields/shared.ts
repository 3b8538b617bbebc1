// A "fields" class answers what a flip costs under the base model, in any replica:
//   cost(site, replica), flip(site, replica, listener), and rebuild(), which also sets energies.
// Sparse ones tell the listener of every cost that a flip changes.
import { energies, linear, replicas, size, spins } from "../state";

/** The listener of a sampler that keeps no table of rates. */
@final
export class Nobody {
  @inline
  changed<T>(_spin: i32, _before: T, _after: T): void {}
}

export const NOBODY = new Nobody();

/** Sets the energies of a model of pairs, whose costs count each pair twice and each field once. */
export function sumPairEnergies<Fields>(fields: Fields): void {
  for (let replica = 0; replica < replicas; replica++) {
    let twice: f64 = 0;
    for (let site = 0; site < size; site++) {
      twice += <f64> spins[replica * size + site] * linear[site] - <f64> fields.cost(site, replica);
    }
    energies[replica] = twice / 2;
  }
}
