import { heedDeadline } from "../base/deadline.ts";
import type { Model, Tracker } from "./model.ts";
import { realPairs } from "./pair_lists.ts";
import { TermModel } from "./polynomial.ts";
import { potts, pottsEnergy, type PottsModel, type PottsTerms, pottsTermsOf } from "./potts.ts";
import { localEnergiesIn } from "./potts_structure.ts";

/** The state of lowest local energy but `own`. Ties go to the next one after it, cyclically. */
function bestOther(energies: Float64Array, own: number): number {
  const states = energies.length;
  let best = (own + 1) % states;
  for (let shift = 2; shift < states; shift++) {
    const state = (own + shift) % states;
    if (energies[state] < energies[best]) best = state;
  }
  return best;
}

function costOfBest(energies: Float64Array, own: number): number {
  return energies[bestOther(energies, own)] - energies[own];
}

/**
 * A Potts model as the optimisers take it. Chains run on the model itself, through its `Kind`. For
 * a descent, tabu search and extremal optimisation, a "flip" moves a variable to its best other
 * state. A second flip need not undo it, so nothing that samples or enumerates may use these flips.
 */
export class PottsObjective implements Model {
  readonly size: number;
  readonly terms: PottsTerms;

  constructor(readonly potts: PottsModel) {
    this.size = potts.size;
    this.terms = pottsTermsOf(potts);
  }

  /** What `solve` calls the energy. In a colouring problem it counts the edges of one colour. */
  get objective(): "conflicts" | "energy" {
    const { pairs: { spinTerms: { offset, weights } }, fields } = this.terms;
    const isColouring = !fields && offset === 0 && weights.every((weight) => weight === 1);
    return isColouring ? "conflicts" : "energy";
  }

  /** The energy that a state would have if it satisfied every term. */
  get lowerBound(): number {
    const { states, pairs: { spinTerms: { offset, weights } }, fields } = this.terms;
    let bound = weights.reduce((sum, weight) => sum + Math.min(0, weight), 0);
    for (let from = 0; fields && from < fields.length; from += states) {
      bound += Math.min(...fields.subarray(from, from + states));
    }
    return bound + offset;
  }

  /** The same with the opposite energy. */
  negated(): PottsObjective {
    const { data } = this.terms.pairs, { offset, weights } = data.written;
    const written = { ...data.written, offset: -offset, weights: weights.map((weight) => -weight) };
    const base = new TermModel({ ...data, written }), { states, fields } = this.potts;
    const opposite = fields.map(([site, state, weight]) => [site, state, -weight] as const);
    return new PottsObjective({ ...potts(base, { states }), fields: opposite });
  }

  energy(values: Int8Array): number {
    // A method that writes spins itself would otherwise get a wrong answer without a warning.
    if (values.includes(-1)) throw new Error("A search has treated Potts variables as spins");
    return pottsEnergy(this.terms, values);
  }

  flipCost(values: Int8Array, site: number): number {
    return costOfBest(localEnergiesIn(this.terms, values)(site), values[site]);
  }

  neighbors(site: number): Iterable<number> {
    const { first, entries } = realPairs(this.terms.pairs);
    return entries.subarray(first[site], first[site + 1]);
  }

  /**
   * Callers flip a site as if it were a spin, and then call `flipped`. The tracker remembers the
   * state that the site had, and writes the new one over what the caller left there.
   */
  track(values: Int8Array): Tracker {
    const { states, pairs } = this.terms, { first, entries, weights } = realPairs(pairs);
    const known = values.slice(), energiesAt = localEnergiesIn(this.terms, known);
    const table = new Float64Array(this.size * states), row = new Float64Array(states);
    for (let site = 0; site < this.size; site++) {
      heedDeadline(site);
      table.set(energiesAt(site), site * states);
    }
    const rowOf = (site: number): Float64Array => {
      for (let state = 0; state < states; state++) row[state] = table[site * states + state];
      return row;
    };
    return {
      flipCost: (site) => costOfBest(rowOf(site), known[site]),
      flipped(site: number): void {
        const from = known[site], to = values[site] = known[site] = bestOther(rowOf(site), from);
        for (let entry = first[site]; entry < first[site + 1]; entry++) {
          table[entries[entry] * states + from] -= weights[entry];
          table[entries[entry] * states + to] += weights[entry];
        }
      },
    };
  }
}
