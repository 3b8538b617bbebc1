// Potts models have no kernel, so they always run on the readable samplers.
import type { PottsModel } from "../models/potts.ts";
import type { Tuning } from "./engine.ts";
import type { Landscape, Visit } from "./landscape.ts";

/**
 * Move `site × (q − 1) + k` adds k + 1 to a variable, modulo q. Every state has the same number of
 * moves and each move has a reverse, which is all that the samplers' acceptance rules rely on.
 */
export function pottsLandscape(model: PottsModel, values: Int8Array, tuning: Tuning): Landscape {
  const { size, states } = model, shifts = states - 1;
  const bonds = Array.from({ length: size }, (): [other: number, weight: number][] => []);
  for (const [i, j, weight] of model.couplings) {
    if (i === j) continue;
    bonds[i].push([j, weight]);
    bonds[j].push([i, weight]);
  }
  const fields = new Float64Array(size * states);
  for (const [site, state, weight] of model.fields) fields[site * states + state] += weight;

  const siteOf = (move: number): number => Math.floor(move / shifts);
  const target = (move: number): number => (values[siteOf(move)] + move % shifts + 1) % states;
  const localEnergy = (site: number, state: number): number => {
    let energy = fields[site * states + state];
    for (const [other, weight] of bonds[site]) if (values[other] === state) energy += weight;
    return energy;
  };
  const magnitudes = new Set([...model.couplings, ...model.fields].map(([, , w]) => Math.abs(w)));

  return {
    moveCount: size * shifts,
    sparse: {
      discrete: magnitudes.size <= 1,
      action(move: number): number {
        const site = siteOf(move);
        return tuning.beta * (localEnergy(site, target(move)) - localEnergy(site, values[site]));
      },
      moved(): void {},
      forAffected(move: number, visit: Visit): void {
        for (const [site] of [[siteOf(move)], ...bonds[siteOf(move)]]) {
          for (let shift = 0; shift < shifts; shift++) visit(site * shifts + shift);
        }
      },
    },
    apply(move: number): number {
      values[siteOf(move)] = target(move);
      return siteOf(move) * shifts + shifts - 1 - move % shifts;
    },
  };
}
