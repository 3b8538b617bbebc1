// World lines: spins in continuous imaginary time, which runs from 0 to 1 in units of β. A kink is
// a time at which a spin flips. A configuration has the weight (βΓ)^kinks × exp(−β × its energy
// averaged over time). The kernels are in kernels/assembly/world_lines.
import type { Random } from "../base/random.ts";
import type { PairLists } from "../models/pair_lists.ts";
import type { Tuning } from "./engine.ts";

/** A stretch of time over which a spin keeps its value. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  spin: number;
}

/** One spin's world line. Time is periodic, so the last segment continues in the first. */
export type Line = Segment[];

/** All that a move on the world lines reads and writes. */
export interface World {
  readonly pairs: PairLists;
  readonly lines: Line[];
  readonly tuning: Tuning;
  readonly random: Random;
}

/**
 * Cuts a line at the times of a Poisson process of rate βΓ. Cuts and kinks then have the same
 * weight, so each may become the other, and the segments between them behave as classical spins.
 */
export function cutLine(line: Line, { tuning, random }: World): Line {
  const segments: Line = [];
  for (const { start, end, spin } of line) {
    let from = start;
    do {
      const to = Math.min(end, from + random.exponential() / tuning.kinkRate);
      segments.push({ start: from, end: to, spin });
      from = to;
    } while (from < end);
  }
  return segments;
}

/** Gives the segments their new spins, and merges adjacent ones that are equal. */
export function mergeSegments(segments: Line, spins: number[]): Line {
  const line: Line = [];
  for (let k = 0, start = 0; k < segments.length; k++) {
    if (spins[k] === spins[k + 1]) continue;
    line.push({ start, end: segments[k].end, spin: spins[k] });
    start = segments[k].end;
  }
  return line;
}

/** Visits each pair of segments of two lines that overlap in time, with the overlap's length. */
export function eachOverlap(
  [a, b]: [Line, Line],
  visit: (i: number, j: number, length: number) => void,
): void {
  for (let i = 0, j = 0; i < a.length && j < b.length; a[i].end < b[j].end ? i++ : j++) {
    visit(i, j, Math.min(a[i].end, b[j].end) - Math.max(a[i].start, b[j].start));
  }
}

/**
 * The field on a site, from its own term and its neighbours, integrated over each of its segments.
 */
export function fieldIntegralsOn(site: number, segments: Line, { pairs, lines }: World): number[] {
  const { linear, first, entries, weights } = pairs;
  const fieldIntegrals = segments.map(({ start, end }) => linear[site] * (end - start));
  for (let entry = first[site]; entry < first[site + 1]; entry++) {
    const neighbor = lines[entries[entry]];
    eachOverlap([segments, neighbor], (own, other, length) => {
      fieldIntegrals[own] += weights[entry] * neighbor[other].spin * length;
    });
  }
  return fieldIntegrals;
}

export function meanSpin(line: Line): number {
  return line.reduce((sum, { start, end, spin }) => sum + spin * (end - start), 0);
}
