import fc from "fast-check";
import { stream } from "../../lib/base/random.ts";
import { energyOf } from "../../lib/models/formula.ts";
import { randomSpins } from "../../lib/models/state.ts";
import { Assignment } from "../../lib/solve/assignment.ts";
import { parseModel, randomSat, solve } from "../../mod.ts";
import { allStates, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { largeGraph } from "../support/solve_cases.ts";

const literal = fc.integer({ min: -8, max: 8 }).filter(Boolean);
const formulas = fc.array(
  fc.tuple(fc.constantFrom("h", 1, 2, 7, 1000), fc.array(literal, { minLength: 1, maxLength: 9 })),
  { minLength: 1, maxLength: 30 },
).map((clauses) =>
  parseModel(clauses.map((clause) => `${clause.flat().join(" ")} 0\n`).join(""), { format: "wcnf" })
);

Deno.test("an assignment follows its energy and its best state through any flips", () => {
  fc.assert(
    fc.property(formulas, fc.array(fc.nat(), { maxLength: 60 }), (model, flips) => {
      const spins = randomSpins(model, stream(flips)), state = new Assignment(model.formula, spins);
      let lowest = state.energy;
      for (const draw of flips) {
        state.flip(draw % model.size);
        lowest = Math.min(lowest, energyOf(model.formula, spins));
        assert.equal(state.energy, energyOf(model.formula, spins));
      }
      const fresh = new Assignment(model.formula, spins);
      assert.deepEqual([state.hardBreaks, state.softBreaks], [fresh.hardBreaks, fresh.softBreaks]);
      assert.deepEqual([state.bestEnergy, energyOf(model.formula, state.best)], [lowest, lowest]);
    }),
    PROPERTY,
  );
});

Deno.test("walk finds the optimum of any small formula, and a solution of a large one", async () => {
  await fc.assert(
    fc.asyncProperty(formulas, async (model) => {
      const best = Math.min(
        ...allStates(model.size).map((spins) => energyOf(model.formula, spins)),
      );
      const { spins } = await solve(model, { method: "walk", sweeps: 100, seed: 1, jobs: 1 });
      assert.equal(energyOf(model.formula, spins), best);
    }),
    PROPERTY,
  );
  const large = randomSat({ size: 1000, clauses: 4000, seed: 1 });
  const { objective, stopped } = await solve(large, { method: "walk", reads: 1, seed: 1 });
  assert.deepEqual([objective, stopped], [0, false]);
  await assertRefuses(() => solve(largeGraph, { method: "walk" }), /only for satisfying clauses/);
  await assertRefuses(() => solve(large, { method: "walk", maximize: true }), /only for/);
});
