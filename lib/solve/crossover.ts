import { realPairs } from "../models/pair_lists.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";

/**
 * Splits the sites where `spins` × `other` is `sign` into connected components, and flips each
 * component in `spins` unless that raises the energy.
 */
function flipComponents(model: TermModel, spins: Int8Array, other: Int8Array, sign: number): void {
  const { linear, first, entries, weights } = realPairs(model), { size } = model;
  const OUTSIDE = 0, UNVISITED = 1, VISITED = 2;
  const marks = new Uint8Array(size), component = new Int32Array(size);
  for (let site = 0; site < size; site++) marks[site] = Number(spins[site] * other[site] === sign);
  for (let origin = 0; origin < size; origin++) {
    if (marks[origin] !== UNVISITED) continue;
    // The energy of the terms that cross the component's boundary. Flipping it negates this.
    let boundaryEnergy = 0, length = 1;
    marks[component[0] = origin] = VISITED;
    for (let next = 0; next < length; next++) {
      const site = component[next];
      let field = linear[site];
      for (let entry = first[site]; entry < first[site + 1]; entry++) {
        const partner = entries[entry];
        if (marks[partner] === OUTSIDE) field += weights[entry] * spins[partner];
        else if (marks[partner] === UNVISITED) marks[component[length++] = partner] = VISITED;
      }
      boundaryEnergy += field * spins[site];
    }
    if (boundaryEnergy >= 0) { for (let k = 0; k < length; k++) spins[component[k]] *= -1; }
  }
}

/**
 * Partition crossover, for pairwise models: improves `spins` with the better parts of `other`. No
 * term joins two connected components of the sites where they differ, so each component is chosen
 * independently, and the result is at least as good as both states.
 */
export function partitionCrossover(model: TermModel, spins: Int8Array, other: Int8Array): void {
  if (!structureOf(model).isEven) return flipComponents(model, spins, other, -1);
  // Without fields, −`other` is as good as `other`, so both are used. The nearer one goes first, as
  // its components are smaller.
  let overlap = 0;
  for (let site = 0; site < spins.length; site++) overlap += spins[site] * other[site];
  for (const sign of overlap < 0 ? [1, -1] : [-1, 1]) flipComponents(model, spins, other, sign);
}
