import { wallClock } from "../base/deadline.ts";
import type { Plan } from "./plans.ts";
import type { SolveReport } from "./reads.ts";
import { bestDistinct, type Counted } from "./solutions.ts";

/** Gathers the pieces of a search, so that the order in which they finish changes nothing. */
export class Tally {
  /** Each new best score, of finished reads or of those under way. */
  readonly records: { seconds: number; score: number }[] = [];
  /** Whether any piece was cut short. */
  stopped = false;
  mostSweeps = 0;
  /** The first read that reached the best score. */
  best?: { state: Counted; index: number; plan: Plan };
  #states: Counted[] = [];
  readonly #scores = new Map<number, number[]>();
  readonly #running = new Map<number, number>();

  constructor(readonly search: { solutions: number; started: number }) {}

  add({ fraction, score = Infinity, result }: SolveReport, index: number): void {
    this.#running.set(index, fraction);
    score = result?.best.score ?? score;
    if (score < this.lowest) {
      this.records.push({ seconds: wallClock() - this.search.started, score });
    }
    if (!result) return;
    this.#running.delete(index);
    this.#scores.set(index, result.scores);
    this.stopped ||= result.stopped;
    this.mostSweeps = Math.max(this.mostSweeps, result.sweeps);
    const best = this.best, { solutions } = this.search;
    if (!best || score < best.state.score || score === best.state.score && index < best.index) {
      this.best = { state: result.best, index, plan: result.plan };
    }
    if (this.#states.push(...result.states) > 2 * solutions) this.#states = this.states;
  }

  /** Counts a state as one more read, of no sweeps. */
  settleFor(best: Counted, plan: Plan): void {
    this.add({
      fraction: 1,
      result: { scores: [best.score], best, states: [best], plan, sweeps: 0, stopped: true },
    }, -1);
  }

  get lowest(): number {
    return this.records.at(-1)?.score ?? Infinity;
  }

  /** The best distinct states. */
  get states(): Counted[] {
    return bestDistinct(this.#states, this.search.solutions);
  }

  /** The pieces done, with those under way counted in part. */
  get pieces(): number {
    return [...this.#running.values()].reduce((sum, fraction) => sum + fraction, this.#scores.size);
  }

  /** One per read. */
  get scores(): number[] {
    return [...this.#scores].sort(([a], [b]) => a - b).flatMap(([, scores]) => scores);
  }
}
