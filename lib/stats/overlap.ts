/**
 * The overlap of two states that agree at `equal` sites: 0 if they are unrelated, and 1 if equal.
 */
export function overlapOf(
  equal: number,
  { size, states }: { size: number; states: number },
): number {
  return size === 0 ? 0 : (states * equal / size - 1) / (states - 1);
}

/** For spins, q = (1/N) Σ σᵢ σ′ᵢ. */
export function overlap(a: Int8Array, b: Int8Array, states: number = 2): number {
  let equal = 0;
  for (let site = 0; site < a.length; site++) equal += Number(a[site] === b[site]);
  return overlapOf(equal, { size: a.length, states });
}
