// A "fields" class answers what a flip costs under the base model, in any replica:
//   cost(site, replica), flip<Listener>(site, replica), and rebuild(), which also sets energies.
// Sparse ones tell the listener of every cost that a flip changes, and return what the flip cost.
import { energies, linear, replicas, size, spins } from "../state";
import { allocate, Vector } from "../vector";

/** The listener of a sampler that keeps no table of rates. */
@final
export class Nobody {
  @inline
  changed<T>(_spin: i32, _before: T, _after: T): void {}
}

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

/** A cost per spin: f64, or i32 stored in a byte. */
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
