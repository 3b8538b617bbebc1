import { bits } from "../random";
import { create, the } from "../singleton";
import { linear, size, weights } from "../state";
import { Vector, vector } from "../vector";
import { Annealer } from "./annealer";
import { ExponentialPool } from "./exponential_pool";
import { LANES, SITES_PER_BLOCK, VECTOR_BYTES } from "./layout";

/** Rows of the matrix are padded to a multiple of this many entries, as in kernels/layout.ts. */
const ROW_BLOCK = 32;
/** The sum of this many rows of bytes cannot overflow 16 bits, since 256 × 127 < 2¹⁵. */
const ROWS_PER_FLUSH = 256;
/** The loop that adds a row is unrolled to four vectors. */
const UNROLLED_BYTES = 4 * VECTOR_BYTES;

/**
 * The dense annealer: one read with cached local fields. An accepted flip adds a row of the
 * coupling matrix to them, at a cost of O(N), and a rejected one costs O(1). Rows are first summed
 * in `pending`, whose narrow type puts more sites in a vector. Either Weight is i8 and Sum is i16,
 * or both are f32.
 */
@final
export class DenseAnnealer<Weight, Sum> extends Annealer {
  private stride: i32 = size + ROW_BLOCK - 1 & -ROW_BLOCK;
  /** A site's local field is `fields` + 2 × `pending`, since a flip changes a spin by 2. */
  private fields: Vector<f32> = vector<f32>(size + ROW_BLOCK);
  private pending: Vector<Sum> = vector<Sum>(size + ROW_BLOCK);
  private pendingRows: i32;

  constructor() {
    super(size + ROW_BLOCK);
    create<ExponentialPool<f32>>();
  }

  seed(): void {
    the<ExponentialPool<f32>>().redrawAll();
    for (let site = 0; site < size; site++) this.spins[site] = <i8> (<i64> bits() >> 63 | 1);
  }

  rebuild(): void {
    this.flush(0);
    for (let site = 0; site < size; site++) this.fields[site] = <f32> linear[site];
    for (let site = 0; site < size; site++) {
      this.addRow(site);
      if (this.pendingRows == ROWS_PER_FLUSH) this.flush(1);
    }
    this.flush(1);
  }

  /** Adds the pending sums, times `multiplier`, to the fields and clears them. */
  private flush(multiplier: f32): void {
    const fields = this.fields, pending = this.pending;
    for (let site = 0; site < size; site++) fields[site] += multiplier * <f32> pending[site];
    memory.fill(pending.address(0), 0, this.stride * sizeof<Sum>());
    this.pendingRows = 0;
  }

  @inline
  private addVector(target: usize, row: usize, factor: v128, part: usize): void {
    const address = target + VECTOR_BYTES * part;
    const added = isInteger<Weight>()
      ? v128.load8x8_s(row + 8 * part)
      : v128.load(row + VECTOR_BYTES * part);
    v128.store(address, v128.add<Sum>(v128.load(address), v128.mul<Sum>(added, factor)));
  }

  /** Adds the site's row of couplings, times its spin, to the pending sums. */
  private addRow(site: i32): void {
    const factor = v128.splat<Sum>(<Sum> this.spins[site]), end = this.pending.address(this.stride);
    let row = weights + <usize> site * this.stride * sizeof<Weight>();
    for (let target = this.pending.address(0); target < end; target += UNROLLED_BYTES) {
      this.addVector(target, row, factor, 0);
      this.addVector(target, row, factor, 1);
      this.addVector(target, row, factor, 2);
      this.addVector(target, row, factor, 3);
      row += UNROLLED_BYTES / sizeof<Sum>() * sizeof<Weight>();
    }
    this.pendingRows++;
  }

  /**
   * Tests four sites at once. A site's bit is set if its cost is below its acceptance threshold.
   */
  @inline
  private acceptedMask(site: i32, variates: usize, temperature: v128): i32 {
    const at = this.pending.address(site), bytes = v128.load32_zero(this.spins.address(site));
    const pending = isFloat<Sum>() ? v128.load(at) : f32x4.convert_i32x4_s(v128.load16x4_s(at));
    const spins = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(bytes)));
    const fields = f32x4.add(v128.load(this.fields.address(site)), f32x4.add(pending, pending));
    const margins = f32x4.add(
      f32x4.mul(fields, spins),
      f32x4.mul(v128.load(variates), temperature),
    );
    return i32x4.bitmask(f32x4.gt(margins, f32x4.splat(0)));
  }

  sweep(scaledBeta: f64): bool {
    const temperature = f32x4.splat(<f32> min(1 / scaledBeta, 1e30)), spins = this.spins;
    let flipped = false;
    for (let from = 0; from < size;) {
      const stop = min(from + SITES_PER_BLOCK, size);
      let variates = the<ExponentialPool<f32>>().take((stop - from + LANES - 1) / LANES);
      for (; from < stop; from += 4, variates += VECTOR_BYTES) {
        for (let accepted = this.acceptedMask(from, variates, temperature); accepted != 0;) {
          const offset = ctz(accepted), site = from + offset;
          if (site >= stop) break;
          spins[site] = -spins[site];
          this.addRow(site);
          if (this.pendingRows == ROWS_PER_FLUSH) this.flush(2);
          flipped = true;
          // The flip changed the fields, so the later sites of the four are tested again with the
          // same variates. The result is that of visiting the sites one by one.
          accepted = this.acceptedMask(from, variates, temperature) & -2 << offset;
        }
      }
    }
    return flipped;
  }
}
