import { InputError } from "../base/errors.ts";
import { type Model, trackerOf } from "../models/model.ts";
import { pottsEnergy, pottsOrder, type PottsTerms } from "../models/potts.ts";

const MOST_SPINS = 30;
const MOST_POTTS_STATES = 2 ** 24;
/** The energy is recomputed every 2¹² states, so that rounding cannot build up. */
const RECOUNT_MASK = 2 ** 12 - 1;

/** Receives each state's energy and magnetisation, and its number: bit i is set if spin i is up. */
export type Visitor = (energy: number, magnetization: number, state: number) => void;

/** Visits all states in Gray-code order, so that each is one flip from the last. */
export function eachSpinState(model: Model, visit: Visitor): void {
  const { size } = model;
  if (size > MOST_SPINS) {
    throw new InputError(
      `Cannot enumerate more than ${MOST_SPINS} spins: the model has ${size}, so sample it instead`,
    );
  }
  const spins = new Int8Array(size).fill(-1);
  let tracker = trackerOf(model, spins);
  let energy = model.energy(spins);
  let sum = -size;
  visit(energy, size && -1, 0);
  for (let step = 1, end = 2 ** size; step < end; step++) {
    const site = 31 - Math.clz32(step & -step);
    energy += tracker.flipCost(site);
    sum += 2 * (spins[site] = -spins[site]);
    tracker.flipped(site);
    if ((step & RECOUNT_MASK) === 0) {
      [tracker, energy] = [trackerOf(model, spins), model.energy(spins)];
    }
    visit(energy, sum / size, step ^ step >> 1);
  }
}

/** Visits all states by counting in base Q. */
export function eachPottsState(terms: PottsTerms, visit: Visitor): void {
  const { pairs: { size }, states } = terms;
  const values = new Int8Array(size);
  const count = states ** size;
  if (count > MOST_POTTS_STATES) {
    throw new InputError(
      `Cannot enumerate more than ${MOST_POTTS_STATES} states: the model has ${states}^${size}`,
    );
  }
  for (let state = 0; state < count; state++) {
    visit(pottsEnergy(terms, values), pottsOrder(values, states), state);
    for (let site = 0; site < size && ++values[site] === states; site++) values[site] = 0;
  }
}

/** The energy and the magnetisation of every state, by its number. */
export interface Spectrum {
  energies: Float64Array;
  magnetizations: Float64Array;
  ground: number;
}

export function spectrumOf(model: Model): Spectrum {
  const energies = new Float64Array(2 ** model.size);
  const magnetizations = energies.slice();
  let ground = Infinity;
  eachSpinState(model, (energy, magnetization, state) => {
    energies[state] = energy;
    magnetizations[state] = magnetization;
    ground = Math.min(ground, energy);
  });
  return { energies, magnetizations, ground };
}
