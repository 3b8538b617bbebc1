import { size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { cheaper, cheapestIndex, LOCKED, SCAN_BLOCK, VECTOR_BYTES } from "./cheapest";

/** Rows of the matrix are padded to a multiple of this many entries, as in kernels/layout.ts. */
const ROW_BLOCK = 32;

/** The trial of `KOpt` on a coupling matrix. One loop adds a row and finds the cheapest flip. */
@final
export class MatrixTrial {
  private stride: i32 = size + ROW_BLOCK - 1 & -ROW_BLOCK;
  private fields: Vector<f64> = vector<f64>(size + SCAN_BLOCK);
  private signs: Vector<f64> = vector<f64>(size + SCAN_BLOCK);
  /** The first step of a trial reads the state's own fields, which saves copying them. */
  private source: Vector<f64> = vectorAt<f64>(0);

  @inline
  private row(site: i32): usize {
    return weights + <usize> site * this.stride * sizeof<f64>();
  }

  addCouplings(fields: Vector<f64>, site: i32, change: f64): void {
    const factor = f64x2.splat(change), end = fields.address(size);
    for (let at = fields.address(0), row = this.row(site); at < end; at += VECTOR_BYTES) {
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(v128.load(row), factor)));
      row += VECTOR_BYTES;
    }
  }

  rebuild(): void {
    for (let site = 0; site < size + SCAN_BLOCK; site++) {
      this.signs[site] = site < size ? -<f64> spins[site] : LOCKED;
    }
  }

  @inline
  begin(fields: Vector<f64>, _site: i32): void {
    this.source = fields;
  }

  @inline
  get candidates(): i32 {
    return size;
  }

  @inline
  candidate(index: i32): i32 {
    return index;
  }

  @inline
  cost(site: i32): f64 {
    return this.fields[site] * this.signs[site];
  }

  @inline
  step(site: i32, flips: bool): i32 {
    const factor = f64x2.splat(flips ? -2 * <f64> spins[site] : 0), row = this.row(site);
    const from = this.source.address(0), to = this.fields.address(0), signs = this.signs.address(0);
    const two = i64x2.splat(2), end = <usize> size * sizeof<f64>();
    let low = f64x2.splat(Infinity), high = low, indices = i64x2(0, 1);
    this.signs[site] = LOCKED;
    for (let at: usize = 0; at < end; at += 2 * VECTOR_BYTES) {
      const lows = f64x2.add(v128.load(from + at), f64x2.mul(v128.load(row + at), factor));
      const highs = f64x2.add(
        v128.load(from + at, VECTOR_BYTES),
        f64x2.mul(v128.load(row + at, VECTOR_BYTES), factor),
      );
      v128.store(to + at, lows);
      v128.store(to + at, highs, VECTOR_BYTES);
      low = cheaper(low, f64x2.mul(lows, v128.load(signs + at)), indices);
      indices = i64x2.add(indices, two);
      high = cheaper(high, f64x2.mul(highs, v128.load(signs + at, VECTOR_BYTES)), indices);
      indices = i64x2.add(indices, two);
    }
    this.source = this.fields;
    return cheapestIndex(low, high);
  }

  @inline
  end(locked: Vector<i32>, count: i32): void {
    for (let k = 0; k < count; k++) this.signs[locked[k]] = -<f64> spins[locked[k]];
  }
}
