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
  private fields: Vector<f64> = vector<f64>(size);
  private recent: Vector<Sum> = vector<Sum>(size + ROW_BLOCK);
  private added: i32;

  constructor() {
    super(size);
    create<Thresholds<f32>>();
  }

  seed(): void {
    the<Thresholds<f32>>().renewAll();
    for (let site = 0; site < size; site++) this.spins[site] = <i8> (<i64> bits() >> 63 | 1);
  }

  rebuild(): void {
    this.fold(0);
    for (let site = 0; site < size; site++) this.fields[site] = linear[site];
    for (let site = 0; site < size; site++) {
      this.addRow(site);
      if (this.added == ROWS_PER_FOLD) this.fold(1);
    }
    this.fold(1);
  }

  private fold(times: f64): void {
    const fields = this.fields, recent = this.recent;
    for (let site = 0; site < size; site++) fields[site] += times * <f64> recent[site];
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

  sweep(scale: f64): bool {
    const reach = min(1 / scale, 1e300), spins = this.spins;
    const fields = this.fields, recent = this.recent;
    let flipped = false;
    for (let site = 0; site < size;) {
      const stop = min(site + STRETCH, size);
      let draw = the<Thresholds<f32>>().take((stop - site + LANES - 1) / LANES);
      for (; site < stop; site++, draw += 4) {
        const gain = (fields[site] + 2 * <f64> recent[site]) * <f64> spins[site];
        if (gain + <f64> load<f32>(draw) * reach <= 0) continue;
        spins[site] = -spins[site];
        this.addRow(site);
        if (this.added == ROWS_PER_FOLD) this.fold(2);
        flipped = true;
      }
    }
    return flipped;
  }
}
