// Spins in continuous imaginary time, which runs from 0 to 1 in units of β. A history has the weight
// (βΓ)^kinks × exp(−β × its mean energy).
import type { Random } from "../base/random.ts";
import type { PairLists } from "../models/pair_lists.ts";
import type { Tuning } from "./engine.ts";

/** A stretch of time over which a spin keeps its value. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  spin: number;
}

/** One spin's history. Time is a ring, so the last segment goes on in the first. */
export type Line = Segment[];

export interface World {
  readonly pairs: PairLists;
  readonly lines: Line[];
  readonly tuning: Tuning;
  readonly random: Random;
}

/**
 * Cuts a line at random times, at the rate βΓ. Given the cuts and the kinks together, any of them
 * may be a kink at no cost, so the segments between them are classical spins.
 */
export function cut(line: Line, { tuning, random }: World): Line {
  const segments: Line = [];
  for (const { start, end, spin } of line) {
    let from = start;
    do {
      const to = Math.min(end, from + random.exponential() / tuning.strength);
      segments.push({ start: from, end: to, spin });
      from = to;
    } while (from < end);
  }
  return segments;
}

/** Gives segments their new spins, and forgets the cuts that are then no kinks. */
export function mend(segments: Line, spins: number[]): Line {
  const line: Line = [];
  for (let k = 0, start = 0; k < segments.length; k++) {
    if (spins[k] === spins[k + 1]) continue;
    line.push({ start, end: segments[k].end, spin: spins[k] });
    start = segments[k].end;
  }
  return line;
}

/** Visits each two segments, by their places in two lines, that share some time. */
export function eachOverlap(
  [a, b]: [Line, Line],
  visit: (i: number, j: number, length: number) => void,
): void {
  for (let i = 0, j = 0; i < a.length && j < b.length; a[i].end < b[j].end ? i++ : j++) {
    visit(i, j, Math.min(a[i].end, b[j].end) - Math.max(a[i].start, b[j].start));
  }
}

/** The field on a site, from its own term and its partners, integrated over each of its segments. */
export function pullsOn(site: number, segments: Line, { pairs, lines }: World): number[] {
  const { linear, first, entries, weights } = pairs;
  const pulls = segments.map(({ start, end }) => linear[site] * (end - start));
  for (let entry = first[site]; entry < first[site + 1]; entry++) {
    const partner = lines[entries[entry]];
    eachOverlap([segments, partner], (own, other, length) => {
      pulls[own] += weights[entry] * partner[other].spin * length;
    });
  }
  return pulls;
}

export function meanSpin(line: Line): number {
  return line.reduce((sum, { start, end, spin }) => sum + spin * (end - start), 0);
}
