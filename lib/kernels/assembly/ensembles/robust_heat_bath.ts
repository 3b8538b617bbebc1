import { boltzmann, expMinus, logTwoCosh } from "../math";
import { uniform } from "../random";
import { gamma, replicas } from "../state";
import { Vector } from "../vector";

/** Each replica multiplies the odds by at most exp(γ), so up to this γM they cannot overflow. */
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
export class RobustHeatBath {
  @inline
  private oddsAgainstHiddenUp(baseLogOdds: Vector<f64>): f64 {
    if (gamma * replicas > SAFE_PRODUCT) return this.oddsByLogarithms(baseLogOdds);
    const misaligned = expMinus(gamma);
    let odds: f64 = 1;
    for (let replica = 0; replica < replicas; replica++) {
      const down = boltzmann(baseLogOdds[replica]);
      odds *= (misaligned + down) / (1 + misaligned * down);
    }
    return odds;
  }

  private oddsByLogarithms(baseLogOdds: Vector<f64>): f64 {
    let logOdds: f64 = 0;
    for (let replica = 0; replica < replicas; replica++) {
      const ownLogOdds = baseLogOdds[replica];
      logOdds += logTwoCosh((ownLogOdds + gamma) / 2) - logTwoCosh((ownLogOdds - gamma) / 2);
    }
    return boltzmann(logOdds);
  }

  @inline
  redraw(baseLogOdds: Vector<f64>, drawn: Vector<i8>): void {
    const hiddenField = gamma == 0 ? 0 : gamma * drawSign(this.oddsAgainstHiddenUp(baseLogOdds));
    for (let replica = 0; replica < replicas; replica++) {
      drawn[replica] = drawSign(boltzmann(baseLogOdds[replica] + hiddenField));
    }
  }
}
