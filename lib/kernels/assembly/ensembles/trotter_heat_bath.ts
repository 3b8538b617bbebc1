// A "bath" class redraws all replicas of one site from their conditional distribution.
// `baseLogOdds[k]` is log(weight up / weight down) of replica k under the base model, and the new
// spins go to `drawn`.
import { rateOf } from "../math";
import { bits, uniform } from "../random";
import { kinkWeight, replicas } from "../state";
import { Vector, vector } from "../vector";

/** The products are normalised when they leave the range from 1 / RANGE to RANGE. */
const RANGE: f64 = 1e100;

// The layout of `tails`: entry PER_SLICE × slice + IF_DOWN × (it is down) + (slice 0 is down).
const PER_SLICE = 4;
const IF_DOWN = 2;

/** Draws a world line from a product of 2×2 transfer matrices. */
@final
export class TrotterHeatBath {
  /**
   * For each slice k, the summed weight of slices k to M − 1, given the spin of slice k and that of
   * slice 0, which closes the periodic boundary.
   */
  private tails: Vector<f64> = vector<f64>(PER_SLICE * replicas);

  @inline
  redraw(baseLogOdds: Vector<f64>, drawn: Vector<i8>): void {
    const tails = this.tails, kink = kinkWeight, kinks = f64x2.splat(kink);
    let up = f64x2(1, 0), down = f64x2(0, 1);
    for (let slice = replicas - 1; slice >= 0; slice--) {
      // The likelier sign has weight 1, so that no field, however strong, overflows.
      const ownLogOdds = baseLogOdds[slice];
      const weaker = f64x2.splat(rateOf(abs(ownLogOdds)));
      const one = f64x2.splat(1);
      const prefersUp = f64x2.gt(f64x2.splat(ownLogOdds), f64x2.splat(0));
      const intoUp = f64x2.add(up, f64x2.mul(kinks, down));
      const intoDown = f64x2.add(down, f64x2.mul(kinks, up));
      up = f64x2.mul(intoUp, v128.bitselect(one, weaker, prefersUp));
      down = f64x2.mul(intoDown, v128.bitselect(weaker, one, prefersUp));
      const magnitude = f64x2.extract_lane(f64x2.add(up, down), 0);
      if (magnitude < 1 / RANGE || magnitude > RANGE) {
        up = f64x2.div(up, f64x2.splat(magnitude));
        down = f64x2.div(down, f64x2.splat(magnitude));
      }
      v128.store(tails.address(PER_SLICE * slice), up);
      v128.store(tails.address(PER_SLICE * slice + IF_DOWN), down);
    }

    const firstIsDown = <i32> (uniform() * (tails[0] + tails[IF_DOWN + 1]) >= tails[0]);
    let isDown = firstIsDown;
    drawn[0] = <i8> (1 - 2 * isDown);
    // A kink needs u < other / sum. Kinks are rare, so the first byte of u nearly always rules one
    // out, and the rest of u is drawn only when it does not.
    for (let slice = 1, word: u64 = 0; slice < replicas; slice++, word >>= 8) {
      if ((slice & 7) == 1) word = bits();
      const same = tails[PER_SLICE * slice + IF_DOWN * isDown + firstIsDown];
      const other = kink * tails[PER_SLICE * slice + IF_DOWN * (1 - isDown) + firstIsDown];
      const sum = same + other, margin = 256 * other - sum * (<i32> word & 255);
      if (margin > 0) {
        if (uniform() * sum < margin) isDown = 1 - isDown;
      }
      drawn[slice] = <i8> (1 - 2 * isDown);
    }
  }
}
