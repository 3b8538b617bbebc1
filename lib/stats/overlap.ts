/** q = (1/N) Σ σᵢ σ′ᵢ; for q states, scaled so that unrelated states give 0 and equal ones 1. */
export function overlap(a: Int8Array, b: Int8Array, states: number = 2): number {
  let equal = 0;
  for (let site = 0; site < a.length; site++) equal += Number(a[site] === b[site]);
  return a.length === 0 ? 0 : (states * equal / a.length - 1) / (states - 1);
}
