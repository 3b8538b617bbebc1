// Potts models for several tests.
import { stream } from "../../lib/base/random.ts";
import { lattice, parseModel, potts } from "../../mod.ts";
import { assert, assertClose } from "./assert.ts";

export const criticalBeta = (states) => Math.log(1 + Math.sqrt(states));

export const pottsMagnet = (length, states) =>
  potts(lattice({ length, dimension: 2, couplings: "ferromagnetic" }), { states });

/** A DIMACS file of a random graph whose edges all join two classes of a hidden colouring. */
export function plantedGraphText({ size, degree, states, seed }) {
  const random = stream("planted", seed), edges = new Set();
  const hidden = Array.from({ length: size }, () => random.below(states));
  while (edges.size < size * degree / 2) {
    const i = random.below(size), j = random.below(size);
    if (i < j && hidden[i] !== hidden[j]) edges.add(`e ${i + 1} ${j + 1}\n`);
  }
  return `p edge ${size} ${edges.size}\n${[...edges].join("")}`;
}

export const plantedGraph = (options) =>
  potts(parseModel(plantedGraphText(options)), { states: options.states });

/** A small random model, with couplings of both signs, and with fields for every second seed. */
export function randomPotts(seed) {
  const random = stream("potts", seed), size = 3 + random.below(4), states = 2 + random.below(3);
  const weight = seed % 3 ? () => random.normal() : () => random.below(5) - 2;
  const list = (length, bound) =>
    Array.from({ length }, () => [random.below(size), random.below(bound), weight()]);
  return potts({
    ...{ size, states },
    couplings: list(2 * size, size),
    fields: list(seed % 2 ? size : 0, states),
  });
}

/** The energy by the definition, from the lists alone. */
export function energyByLists({ couplings, fields }, values) {
  return couplings.reduce((sum, [i, j, weight]) => sum + weight * (values[i] === values[j]), 0) +
    fields.reduce((sum, [i, state, weight]) => sum + weight * (values[i] === state), 0);
}

/** The result of `solve` must hold a valid state that has this objective. */
export function assertSolves(result, model, objective, label) {
  assert.ok(result.spins.every((value) => value >= 0 && value < model.states), label);
  assert.deepEqual(Object.values(result.state), [...result.spins]);
  assertClose(result.objective, energyByLists(model, result.spins), 1e-9, label);
  assertClose(result.objective, objective, 1e-9, label);
}

/** The model of the Potts files in fixtures/v2, which release f875e22 wrote. */
export const RELEASED_POTTS = {
  size: 5,
  states: 3,
  couplings: [[0, 1, -1], [1, 2, 0.5], [2, 3, -1], [3, 4, -0.7], [4, 0, 0.3], [1, 0, 0.2], [
    2,
    2,
    1,
  ]],
  fields: [[0, 2, -0.8], [3, 0, 0.4]],
};
