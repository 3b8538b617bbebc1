import { METHODS } from "../../lib/solve/types.ts";
import { exact, potts, solve } from "../../mod.ts";
import { assertRefuses } from "../support/assert.ts";
import { assertSolves, randomPotts } from "../support/potts_cases.ts";
import { once } from "../support/runs.ts";

const REFUSED = {
  sqa: /needs spins/,
  robust: /needs spins/,
  walk: /colouring a graph/,
  "k-opt": /fields and pairs/,
};

Deno.test("every method finds the ground state of a small Potts model, or is refused", async () => {
  for (const method of ["auto", ...METHODS]) {
    for (let seed = 0; seed < 6; seed++) {
      const model = randomPotts(seed), run = () => solve(model, { method, sweeps: 100, ...once });
      if (method in REFUSED) await assertRefuses(run, REFUSED[method]);
      else assertSolves(await run(), model, exact(model, { beta: 1 }).groundEnergy, method);
    }
  }
});

Deno.test("the default search, maximising, and a chosen sampler work on threads", async () => {
  const model = randomPotts(1), negated = (list) => list.map(([i, j, weight]) => [i, j, -weight]);
  const { size, states, couplings, fields } = model;
  const opposite = potts({ size, states, couplings: negated(couplings), fields: negated(fields) });
  const [lowest, highest] = [model, opposite].map((each) => exact(each, { beta: 1 }).groundEnergy);
  assertSolves(await solve(model, once), model, lowest);
  assertSolves(await solve(model, { maximize: true, seed: 1, jobs: 2 }), model, -highest);
  assertSolves(await solve(model, { sampler: "rrr", sweeps: 100, ...once }), model, lowest);
  await assertRefuses(() => solve(model, { sampler: "heat-bath" }), /Cannot use heat-bath/);
});
