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

/** The population count of a word of up to 31 bits. */
export function bitCount(word: number): number {
  word -= word >> 1 & 0x55555555;
  word = (word & 0x33333333) + (word >> 2 & 0x33333333);
  return Math.imul(word + (word >> 4) & 0x0f0f0f0f, 0x01010101) >> 24;
}
