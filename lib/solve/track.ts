// How an open-ended search spends its time: which plan reads next, and for how long.
import type { Plan } from "./plans.ts";
import type { Driver, Search } from "./search.ts";
import type { Counted } from "./solutions.ts";

const FIRST_SWEEPS = 32;
const GROWTH = 4;
/** Plans that have found the best score so far get this many times the others' time. */
const FAVOUR = 4;

/** One plan on one thread. */
export class Track {
  /** Made on first use, as it may hold a kernel. */
  driver?: Driver;
  spent = 0;
  #best?: Counted;
  #pieces = 0;
  #latest?: { sweeps: number; seconds: number };

  constructor(readonly plan: Plan) {}

  get score(): number {
    return this.#best?.score ?? Infinity;
  }

  /** Where the next read begins, if it is to take up the best state again. */
  reheating(): Pick<Search, "initial" | "schedule"> | undefined {
    const { reheat, schedule } = this.plan;
    if (!reheat || !this.#best || this.#pieces % 2 === 0) return undefined;
    return { initial: this.#best.spins, schedule: { betaRange: [reheat, schedule.betaRange![1]] } };
  }

  /** Reads grow longer and longer, up to about so many seconds. */
  sweepsWithin(seconds: number): number {
    if (!this.#latest) return FIRST_SWEEPS;
    const { sweeps, seconds: taken } = this.#latest;
    return Math.max(FIRST_SWEEPS, Math.floor(sweeps * Math.min(GROWTH, seconds / taken)));
  }

  record({ sweeps, seconds, best }: { sweeps: number; seconds: number; best?: Counted }): void {
    this.#latest = { sweeps, seconds };
    this.#pieces++;
    this.spent += seconds;
    if (best && best.score < this.score) this.#best = best;
  }
}

export function nextTrack(tracks: Track[]): Track {
  const best = Math.min(...tracks.map(({ score }) => score));
  const charged = ({ spent, score }: Track): number => score === best ? spent / FAVOUR : spent;
  return tracks.reduce((a, b) => charged(b) < charged(a) ? b : a);
}
