import { heedDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { sitesOf, type Terms } from "./terms.ts";

/** The part of a polynomial in spins from which its tables are derived. */
export interface SpinPolynomial {
  readonly size: number;
  readonly spinTerms: Terms;
}

/** The terms that hold each site. Site i has the `terms` from `first[i]` up to `first[i + 1]`. */
export interface Incidence {
  readonly first: Int32Array;
  readonly terms: Int32Array;
  neighbors(site: number): number[];
}

export const incidenceOf: (model: SpinPolynomial) => Incidence = memoize(({ size, spinTerms }) => {
  const { start, sites } = spinTerms;
  const first = new Int32Array(size + 1);
  for (let k = 0; k < sites.length; k++) first[sites[k] + 1]++;
  for (let site = 0; site < size; site++) first[site + 1] += first[site];
  const terms = new Int32Array(sites.length);
  const next = first.slice();
  for (let term = 0; term + 1 < start.length; term++) {
    heedDeadline(term);
    for (let k = start[term]; k < start[term + 1]; k++) terms[next[sites[k]]++] = term;
  }
  const known = new Map<number, number[]>();
  const neighbors = (site: number): number[] => {
    if (!known.has(site)) {
      const holding = Array.from(terms.subarray(first[site], first[site + 1]));
      const near = new Set(holding.flatMap((term) => Array.from(sitesOf(spinTerms, term))));
      near.delete(site);
      known.set(site, [...near]);
    }
    return known.get(site)!;
  };
  return { first, terms, neighbors };
});
