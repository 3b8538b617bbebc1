import { below, exponential } from "../random";
import { Vector, vector } from "../vector";
import { LANES, SITES_PER_BLOCK } from "./layout";

const ROWS = 2 * SITES_PER_BLOCK;
/** A row is used about this many times, by different sites, before it is drawn anew. */
const USES_PER_ROW = 32;
/** Integer variates are in fixed point with this many fraction bits, which caps them at 16. */
export const FRACTION_BITS = 11;
const FIXED_POINT_ONE = <f64> (<i32> 1 << FRACTION_BITS);

/**
 * A pool of exponential variates, −log u, in rows with a column per lane. Drawing a fresh one for
 * each attempt would cost more than the rest of a sweep, so rows are reused from random offsets and
 * redrawn in rotation. The reuse correlates attempts slightly, which an optimiser can afford. No
 * two lanes share a variate. T is f32 or i16.
 */
@final
export class ExponentialPool<T> {
  private pool: Vector<T> = vector<T>((ROWS + SITES_PER_BLOCK) * LANES);
  private oldest: i32;
  private uses: i32;

  private redrawOldest(): void {
    const pool = this.pool, row = this.oldest;
    for (let at = row * LANES; at < (row + 1) * LANES; at++) {
      const draw = exponential();
      pool[at] = isFloat<T>() ? <T> draw : <T> min(<i32> (draw * FIXED_POINT_ONE), i16.MAX_VALUE);
    }
    // The first rows are repeated after the last, so that a block can start at any row.
    if (row < SITES_PER_BLOCK) {
      memory.copy(
        pool.address((ROWS + row) * LANES),
        pool.address(row * LANES),
        LANES * sizeof<T>(),
      );
    }
    this.oldest = (row + 1) % ROWS;
  }

  redrawAll(): void {
    this.oldest = this.uses = 0;
    for (let row = 0; row < ROWS; row++) this.redrawOldest();
  }

  /** Returns the address of `count` consecutive rows, and redraws rows in proportion. */
  take(count: i32): usize {
    for (this.uses += count; this.uses >= USES_PER_ROW; this.uses -= USES_PER_ROW) {
      this.redrawOldest();
    }
    return this.pool.address(below(ROWS) * LANES);
  }
}
