import { wallClock } from "../base/deadline.ts";
import type { Plan } from "./plans.ts";
import type { SolveReport } from "./reads.ts";
import { bestDistinct, type ScoredState } from "./solutions.ts";

/** Collects the reports of a search. The result does not depend on the order of the pieces. */
export class ResultCollector {
  /** Each improvement of the best score, by a finished read or a running one. */
  readonly records: { seconds: number; score: number }[] = [];
  /** Whether any piece was cut short. */
  stopped = false;
  /** Whether any piece proved its state optimal. */
  isOptimal = false;
  maxSweeps = 0;
  /** The first read that reached the best score. */
  best?: { state: ScoredState; index: number; plan: Plan };
  #states: ScoredState[] = [];
  readonly #scores = new Map<number, number[]>();
  readonly #running = new Map<number, number>();

  constructor(readonly search: { solutions: number; started: number }) {}

  add({ fraction, score = Infinity, result }: SolveReport, index: number): void {
    this.#running.set(index, fraction);
    score = result?.best.score ?? score;
    if (score < this.bestScore) {
      this.records.push({ seconds: wallClock() - this.search.started, score });
    }
    if (!result) return;
    this.#running.delete(index);
    this.#scores.set(index, result.scores);
    this.stopped ||= result.stopped;
    this.isOptimal ||= !!result.isOptimal;
    this.maxSweeps = Math.max(this.maxSweeps, result.sweeps);
    const best = this.best, { solutions } = this.search;
    if (!best || score < best.state.score || score === best.state.score && index < best.index) {
      this.best = { state: result.best, index, plan: result.plan };
    }
    if (this.#states.push(...result.states) > 2 * solutions) this.#states = this.states;
  }

  /** Adds a state that no search found, as one more read of zero sweeps. */
  addFallback(best: ScoredState, plan: Plan): void {
    this.add({
      fraction: 1,
      result: { scores: [best.score], best, states: [best], plan, sweeps: 0, stopped: true },
    }, -1);
  }

  get bestScore(): number {
    return this.records.at(-1)?.score ?? Infinity;
  }

  /** The best distinct states. */
  get states(): ScoredState[] {
    return bestDistinct(this.#states, this.search.solutions);
  }

  /** The number of finished pieces, plus the finished fractions of the running ones. */
  get pieces(): number {
    return [...this.#running.values()].reduce((sum, fraction) => sum + fraction, this.#scores.size);
  }

  /** The score of each read, in the order of the pieces. */
  get scores(): number[] {
    return [...this.#scores].sort(([a], [b]) => a - b).flatMap(([, scores]) => scores);
  }
}
