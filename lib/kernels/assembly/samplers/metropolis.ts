// The uniform number u of an attempt is drawn lazily. Its first byte rejects nearly every move that
// will be rejected; only the others draw 53 more bits and compute the exponential.
import { Nobody } from "../fields/shared";
import { rateOf } from "../math";
import { bits, indexOf, remainderOf, STATE, uniform } from "../random";
import { create, the } from "../singleton";
import { replicas, scale, size, tally } from "../state";
import { Vector, vector } from "../vector";
import { AttemptKernel } from "./kernel";

const BYTES = 256;
/** The largest action that any u with this first byte accepts. */
const REACH = changetype<Vector<f64>>(memory.data(8 * BYTES, 8));
for (let byte = 0; byte < BYTES; byte++) REACH[byte] = -Math.log(<f64> byte / BYTES);
/** `ceilingOf` by the low byte of a whole cost. */
const WHOLE_CEILINGS = changetype<Vector<u8>>(memory.data(BYTES));

function accepts(action: f64, byte: i32): bool {
  return <f64> byte + uniform() < BYTES * rateOf(action);
}

function ceilingOf(cost: f64): u8 {
  return <u8> min(<i32> (BYTES * rateOf(scale * cost)), BYTES - 1);
}

/** For each spin, the last first byte of u that could accept its flip. */
@final
export class Ceilings {
  site: i32;
  byte: i32;
  private ceilings: Vector<u8> = vector<u8>(size);

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    this.ceilings[spin] = isFloat<T>() ? ceilingOf(after) : WHOLE_CEILINGS[<i32> after & BYTES - 1];
  }

  /** Whether the first byte alone accepts. */
  @inline
  isBelow(spin: i32, byte: i32): bool {
    return byte < <i32> this.ceilings[spin];
  }

  /**
   * Makes attempts until one is not rejected by its first byte, and leaves it in `site` and `byte`.
   * Returns how many of `count` are left, that one included. Nearly all time is spent here, so the
   * generator runs in registers, as xoshiro256+, whose weak lowest bits go unused.
   */
  scan(count: i32): i32 {
    const self = the<Ceilings>(), ceilings = self.ceilings, sites = size;
    let s0 = STATE[0], s1 = STATE[1], s2 = STATE[2], s3 = STATE[3];
    do {
      const word = s0 + s3, shifted = s1 << 17;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotl(s3, 45);
      const site = indexOf(word, sites), byte = <i32> word >> 8 & BYTES - 1;
      if (byte <= <i32> ceilings[site]) {
        self.site = site;
        self.byte = byte;
        break;
      }
    } while (--count);
    STATE[0] = s0;
    STATE[1] = s1;
    STATE[2] = s2;
    STATE[3] = s3;
    return count;
  }
}

/** Metropolis on a sparse model without replicas. */
@final
export class SparseMetropolis<Fields, T> extends AttemptKernel {
  constructor() {
    super();
    create<Ceilings>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
  }

  tune(): void {
    if (isInteger<T>()) {
      for (let byte = 0; byte < BYTES; byte++) WHOLE_CEILINGS[byte] = ceilingOf(<i8> byte);
    }
    for (let site = 0; site < size; site++) {
      the<Ceilings>().changed<T>(site, 0, the<Fields>().cost(site, 0));
    }
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), ceilings = the<Ceilings>();
    while (count > 0 && (count = ceilings.scan(count)) > 0) {
      count--;
      const site = ceilings.site, byte = ceilings.byte, cost = fields.cost(site, 0);
      if (!ceilings.isBelow(site, byte) && !accepts(scale * <f64> cost, byte)) continue;
      fields.flip<Ceilings>(site, 0);
      tally(0, <f64> cost);
    }
  }
}

/** The coupling of a model without replicas. */
@final
export class Uncoupled {
  @inline
  action(_site: i32, _replica: i32): f64 {
    return 0;
  }

  @inline
  flip(_site: i32, _replica: i32): void {}

  tune(): void {}

  rebuild(): void {}
}

/** Metropolis on an ensemble, or on a dense model. */
@final
export class Metropolis<Fields, Coupling> extends AttemptKernel {
  constructor() {
    super();
    create<Coupling>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
    the<Coupling>().rebuild();
  }

  tune(): void {
    the<Coupling>().tune();
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), coupling = the<Coupling>();
    for (; count > 0; count--) {
      const word = bits(), byte = <i32> word & BYTES - 1;
      const site = indexOf(word, size), replica = indexOf(remainderOf(word, size), replicas);
      const cost = <f64> fields.cost(site, replica);
      const action = scale * cost + coupling.action(site, replica);
      if (action > REACH[byte] || !accepts(action, byte)) continue;
      fields.flip<Nobody>(site, replica);
      coupling.flip(site, replica);
      tally(replica, cost);
    }
  }
}
