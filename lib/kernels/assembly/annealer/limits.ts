import { the } from "../singleton";
import { LaneFields } from "./lane_fields";
import { PLACES } from "./thresholds";

/** Turns rows of −log u into the largest costs that they accept, at one temperature. */
@final
export class Limits<T> {
  private factor: v128;
  /** Added to every limit: below 0 when only gains are taken. */
  private bias: v128;
  /** Whole limits are shifted down by the first, or if they would not fit, costs by the second. */
  private limitShift: i32;
  private costShift: i32;

  tune(scale: f64): void {
    const temperature = min(1 / scale, 1e9), descends = scale == Infinity;
    if (isFloat<T>()) {
      this.factor = f32x4.splat(<f32> temperature);
      this.bias = f32x4.splat(descends ? -f32.MIN_NORMAL_VALUE : 0);
      return;
    }
    // The temperature as a 15-bit fraction times a power of two.
    const exponent = <i32> max(floor(Math.log2(temperature)) + 1, PLACES - 15);
    this.factor = i16x8.splat(<i16> min(temperature * Math.pow(2, 15 - exponent), i16.MAX_VALUE));
    this.bias = i16x8.splat(descends ? -1 : 0);
    this.limitShift = max(PLACES - exponent, 0);
    this.costShift = min(max(exponent - PLACES, 0), 15);
  }

  @inline
  private of(row: usize, part: i32): v128 {
    const draws = v128.load(row + 16 * part);
    if (isFloat<T>()) return f32x4.add(f32x4.mul(draws, this.factor), this.bias);
    return i16x8.add(
      i16x8.shr_s(i16x8.q15mulr_sat_s(draws, this.factor), this.limitShift),
      this.bias,
    );
  }

  @inline
  private refusedPart(site: i32, negated: v128, row: usize, part: i32): v128 {
    const costs = the<LaneFields<T>>().costs(site, negated, part);
    if (isFloat<T>()) return f32x4.gt(costs, this.of(row, part));
    return i16x8.gt_s(i16x8.shr_s(costs, this.costShift), this.of(row, part));
  }

  /** All ones in the byte of each lane that keeps its spin. */
  @inline
  refused(site: i32, negated: v128, row: usize): v128 {
    if (sizeof<T>() == 1) {
      // Narrowing saturates, and no cost exceeds the largest byte.
      const limits = i8x16.narrow_i16x8_s(this.of(row, 0), this.of(row, 1));
      return i8x16.gt_s(the<LaneFields<T>>().costs(site, negated, 0), limits);
    }
    const r0 = this.refusedPart(site, negated, row, 0);
    const r1 = this.refusedPart(site, negated, row, 1);
    if (sizeof<T>() == 2) return i8x16.narrow_i16x8_s(r0, r1);
    const r2 = this.refusedPart(site, negated, row, 2);
    const r3 = this.refusedPart(site, negated, row, 3);
    return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(r0, r1), i16x8.narrow_i32x4_s(r2, r3));
  }
}
