import { bits } from "../random";
import { create, the } from "../singleton";
import { linear, size, weights } from "../state";
import { Vector, vector } from "../vector";
import { Annealer } from "./annealer";
import { LANES, STRETCH, Thresholds } from "./thresholds";

/** Rows are padded to a multiple of this many entries. layout.ts agrees. */
const ROW_BLOCK = 32;
/** So many rows of bytes sum to less than the largest short. */
const ROWS_PER_FOLD = 256;

/**
 * One read of a dense model, which adds a row to the fields only after a flip. Either weights are
 * i8 and their recent sums i16, or both are f32.
 */
@final
export class RowAnnealer<Weight, Sum> extends Annealer {
  private stride: i32 = size + ROW_BLOCK - 1 & -ROW_BLOCK;
  /** A site's field is the first, plus twice the second. */
  private fields: Vector<f32> = vector<f32>(size + ROW_BLOCK);
  private recent: Vector<Sum> = vector<Sum>(size + ROW_BLOCK);
  private added: i32;

  constructor() {
    super(size + ROW_BLOCK);
    create<Thresholds<f32>>();
  }

  seed(): void {
    the<Thresholds<f32>>().renewAll();
    for (let site = 0; site < size; site++) this.spins[site] = <i8> (<i64> bits() >> 63 | 1);
  }

  rebuild(): void {
    this.fold(0);
    for (let site = 0; site < size; site++) this.fields[site] = <f32> linear[site];
    for (let site = 0; site < size; site++) {
      this.addRow(site);
      if (this.added == ROWS_PER_FOLD) this.fold(1);
    }
    this.fold(1);
  }

  private fold(times: f32): void {
    const fields = this.fields, recent = this.recent;
    for (let site = 0; site < size; site++) fields[site] += times * <f32> recent[site];
    memory.fill(recent.address(0), 0, this.stride * sizeof<Sum>());
    this.added = 0;
  }

  @inline
  private addVector(target: usize, row: usize, factor: v128, part: usize): void {
    const address = target + 16 * part;
    const added = isInteger<Weight>() ? v128.load8x8_s(row + 8 * part) : v128.load(row + 16 * part);
    v128.store(address, v128.add<Sum>(v128.load(address), v128.mul<Sum>(added, factor)));
  }

  private addRow(site: i32): void {
    const factor = v128.splat<Sum>(<Sum> this.spins[site]), end = this.recent.address(this.stride);
    let row = weights + <usize> site * this.stride * sizeof<Weight>();
    for (let target = this.recent.address(0); target < end; target += 64) {
      this.addVector(target, row, factor, 0);
      this.addVector(target, row, factor, 1);
      this.addVector(target, row, factor, 2);
      this.addVector(target, row, factor, 3);
      row += 64 / sizeof<Sum>() * sizeof<Weight>();
    }
    this.added++;
  }

  /** A bit for each of four sites, set if its draw, times `reach`, pays for a flip. */
  @inline
  private willing(site: i32, draw: usize, reach: v128): i32 {
    const at = this.recent.address(site), bytes = v128.load32_zero(this.spins.address(site));
    const recent = isFloat<Sum>() ? v128.load(at) : f32x4.convert_i32x4_s(v128.load16x4_s(at));
    const spins = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(bytes)));
    const fields = f32x4.add(v128.load(this.fields.address(site)), f32x4.add(recent, recent));
    const gains = f32x4.add(f32x4.mul(fields, spins), f32x4.mul(v128.load(draw), reach));
    return i32x4.bitmask(f32x4.gt(gains, f32x4.splat(0)));
  }

  sweep(scale: f64): bool {
    const reach = f32x4.splat(<f32> min(1 / scale, 1e30)), spins = this.spins;
    let flipped = false;
    for (let from = 0; from < size;) {
      const stop = min(from + STRETCH, size);
      let draw = the<Thresholds<f32>>().take((stop - from + LANES - 1) / LANES);
      for (; from < stop; from += 4, draw += 16) {
        for (let left = this.willing(from, draw, reach); left != 0;) {
          const place = ctz(left), site = from + place;
          if (site >= stop) break;
          spins[site] = -spins[site];
          this.addRow(site);
          if (this.added == ROWS_PER_FOLD) this.fold(2);
          flipped = true;
          left = this.willing(from, draw, reach) & -2 << place;
        }
      }
    }
    return flipped;
  }
}
