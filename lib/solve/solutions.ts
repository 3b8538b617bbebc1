/** A state, its score, and the number of reads that ended in it. */
export interface ScoredState {
  score: number;
  spins: Int8Array;
  count: number;
}

function compare(a: ScoredState, b: ScoredState): number {
  if (a.score !== b.score) return a.score - b.score;
  const site = a.spins.findIndex((spin, site) => spin !== b.spins[site]);
  return site < 0 ? 0 : a.spins[site] - b.spins[site];
}

/**
 * The `limit` best distinct states, with their counts summed. The order is total, so a state that
 * is kept in the end was kept at every earlier stage, and its count is complete.
 */
export function bestDistinct(states: ScoredState[], limit: number): ScoredState[] {
  const kept: ScoredState[] = [];
  for (const state of states.toSorted(compare)) {
    const last = kept.at(-1);
    if (last && compare(last, state) === 0) last.count += state.count;
    else if (kept.length < limit) kept.push({ ...state });
    else break;
  }
  return kept;
}
