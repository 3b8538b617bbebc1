// What the samplers and the solver derive from the terms of a Potts model.
import { memoize } from "../base/memoize.ts";
import { realPairs } from "./pair_lists.ts";
import type { PottsTerms } from "./potts.ts";
import { commonUnit, structureOf } from "./structure.ts";

export interface PottsStructure {
  /** The mean number of neighbours of a site. */
  readonly degree: number;
  /** The greatest common divisor of all weights, or 0 if there is none large enough to use. */
  readonly unit: number;
  /** No local energy, and no difference between two at one site, is larger in size. */
  readonly largestCost: number;
  /** Whether no coupling is positive. */
  readonly isFerromagnet: boolean;
  /** The sites with no coupling and no field. */
  readonly freeSites: readonly number[];
}

export const pottsStructureOf: (terms: PottsTerms) => PottsStructure = memoize((terms) => {
  const { states, pairs, fields } = terms, { weights } = pairs.spinTerms;
  const { degree, unit, largestField, freeSites } = structureOf(pairs);
  const isFerromagnet = weights.every((weight) => weight < 0);
  if (!fields) return { degree, unit, largestCost: largestField, isFerromagnet, freeSites };
  const nonzero = fields.filter((field) => field !== 0);
  const lowest = nonzero.reduce((a, b) => Math.min(a, b), 0);
  const highest = nonzero.reduce((a, b) => Math.max(a, b), 0);
  return {
    degree,
    unit: commonUnit(Float64Array.from([...weights, ...nonzero])),
    largestCost: largestField + highest - lowest,
    isFerromagnet,
    freeSites: freeSites.filter((site) =>
      fields.subarray(site * states, (site + 1) * states).every((field) => field === 0)
    ),
  };
});

/**
 * Gives a site's local energies: for each state, the terms that hold the site if it has that state.
 * They are read from the live `values`, into an array that is reused.
 */
export function localEnergiesIn(
  { states, pairs, fields }: PottsTerms,
  values: Int8Array,
): (site: number) => Float64Array {
  const { first, entries, weights } = realPairs(pairs), energies = new Float64Array(states);
  return (site) => {
    for (let state = 0; state < states; state++) {
      energies[state] = fields ? fields[site * states + state] : 0;
    }
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      energies[values[entries[entry]]] += weights[entry];
    }
    return energies;
  };
}

/** The state that the fields favour most, when all variables have it. */
export function favouredState({ states, fields }: PottsTerms): number {
  const totals = new Float64Array(states);
  fields?.forEach((field, index) => totals[index % states] += field);
  return totals.indexOf(Math.min(...totals));
}
