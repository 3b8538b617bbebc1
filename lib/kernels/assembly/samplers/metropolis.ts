// The kernels of lib/samplers/metropolis.ts. The uniform number u of an attempt is drawn lazily.
// Its first byte decides nearly every rejection, and only the other attempts draw 53 more bits and
// compute the exponential. The test is still u < exp(−β ΔE), so the chain is exact.
import { NoListener } from "../fields/shared";
import { rateOf } from "../math";
import { bits, indexOf, remainderOf, STATE, uniform } from "../random";
import { create, the } from "../singleton";
import { recordFlip, replicas, scaledBeta, size } from "../state";
import { Vector, vector } from "../vector";
import { AttemptKernel } from "./kernel";

const BYTES = 256;
/** The largest action that any u with this first byte accepts. */
const LARGEST_ACTION = changetype<Vector<f64>>(memory.data(8 * BYTES, 8));
for (let byte = 0; byte < BYTES; byte++) LARGEST_ACTION[byte] = -Math.log(<f64> byte / BYTES);
/** `thresholdOf` for each integer cost, indexed by its low byte. */
const INTEGER_THRESHOLDS = changetype<Vector<u8>>(memory.data(BYTES));

/** Completes u from its first byte, and tests it against the acceptance probability. */
function accepts(action: f64, byte: i32): bool {
  return <f64> byte + uniform() < BYTES * rateOf(action);
}

/** The largest first byte of u that could accept a flip of this cost. */
function thresholdOf(cost: f64): u8 {
  return <u8> min(<i32> (BYTES * rateOf(scaledBeta * cost)), BYTES - 1);
}

/**
 * The acceptance threshold of each spin, as a byte. It listens to the fields to stay up to date.
 */
@final
export class Thresholds {
  site: i32;
  byte: i32;
  private thresholds: Vector<u8> = vector<u8>(size);

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    this.thresholds[spin] = isFloat<T>()
      ? thresholdOf(after)
      : INTEGER_THRESHOLDS[<i32> after & BYTES - 1];
  }

  /** Whether the first byte alone accepts. */
  @inline
  isBelow(spin: i32, byte: i32): bool {
    return byte < <i32> this.thresholds[spin];
  }

  /**
   * Makes attempts until one is not rejected by its first byte, and leaves it in `site` and `byte`.
   * Returns how many of `count` are left, that one included. Nearly all time is spent here, so the
   * generator runs in registers, as xoshiro256+, whose weak lowest bits go unused.
   */
  scan(count: i32): i32 {
    const self = the<Thresholds>(), thresholds = self.thresholds, sites = size;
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
      if (byte <= <i32> thresholds[site]) {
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
    create<Thresholds>();
  }

  rebuild(): void {
    the<Fields>().rebuild();
  }

  tune(): void {
    if (isInteger<T>()) {
      for (let byte = 0; byte < BYTES; byte++) INTEGER_THRESHOLDS[byte] = thresholdOf(<i8> byte);
    }
    for (let site = 0; site < size; site++) {
      the<Thresholds>().changed<T>(site, 0, the<Fields>().cost(site, 0));
    }
  }

  attempt(count: i32): void {
    const fields = the<Fields>(), thresholds = the<Thresholds>();
    while (count > 0 && (count = thresholds.scan(count)) > 0) {
      count--;
      const site = thresholds.site, byte = thresholds.byte, cost = fields.cost(site, 0);
      if (!thresholds.isBelow(site, byte) && !accepts(scaledBeta * <f64> cost, byte)) continue;
      fields.flip<Thresholds>(site, 0);
      recordFlip(0, <f64> cost);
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
      const action = scaledBeta * cost + coupling.action(site, replica);
      if (action > LARGEST_ACTION[byte] || !accepts(action, byte)) continue;
      fields.flip<NoListener>(site, replica);
      coupling.flip(site, replica);
      recordFlip(replica, cost);
    }
  }
}
