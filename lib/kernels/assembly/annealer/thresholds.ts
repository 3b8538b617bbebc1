import { the } from "../singleton";
import { FRACTION_BITS } from "./exponential_pool";
import { VECTOR_BYTES } from "./layout";
import { SimdFields } from "./simd_fields";

/**
 * The Metropolis test for SIMD replicas. A flip is accepted if its cost is at most the acceptance
 * threshold, temperature × (−log u). That has probability min(1, exp(−β ΔE)), and needs no
 * exponential function. For integer fields, the threshold is computed in 16-bit fixed point.
 */
@final
export class AcceptanceThresholds<T> {
  /** The temperature in every lane, or for integer fields its 15-bit mantissa. */
  private factor: v128;
  /** Is added to every threshold. It is negative at β = ∞, to reject flips of zero cost. */
  private bias: v128;
  /** Integer thresholds are shifted right by this, which removes their fraction bits. */
  private thresholdShift: i32;
  /** At temperatures whose thresholds would overflow, the costs are shifted right instead. */
  private costShift: i32;

  tune(scaledBeta: f64): void {
    const temperature = min(1 / scaledBeta, 1e9), isGreedy = scaledBeta == Infinity;
    if (isFloat<T>()) {
      this.factor = f32x4.splat(<f32> temperature);
      this.bias = f32x4.splat(isGreedy ? -f32.MIN_NORMAL_VALUE : 0);
      return;
    }
    // Splits the temperature into a 15-bit fraction and a power of two.
    const exponent = <i32> max(floor(Math.log2(temperature)) + 1, FRACTION_BITS - 15);
    this.factor = i16x8.splat(<i16> min(temperature * Math.pow(2, 15 - exponent), i16.MAX_VALUE));
    this.bias = i16x8.splat(isGreedy ? -1 : 0);
    this.thresholdShift = max(FRACTION_BITS - exponent, 0);
    this.costShift = min(max(exponent - FRACTION_BITS, 0), 15);
  }

  @inline
  private thresholdsOf(row: usize, part: i32): v128 {
    const variates = v128.load(row + VECTOR_BYTES * part);
    if (isFloat<T>()) return f32x4.add(f32x4.mul(variates, this.factor), this.bias);
    return i16x8.add(
      i16x8.shr_s(i16x8.q15mulr_sat_s(variates, this.factor), this.thresholdShift),
      this.bias,
    );
  }

  @inline
  private rejectedPart(site: i32, negated: v128, row: usize, part: i32): v128 {
    const costs = the<SimdFields<T>>().costs(site, negated, part);
    if (isFloat<T>()) return f32x4.gt(costs, this.thresholdsOf(row, part));
    return i16x8.gt_s(i16x8.shr_s(costs, this.costShift), this.thresholdsOf(row, part));
  }

  /** A mask with all ones in the byte of each lane whose flip is rejected. */
  @inline
  rejected(site: i32, negated: v128, row: usize): v128 {
    if (sizeof<T>() == 1) {
      // Narrowing saturates at 127, and no cost is above that. `costShift` is ignored, so these
      // lanes run no hotter than 2¹¹ units, where almost every flip is accepted anyway.
      const thresholds = i8x16.narrow_i16x8_s(this.thresholdsOf(row, 0), this.thresholdsOf(row, 1));
      return i8x16.gt_s(the<SimdFields<T>>().costs(site, negated, 0), thresholds);
    }
    const r0 = this.rejectedPart(site, negated, row, 0);
    const r1 = this.rejectedPart(site, negated, row, 1);
    if (sizeof<T>() == 2) return i8x16.narrow_i16x8_s(r0, r1);
    const r2 = this.rejectedPart(site, negated, row, 2);
    const r3 = this.rejectedPart(site, negated, row, 3);
    return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(r0, r1), i16x8.narrow_i32x4_s(r2, r3));
  }
}
