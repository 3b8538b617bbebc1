// In this folder, sections and equations are those of Baldassi (2017), arXiv:1608.05899.
// On a polynomial, the kernels in kernels/assembly/samplers/rrr.ts run in its place.
import type { Landscape } from "./landscape.ts";
import { FROZEN, ratesOf } from "./rates.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/** The acceptance below which the paper finds the staged mode quicker (section 4). */
const STAGED_BELOW = { discrete: 0.5, continuous: 0.8 };
/** The running acceptance remembers about this many attempts. */
const MEMORY = 64;

/**
 * The reduced-rejection-rate method (section 3): propose a move with probability p / z, taken from
 * E_s alone (eq. 19), and accept it with probability min(1, (z / z′) exp(−β ΔE_d)) (eqs. 20 and
 * 21).
 *
 * z′ is the total rate after the move, and there are two ways to learn it (section 4). They give
 * the same chain, so the running acceptance picks the one that wastes less work.
 */
export function rrr(landscape: Landscape, { random, counters }: Context): Advance {
  const { sparse, dense } = landscape;
  const rates = ratesOf(landscape, sparse);
  const threshold = STAGED_BELOW[sparse.discrete ? "discrete" : "continuous"];

  /** Makes the move, and takes it back unless z′ is below the limit. */
  function inUndoMode(move: number, limit: number): boolean {
    const reverse = rates.apply(move), isAccepted = rates.total() < limit;
    if (!isAccepted) rates.apply(reverse);
    return isAccepted;
  }

  /** Computes the new rates separately, and stores them only if z′ is below the limit. */
  function inStagedMode(move: number, limit: number): boolean {
    // No rate exceeds 1, so z′ ≥ z − reach. That settles most of the rejections that E_d causes.
    if (rates.total() - (sparse.reach ?? Infinity) >= limit) return false;
    const isAccepted = rates.stage(move) < limit;
    if (isAccepted) rates.commit();
    else rates.discard();
    return isAccepted;
  }

  let acceptance = 1;
  return everyAttempt(counters, () => {
    const z = rates.total();
    if (z < FROZEN) return 0;
    const move = rates.pick(random);
    const residual = dense ? Math.exp(-dense.action(move)) : 1;
    // u < (z / z′) exp(−β ΔE_d), solved for z′.
    const limit = z * residual / random.uniform();
    const moves = Number((acceptance < threshold ? inStagedMode : inUndoMode)(move, limit));
    if (moves) dense?.moved(move);
    acceptance += (moves - acceptance) / MEMORY;
    return moves;
  });
}
