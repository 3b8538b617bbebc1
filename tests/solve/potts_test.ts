import { METHODS } from "../../lib/solve/types.ts";
import { exact, lattice, potts, solve } from "../../mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { energyByLists, plantedGraph, randomPotts } from "../support/potts_cases.ts";
import { once } from "../support/runs.ts";

const REFUSED = { sqa: /needs spins/, robust: /needs spins/, walk: /colouring a graph/ };

function assertValid(result, model, objective, label) {
  assert.ok(result.spins.every((value) => value >= 0 && value < model.states), label);
  assert.deepEqual(Object.values(result.state), [...result.spins]);
  assertClose(result.objective, energyByLists(model, result.spins), 1e-9, label);
  assertClose(result.objective, objective, 1e-9, label);
}

Deno.test("every method finds the ground state of a small Potts model, or is refused", async () => {
  for (const method of ["auto", ...METHODS]) {
    for (let seed = 0; seed < 6; seed++) {
      const model = randomPotts(seed), run = () => solve(model, { method, sweeps: 100, ...once });
      if (method in REFUSED) await assertRefuses(run, REFUSED[method]);
      else assertValid(await run(), model, exact(model, { beta: 1 }).groundEnergy, method);
    }
  }
});

Deno.test("the default search, maximising, and a chosen sampler work on threads", async () => {
  const model = randomPotts(1), negated = (list) => list.map(([i, j, weight]) => [i, j, -weight]);
  const { size, states, couplings, fields } = model;
  const opposite = potts({ size, states, couplings: negated(couplings), fields: negated(fields) });
  const [lowest, highest] = [model, opposite].map((each) => exact(each, { beta: 1 }).groundEnergy);
  assertValid(await solve(model, once), model, lowest);
  assertValid(await solve(model, { maximize: true, seed: 1, jobs: 2 }), model, -highest);
  assertValid(await solve(model, { sampler: "rrr", sweeps: 100, ...once }), model, lowest);
  await assertRefuses(() => solve(model, { sampler: "heat-bath" }), /Cannot use heat-bath/);
});

Deno.test("a hidden colouring of 1500 vertices of mean degree 4 is found", async () => {
  for (const seed of [1, 2, 3]) {
    const model = plantedGraph({ size: 1500, degree: 4, states: 3, seed });
    const result = await solve(model, { target: 0, ...once });
    assertValid(result, model, 0);
    assert.match(String(result), /conflicts +0/);
  }
});

Deno.test("a walk finds the fewest conflicts of a weighted graph that has no colouring", async () => {
  const pairs = [...lattice({ length: 3, dimension: 2, couplings: "gaussian" }).terms()];
  const couplings = pairs.map(([[i, j], weight]) => [i, j, Math.abs(weight)]);
  const model = potts({ size: 9, states: 2, couplings });
  const { groundEnergy } = exact(model, { beta: 1 });
  assert.ok(groundEnergy > 0);
  assertValid(await solve(model, { method: "walk", sweeps: 100, ...once }), model, groundEnergy);
});
