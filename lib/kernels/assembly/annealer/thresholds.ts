import { below, exponential } from "../random";
import { Vector, vector } from "../vector";

/** Reads that run side by side. */
export const LANES = 16;
/** The most sites that take their thresholds from one stretch of the pool. */
export const STRETCH = 256;
const ROWS = 2 * STRETCH;
/** A row is used about this many times, by different sites, before it is drawn anew. */
const USES = 32;
/** Whole thresholds are kept with this many binary places. */
export const PLACES = 11;
const ONE = <f64> (<i32> 1 << PLACES);

/**
 * Rows of −log u, with a column per lane. Drawing them would cost more than all else in a sweep, so
 * they are reused at random offsets and renewed by turns. Every lane has draws of its own. T is f32
 * or i16.
 */
@final
export class Thresholds<T> {
  private pool: Vector<T> = vector<T>((ROWS + STRETCH) * LANES);
  private oldest: i32;
  private uses: i32;

  private renew(): void {
    const pool = this.pool, row = this.oldest;
    for (let at = row * LANES; at < (row + 1) * LANES; at++) {
      const draw = exponential();
      pool[at] = isFloat<T>() ? <T> draw : <T> min(<i32> (draw * ONE), i16.MAX_VALUE);
    }
    // The first rows are repeated after the last, so that a stretch can start anywhere.
    if (row < STRETCH) {
      memory.copy(
        pool.address((ROWS + row) * LANES),
        pool.address(row * LANES),
        LANES * sizeof<T>(),
      );
    }
    this.oldest = (row + 1) % ROWS;
  }

  renewAll(): void {
    this.oldest = this.uses = 0;
    for (let row = 0; row < ROWS; row++) this.renew();
  }

  /** The address of `count` rows in a row. */
  take(count: i32): usize {
    for (this.uses += count; this.uses >= USES; this.uses -= USES) this.renew();
    return this.pool.address(below(ROWS) * LANES);
  }
}
