import { boltzmann, decay, logTwoCosh } from "../math";
import { uniform } from "../random";
import { replicas, strength } from "../state";
import { Vector } from "../vector";

/** Each replica scales the odds by at most exp(γ). Up to this γM they stay within a double. */
const SAFE_PRODUCT: f64 = 300;

/** Draws ±1 with odds `against` to 1 against +1. */
function drawSign(against: f64): i8 {
  return <i8> (2 * <i32> (uniform() * (1 + against) < 1) - 1);
}

/**
 * 2cosh((γ/2) Σσ) is a sum over a hidden spin τ = ±1. Draws τ with the replicas summed out, and
 * then each replica, which given τ is independent of the others.
 */
@final
export class StarBath {
  @inline
  private oddsAgainstHiddenUp(gains: Vector<f64>): f64 {
    if (strength * replicas > SAFE_PRODUCT) return this.oddsByLogarithms(gains);
    const misaligned = decay(strength);
    let odds: f64 = 1;
    for (let replica = 0; replica < replicas; replica++) {
      const down = boltzmann(gains[replica]);
      odds *= (misaligned + down) / (1 + misaligned * down);
    }
    return odds;
  }

  private oddsByLogarithms(gains: Vector<f64>): f64 {
    let logOdds: f64 = 0;
    for (let replica = 0; replica < replicas; replica++) {
      const gain = gains[replica];
      logOdds += logTwoCosh((gain + strength) / 2) - logTwoCosh((gain - strength) / 2);
    }
    return boltzmann(logOdds);
  }

  @inline
  redraw(gains: Vector<f64>, drawn: Vector<i8>): void {
    const pull = strength == 0 ? 0 : strength * drawSign(this.oddsAgainstHiddenUp(gains));
    for (let replica = 0; replica < replicas; replica++) {
      drawn[replica] = drawSign(boltzmann(gains[replica] + pull));
    }
  }
}
