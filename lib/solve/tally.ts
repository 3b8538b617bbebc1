import type { PieceResult, SolveReport } from "./reads.ts";

/** Gathers the pieces of a search, so that the order in which they finish changes nothing. */
export class Tally {
  best?: PieceResult & { score: number; index: number };
  /** The sweeps of the shortest and of the longest read. */
  fewestSweeps = Infinity;
  mostSweeps = 0;
  readonly #scores = new Map<number, number[]>();
  readonly #running = new Map<number, number>();

  add({ fraction, result }: SolveReport, index: number): void {
    this.#running.set(index, fraction);
    if (!result) return;
    this.#running.delete(index);
    this.#scores.set(index, result.scores);
    this.fewestSweeps = Math.min(this.fewestSweeps, result.sweeps);
    this.mostSweeps = Math.max(this.mostSweeps, result.sweeps);
    const { best } = this;
    const score = Math.min(...result.scores);
    if (!best || score < best.score || score === best.score && index < best.index) {
      this.best = { ...result, score, index };
    }
  }

  /** The pieces done, with those under way counted in part. */
  get pieces(): number {
    return this.#running.values().reduce((sum, fraction) => sum + fraction, this.#scores.size);
  }

  /** One per read. */
  get scores(): number[] {
    return [...this.#scores].sort(([a], [b]) => a - b).flatMap(([, scores]) => scores);
  }
}
