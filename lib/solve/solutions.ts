/** A state, its score, and the number of reads that ended in it. */
export interface Counted {
  score: number;
  spins: Int8Array;
  count: number;
}

function compare(a: Counted, b: Counted): number {
  if (a.score !== b.score) return a.score - b.score;
  const site = a.spins.findIndex((spin, site) => spin !== b.spins[site]);
  return site < 0 ? 0 : a.spins[site] - b.spins[site];
}

/**
 * The `most` best distinct states, with their counts summed. The order is total, so a state that is
 * kept in the end was kept at every stage, and its count is whole.
 */
export function bestDistinct(states: Counted[], most: number): Counted[] {
  const kept: Counted[] = [];
  for (const state of states.toSorted(compare)) {
    const last = kept.at(-1);
    if (last && compare(last, state) === 0) last.count += state.count;
    else if (kept.length < most) kept.push({ ...state });
    else break;
  }
  return kept;
}
