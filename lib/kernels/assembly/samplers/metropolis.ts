import { NOBODY } from "../fields/shared";
import { rateOf } from "../math";
import { bits, indexOf, remainderOf, uniform } from "../random";
import { replicas, scale, size, tally } from "../state";
import { Vector, vector } from "../vector";
import { AttemptKernel } from "./kernel";

// The uniform number u of an attempt is drawn lazily. Its first byte rejects nearly every move that
// will be rejected; only the others draw 53 more bits and compute the exponential.
const BYTES = 256;
/** The largest action that any u with this first byte accepts. */
const REACH = changetype<Vector<f64>>(memory.data(8 * BYTES, 8));
for (let byte = 0; byte < BYTES; byte++) REACH[byte] = -Math.log(<f64> byte / BYTES);

function accepts(action: f64, byte: i32): bool {
  return <f64> byte + uniform() < BYTES * rateOf(action);
}

@final
export class Metropolis<Fields, T> extends AttemptKernel {
  private fields: Fields = instantiate<Fields>();
  /** `REACH` as costs, which saves a multiplication on every attempt. */
  private reach: Vector<T> = vector<T>(BYTES);

  rebuild(): void {
    this.fields.rebuild();
  }

  tune(): void {
    const largest: f64 = isFloat<T>() ? Infinity : sizeof<T>() == 1 ? i8.MAX_VALUE : i16.MAX_VALUE;
    for (let byte = 0; byte < BYTES; byte++) {
      this.reach[byte] = <T> min<f64>(REACH[byte] / scale, largest);
    }
  }

  attempt(count: i32): void {
    const fields = this.fields, reach = this.reach, sites = size;
    for (; count > 0; count--) {
      const word = bits(), site = indexOf(word, sites), byte = <i32> word & BYTES - 1;
      const cost = fields.cost(site, 0);
      if (cost > reach[byte] || !accepts(scale * <f64> cost, byte)) continue;
      fields.flip(site, 0, NOBODY);
      tally(0, <f64> cost);
    }
  }
}

@final
export class ReplicaMetropolis<Fields, Coupling> extends AttemptKernel {
  private fields: Fields = instantiate<Fields>();
  private coupling: Coupling = instantiate<Coupling>();

  rebuild(): void {
    this.fields.rebuild();
    this.coupling.rebuild();
  }

  tune(): void {
    this.coupling.tune();
  }

  attempt(count: i32): void {
    const fields = this.fields, coupling = this.coupling;
    for (; count > 0; count--) {
      const word = bits(), byte = <i32> word & BYTES - 1;
      const site = indexOf(word, size), replica = indexOf(remainderOf(word, size), replicas);
      const cost = <f64> fields.cost(site, replica);
      const action = scale * cost + coupling.action(site, replica);
      if (action > REACH[byte] || !accepts(action, byte)) continue;
      fields.flip(site, replica, NOBODY);
      coupling.flip(site, replica);
      tally(replica, cost);
    }
  }
}
