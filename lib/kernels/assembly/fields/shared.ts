// A "fields" class gives the cost of a flip under the base model, in any replica. It has:
// - cost(site, replica);
// - flip<Listener>(site, replica), which flips the spin and updates what is cached;
// - rebuild(), which recomputes the cache and the energies from the spins.
// A sparse class also calls the listener's changed(spin, before, after) for every cost that a flip
// changes, and returns the cost of the flip. So does Margins, unless the listener is NoListener.
import { energies, linear, replicas, size, spins } from "../state";
import { allocate, Vector } from "../vector";

/** In the integer layouts of pairs, an entry's low byte is the weight and the rest is the site. */
export const WEIGHT_BITS = 8;

/** The listener of a sampler that keeps no table of rates. */
@final
export class NoListener {
  @inline
  changed<T>(_spin: i32, _before: T, _after: T): void {}
}

/** Sets the energies of a pairwise model. The costs count each pair twice and each field once. */
export function sumPairEnergies<Fields>(fields: Fields): void {
  for (let replica = 0; replica < replicas; replica++) {
    let twice: f64 = 0;
    for (let site = 0; site < size; site++) {
      twice += <f64> spins[replica * size + site] * linear[site] - <f64> fields.cost(site, replica);
    }
    energies[replica] = twice / 2;
  }
}

/** The cached cost of each spin: an f64, or an i32 that is stored in one byte. */
@unmanaged
@final
export class Costs<T> {
  @inline
  @operator("[]")
  get(spin: i32): T {
    if (isFloat<T>()) return changetype<Vector<T>>(this)[spin];
    return <T> changetype<Vector<i8>>(this)[spin];
  }

  @inline
  @operator("[]=")
  set(spin: i32, cost: T): void {
    if (isFloat<T>()) changetype<Vector<T>>(this)[spin] = cost;
    else changetype<Vector<i8>>(this)[spin] = <i8> cost;
  }
}

export function allocateCosts<T>(): Costs<T> {
  return changetype<Costs<T>>(allocate(<f64> size * replicas * (isFloat<T>() ? 8 : 1)));
}
