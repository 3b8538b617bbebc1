import { exact, lattice, potts, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { assertSolves, plantedGraph } from "../support/potts_cases.ts";
import { once } from "../support/runs.ts";

Deno.test("a hidden colouring of 1500 vertices of mean degree 4 is found", async () => {
  for (const seed of [1, 2, 3]) {
    const model = plantedGraph({ size: 1500, degree: 4, states: 3, seed });
    const result = await solve(model, { target: 0, ...once });
    assertSolves(result, model, 0);
    assert.match(String(result), /conflicts +0/);
  }
});

Deno.test("a walk finds the fewest conflicts of a weighted graph that has no colouring", async () => {
  const pairs = [...lattice({ length: 3, dimension: 2, couplings: "gaussian" }).terms()];
  const couplings = pairs.map(([[i, j], weight]) => [i, j, Math.abs(weight)]);
  const model = potts({ size: 9, states: 2, couplings });
  const { groundEnergy } = exact(model, { beta: 1 });
  assert.ok(groundEnergy > 0);
  assertSolves(await solve(model, { method: "walk", sweeps: 100, ...once }), model, groundEnergy);
});
