// How an open-ended search spends its time: which plan reads next, and for how long.
import type { Plan } from "./plans.ts";
import type { Driver } from "./search.ts";

const FIRST_SWEEPS = 32;
const GROWTH = 4;
/** Plans that have found the best score so far get this many times the others' time. */
const FAVOUR = 4;

/** One plan on one thread. */
export class Track {
  /** Made on first use, as it may hold a kernel. */
  driver?: Driver;
  spent = 0;
  score = Infinity;
  #latest?: { sweeps: number; seconds: number };

  constructor(readonly plan: Plan) {}

  /** Reads grow longer and longer, up to about so many seconds. */
  sweepsWithin(seconds: number): number {
    if (!this.#latest) return FIRST_SWEEPS;
    const { sweeps, seconds: taken } = this.#latest;
    return Math.max(FIRST_SWEEPS, Math.floor(sweeps * Math.min(GROWTH, seconds / taken)));
  }

  record({ sweeps, seconds, score }: { sweeps: number; seconds: number; score: number }): void {
    this.#latest = { sweeps, seconds };
    this.spent += seconds;
    this.score = Math.min(this.score, score);
  }
}

export function nextTrack(tracks: Track[]): Track {
  const best = Math.min(...tracks.map(({ score }) => score));
  const charged = ({ spent, score }: Track): number => score === best ? spent / FAVOUR : spent;
  return tracks.reduce((a, b) => charged(b) < charged(a) ? b : a);
}
