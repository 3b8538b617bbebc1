import { clauseModel } from "../../lib/models/clauses.ts";
import { checkModel, exact, polynomial, randomSat, sample } from "../../mod.ts";
import { allStates } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import { wcnf } from "../support/files.ts";

Deno.test("a SAT model counts violated clauses", () => {
  const model = randomSat({ size: 6, clauses: 30, order: 4 });
  const clauses = Array.from(
    { length: 30 },
    (_, k) => [...model.formula.clauses.subarray(5 * k, 5 * k + 4)],
  );
  for (const spins of allStates(6)) {
    const violated = clauses.filter((clause) =>
      clause.every((literal) => literal * spins[Math.abs(literal) - 1] < 0)
    );
    assert.equal(model.energy(spins), violated.length);
  }
});

Deno.test("long clauses, counted as they are, have the energy of their polynomial", () => {
  const literals = Int32Array.of(1, -2, 3, 4, -5, 6, 0, 2, 2, 0, 3, -3, 1, 0, -1, -6, 0, 0);
  const model = clauseModel({ size: 6, clauses: literals }), expanded = polynomial(model.terms());
  checkModel(model);
  for (const spins of allStates(6)) assert.equal(model.energy(spins), expanded.energy(spins));
});

Deno.test("sample and exact count a hard clause as the penalty that they state", async () => {
  // The four states cost 9, 3, 5 and 8. A clause that always holds keeps it from being multiplied out.
  const weights = [9, 3, 5, 8].map((energy) => [energy, Math.exp(-0.3 * energy)]);
  const mean = weights.reduce((sum, [e, w]) => sum + e * w, 0) /
    weights.reduce((sum, [, w]) => sum + w, 0);
  for (const extra of ["", " / h 1 1 1 1 1 -1 0"]) {
    const model = wcnf(`h 1 2 0 / 3 -1 0 / 5 -2 0${extra}`);
    checkModel(model);
    const computed = exact(model, { beta: 0.3 }),
      sampled = await sample(model, { beta: 0.3, seed: 1, jobs: 1 });
    assertClose(computed.energy, mean, 1e-12);
    assertAgrees(sampled.energy, mean);
    for (const result of [computed, sampled]) {
      assert.match(result.warnings.join(), /Hard clauses .* adds 9 /);
      assert.match(String(result), /Hard clauses/);
    }
  }
  assert.deepEqual(exact(wcnf("3 1 0"), { beta: 1 }).warnings, []);
});
