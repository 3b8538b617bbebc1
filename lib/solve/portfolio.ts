// An algorithm portfolio, which divides the time of an open-ended search: it chooses the plan that
// makes the next read, and the length of that read.
import type { Plan } from "./plans.ts";
import type { Driver, Search } from "./search.ts";
import type { ScoredState } from "./solutions.ts";

/** The sweeps of the first read. A sweep of k-opt takes about as long as ten of annealing. */
const FIRST_SWEEPS = 32, FIRST_K_OPT_SWEEPS = 2;
/** A read has at most this many times the sweeps of the one before. */
const GROWTH = 4;
/** Plans that have reached the best score so far get this many times as much time as the others. */
const LEADER_WEIGHT = 4;

/** One plan of the portfolio, with its history on one thread. */
export class PortfolioEntry {
  /** It is created on first use, because it may hold a kernel. */
  driver?: Driver;
  secondsSpent = 0;
  #best?: ScoredState;
  #pieces = 0;
  #latest?: { sweeps: number; seconds: number };

  constructor(readonly plan: Plan) {}

  get score(): number {
    return this.#best?.score ?? Infinity;
  }

  /** The start and schedule of the next read, if that read is to reheat the best state. */
  reheating(): Pick<Search, "initial" | "schedule"> | undefined {
    const { reheat, schedule } = this.plan;
    if (!reheat || !this.#best || this.#pieces % 2 === 0) return undefined;
    return { initial: this.#best.spins, schedule: { betaRange: [reheat, schedule.betaRange![1]] } };
  }

  /** The sweeps of the next read. Reads grow geometrically until they take about `seconds`. */
  sweepsWithin(seconds: number): number {
    const fewest = this.plan.method === "k-opt" ? FIRST_K_OPT_SWEEPS : FIRST_SWEEPS;
    if (!this.#latest) return fewest;
    const { sweeps, seconds: taken } = this.#latest;
    return Math.max(fewest, Math.floor(sweeps * Math.min(GROWTH, seconds / taken)));
  }

  record({ sweeps, seconds, best }: { sweeps: number; seconds: number; best?: ScoredState }): void {
    this.#latest = { sweeps, seconds };
    this.#pieces++;
    this.secondsSpent += seconds;
    if (best && best.score < this.score) this.#best = best;
  }
}

/** The entry that is furthest behind its share of the time. */
export function nextEntry(portfolio: PortfolioEntry[]): PortfolioEntry {
  const best = Math.min(...portfolio.map(({ score }) => score));
  const weightedSeconds = ({ secondsSpent, score }: PortfolioEntry): number =>
    score === best ? secondsSpent / LEADER_WEIGHT : secondsSpent;
  return portfolio.reduce((a, b) => weightedSeconds(b) < weightedSeconds(a) ? b : a);
}
