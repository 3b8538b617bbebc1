import { bits } from "./random";
import { entries, first, linear, size, weights } from "./state";
import { allocate, Vector, vector, vectorAt } from "./vector";

/** Reads that run side by side. */
export const LANES = 16;

/** Adding this to a small float leaves the nearest integer in its low bits. */
const ROUNDER: f32 = 12582912;
/** The bits of 2¹⁷ as a float. Those of x rise by 2²³ per octave, nearly as its logarithm does. */
const PATTERN_OF_RANGE = 144 << 23;
const OCTAVE: f64 = 8388608;

export abstract class Annealer {
  /** Lane `l` of site `i` is at `i * LANES + l`. The caller reads and writes it between calls. */
  spins: Vector<i8> = vector<i8>(size * LANES);
  /** Derives the fields from the spins. */
  abstract rebuild(): void;
  /** Gives each lane a random stream and a random state of its own. */
  abstract seed(): void;
  /** One Metropolis sweep, sites in order. At scale ∞, only gains. Returns whether any flipped. */
  abstract sweep(scale: f64): bool;
}

/**
 * Simulated annealing of 16 reads at once on a model of pairs. T is the type of a field: i8 (weights
 * ±1), i16 or f32, so a site's fields fill sizeof<T> vectors, called parts.
 */
@final
export class LaneAnnealer<T> extends Annealer {
  private fields: usize = allocate(<f64> size * LANES * <f64> sizeof<T>());
  /** Eight xoshiro128+ generators as two sets of four. Each draw gives two lanes 16 bits. */
  private generators: Vector<u64> = vector<u64>(16);

  seed(): void {
    for (let word = 0; word < 16; word++) this.generators[word] = bits();
    for (let site = 0; site < size; site++) {
      const signs = i8x16.shr_s(this.draw(0), 7);
      v128.store(this.spins.address(site * LANES), v128.or(signs, i8x16.splat(1)));
    }
  }

  @inline
  private draw(set: usize): v128 {
    const at = this.generators.address(0) + 64 * set;
    const s0 = v128.load(at), s1 = v128.load(at, 16), s3 = v128.load(at, 48);
    const s2 = v128.xor(v128.load(at, 32), s0), mixed = v128.xor(s3, s1);
    v128.store(at, v128.xor(s0, mixed));
    v128.store(at, v128.xor(s1, s2), 16);
    v128.store(at, v128.xor(s2, i32x4.shl(s1, 9)), 32);
    v128.store(at, v128.or(i32x4.shl(mixed, 11), i32x4.shr_u(mixed, 21)), 48);
    return i32x4.add(s0, s3);
  }

  /**
   * The largest cost that four lanes accept: −log u / scale, with u from 17 odd bits and the
   * logarithm linear within each octave. That makes acceptance up to 6% too high, harmless here.
   */
  @inline
  private threshold(odd: v128, slope: v128): v128 {
    const octaves = i32x4.sub(i32x4.splat(PATTERN_OF_RANGE), f32x4.convert_i32x4_s(odd));
    const limit = f32x4.mul(f32x4.convert_i32x4_s(octaves), slope);
    if (isFloat<T>()) return limit;
    const rounded = f32x4.add(f32x4.sub(limit, f32x4.splat(0.5)), f32x4.splat(ROUNDER));
    return i32x4.sub(rounded, f32x4.splat(ROUNDER));
  }

  @inline
  private fieldsAt(site: i32): usize {
    return this.fields + <usize> site * LANES * sizeof<T>();
  }

  /** All ones in the lanes of one part where flipping `spin` in `field` costs more than `limit`. */
  @inline
  private refuses(field: v128, spin: v128, limit: v128): v128 {
    // Bytes have no multiplication, but a spin of −1 is all ones, and so negates by xor and subtract.
    if (sizeof<T>() == 1) {
      const isUp = i8x16.gt_s(spin, i8x16.splat(0));
      return i8x16.gt_s(i8x16.sub(v128.xor(field, isUp), isUp), limit);
    }
    return v128.gt<T>(v128.neg<T>(this.times(field, spin)), limit);
  }

  @inline
  private times(a: v128, b: v128): v128 {
    return isFloat<T>() ? f32x4.mul(a, b) : i16x8.mul(a, b);
  }

  /** One part of 16 signed bytes, as T. */
  @inline
  private widen(bytes: v128, part: i32): v128 {
    if (sizeof<T>() == 1) return bytes;
    const isLow = 2 * part < <i32> sizeof<T>();
    const shorts = isLow ? i16x8.extend_low_i8x16_s(bytes) : i16x8.extend_high_i8x16_s(bytes);
    if (sizeof<T>() == 2) return shorts;
    return f32x4.convert_i32x4_s(
      part % 2 == 0 ? i32x4.extend_low_i16x8_s(shorts) : i32x4.extend_high_i16x8_s(shorts),
    );
  }

  @inline
  private addTo(address: usize, change: v128): void {
    v128.store(address, v128.add<T>(v128.load(address), change));
  }

  /** Passes a change of one site's spins, a signed byte per lane, on to its partners' fields. */
  @inline
  private spread(site: i32, change: v128): void {
    const c0 = this.widen(change, 0), c1 = this.widen(change, 1);
    const c2 = this.widen(change, 2), c3 = this.widen(change, 3);
    const fields = this.fields, partners = entries, values = vectorAt<T>(weights);
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      const target = fields + <usize> partners[entry] * LANES * sizeof<T>();
      const weight = v128.load_splat<T>(values.address(entry));
      if (sizeof<T>() == 1) {
        // The weight is stored as 0 for +1 and as all ones for −1.
        this.addTo(target, i8x16.sub(v128.xor(c0, weight), weight));
        continue;
      }
      this.addTo(target, this.times(c0, weight));
      this.addTo(target + 16, this.times(c1, weight));
      if (sizeof<T>() == 2) continue;
      this.addTo(target + 32, this.times(c2, weight));
      this.addTo(target + 48, this.times(c3, weight));
    }
  }

  rebuild(): void {
    for (let site = 0; site < size; site++) {
      const lanes = vectorAt<T>(this.fieldsAt(site));
      for (let lane = 0; lane < LANES; lane++) lanes[lane] = <T> linear[site];
    }
    for (let site = 0; site < size; site++) {
      this.spread(site, v128.load(this.spins.address(site * LANES)));
    }
  }

  /** All ones in the bytes of the lanes that keep their spin, given four vectors of thresholds. */
  @inline
  private kept(site: i32, spins: v128, t0: v128, t1: v128, t2: v128, t3: v128): v128 {
    const at = this.fieldsAt(site);
    if (isFloat<T>()) {
      const k0 = this.refuses(v128.load(at), this.widen(spins, 0), t0);
      const k1 = this.refuses(v128.load(at, 16), this.widen(spins, 1), t1);
      const k2 = this.refuses(v128.load(at, 32), this.widen(spins, 2), t2);
      const k3 = this.refuses(v128.load(at, 48), this.widen(spins, 3), t3);
      return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(k0, k1), i16x8.narrow_i32x4_s(k2, k3));
    }
    // Narrowing saturates, and no cost exceeds the largest T.
    const low = i16x8.narrow_i32x4_s(t0, t1), high = i16x8.narrow_i32x4_s(t2, t3);
    if (sizeof<T>() == 1) {
      return this.refuses(v128.load(at), spins, i8x16.narrow_i16x8_s(low, high));
    }
    return i8x16.narrow_i16x8_s(
      this.refuses(v128.load(at), this.widen(spins, 0), low),
      this.refuses(v128.load(at, 16), this.widen(spins, 1), high),
    );
  }

  sweep(scale: f64): bool {
    // The cap keeps whole thresholds within ROUNDER's reach, and is hotter than any cost.
    const temperature = min(1 / scale, isFloat<T>() ? 1e30 : 300000.0);
    const slope = f32x4.splat(<f32> (temperature * Math.LN2 / OCTAVE));
    const gain = isFloat<T>() ? f32x4.splat(-f32.MIN_NORMAL_VALUE) : i32x4.splat(-1);
    const one = i32x4.splat(1), descends = scale == Infinity;
    let flipped = false;
    for (let site = 0; site < size; site++) {
      let t0 = gain, t1 = gain, t2 = gain, t3 = gain;
      if (!descends) {
        const a = this.draw(0), b = this.draw(1);
        t0 = this.threshold(v128.or(i32x4.shr_u(a, 15), one), slope);
        t1 = this.threshold(v128.or(i32x4.shr_u(i32x4.shl(a, 16), 15), one), slope);
        t2 = this.threshold(v128.or(i32x4.shr_u(b, 15), one), slope);
        t3 = this.threshold(v128.or(i32x4.shr_u(i32x4.shl(b, 16), 15), one), slope);
      }
      const address = this.spins.address(site * LANES), spins = v128.load(address);
      const turning = v128.andnot(spins, this.kept(site, spins, t0, t1, t2, t3));
      if (!v128.any_true(turning)) continue;
      const change = i8x16.neg(i8x16.add(turning, turning));
      v128.store(address, i8x16.add(spins, change));
      this.spread(site, change);
      flipped = true;
    }
    return flipped;
  }
}
