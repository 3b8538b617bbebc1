// A "bath" class redraws all replicas of one site. `gains[k]` is log(weight up / weight down) of
// replica k under the base model, and the new spins go to `drawn`.
import { rateOf } from "../math";
import { bits, uniform } from "../random";
import { replicas, strength } from "../state";
import { Vector, vector } from "../vector";

/** The products are brought back to 1 when they stray this far from it. */
const RANGE: f64 = 1e100;

/** Draws a world line from a product of 2×2 transfer matrices. */
@final
export class RingBath {
  /**
   * Four numbers per slice k: the weight of slices k to M − 1 given that slice k is up, or down,
   * each for a first slice that is up, or down, and closes the ring.
   */
  private tails: Vector<f64> = vector<f64>(4 * replicas);

  @inline
  redraw(gains: Vector<f64>, drawn: Vector<i8>): void {
    const tails = this.tails, kink = strength, kinks = f64x2.splat(kink);
    let up = f64x2(1, 0), down = f64x2(0, 1);
    for (let slice = replicas - 1; slice >= 0; slice--) {
      // The likelier sign has weight 1, so that no field, however strong, overflows.
      const gain = gains[slice], weaker = f64x2.splat(rateOf(abs(gain))), one = f64x2.splat(1);
      const prefersUp = f64x2.gt(f64x2.splat(gain), f64x2.splat(0));
      const intoUp = f64x2.add(up, f64x2.mul(kinks, down));
      const intoDown = f64x2.add(down, f64x2.mul(kinks, up));
      up = f64x2.mul(intoUp, v128.bitselect(one, weaker, prefersUp));
      down = f64x2.mul(intoDown, v128.bitselect(weaker, one, prefersUp));
      const magnitude = f64x2.extract_lane(f64x2.add(up, down), 0);
      if (magnitude < 1 / RANGE || magnitude > RANGE) {
        up = f64x2.div(up, f64x2.splat(magnitude));
        down = f64x2.div(down, f64x2.splat(magnitude));
      }
      v128.store(tails.address(4 * slice), up);
      v128.store(tails.address(4 * slice + 2), down);
    }

    const closing = <i32> (uniform() * (tails[0] + tails[3]) >= tails[0]);
    let isDown = closing;
    drawn[0] = <i8> (1 - 2 * isDown);
    // Kinks are rare, so one byte of a random word nearly always shows that there is none.
    for (let slice = 1, word: u64 = 0; slice < replicas; slice++, word >>= 8) {
      if ((slice & 7) == 1) word = bits();
      const same = tails[4 * slice + 2 * isDown + closing];
      const other = kink * tails[4 * slice + 2 * (1 - isDown) + closing];
      const sum = same + other, margin = 256 * other - sum * (<i32> word & 255);
      if (margin > 0) {
        if (uniform() * sum < margin) isDown = 1 - isDown;
      }
      drawn[slice] = <i8> (1 - 2 * isDown);
    }
  }
}
