// The kernels see a Potts model through the classes in kernels/assembly/potts/.
import { realPairs } from "../models/pair_lists.ts";
import type { PottsTerms } from "../models/potts.ts";
import type { Tuning } from "./engine.ts";
import type { Landscape, Visit } from "./landscape.ts";

/**
 * Move `site × (Q − 1) + k` adds k + 1 to a variable, modulo Q. Every state has the same number of
 * moves and each move has a reverse, which is all that the samplers' acceptance rules rely on.
 */
export function pottsLandscape(terms: PottsTerms, values: Int8Array, tuning: Tuning): Landscape {
  const { states, pairs, fields } = terms, shifts = states - 1;
  const { first, entries, weights } = realPairs(pairs);
  const magnitudes = new Set([...weights, ...fields?.filter((field) => field) ?? []].map(Math.abs));

  const siteOf = (move: number): number => Math.floor(move / shifts);
  const target = (move: number): number => (values[siteOf(move)] + move % shifts + 1) % states;
  const localEnergy = (site: number, state: number): number => {
    let energy = fields ? fields[site * states + state] : 0;
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      if (values[entries[entry]] === state) energy += weights[entry];
    }
    return energy;
  };
  const visitMoves = (site: number, visit: Visit): void => {
    for (let shift = 0; shift < shifts; shift++) visit(site * shifts + shift);
  };

  return {
    moveCount: pairs.size * shifts,
    sparse: {
      discrete: magnitudes.size <= 1,
      action(move: number): number {
        const site = siteOf(move);
        return tuning.beta * (localEnergy(site, target(move)) - localEnergy(site, values[site]));
      },
      moved(): void {},
      forAffected(move: number, visit: Visit): void {
        const site = siteOf(move);
        visitMoves(site, visit);
        for (let k = first[site]; k < first[site + 1]; k++) visitMoves(entries[k], visit);
      },
    },
    apply(move: number): number {
      values[siteOf(move)] = target(move);
      return siteOf(move) * shifts + shifts - 1 - move % shifts;
    },
  };
}
