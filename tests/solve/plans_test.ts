import { conflictsOf } from "../../lib/solve/one_hot.ts";
import { plansFor } from "../../lib/solve/plans.ts";
import { lattice, randomSat, sherringtonKirkpatrick } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { cubicInField, onALine } from "../support/solve_cases.ts";

Deno.test("with only a time, the methods follow from the model's structure", () => {
  const chosen = (model, request) =>
    plansFor(model, { method: "auto", given: {}, timeToFill: 3, ...request })
      .map(({ method, annealer }) => annealer ?? method).join(" ");
  const square = (couplings) => lattice({ length: 30, dimension: 2, couplings });
  const formula = randomSat({ size: 700, clauses: 2000 });
  assert.equal(chosen(square("binary")), "multiSpin");
  assert.equal(chosen(square("binary"), { timeToFill: undefined }), "simd");
  assert.equal(chosen(square("binary"), { solutions: 2 }), "simd");
  assert.equal(chosen(square("gaussian")), "simd");
  assert.equal(chosen(sherringtonKirkpatrick({ size: 512 })), "dense");
  assert.equal(chosen(onALine(8)), "simd oneHot");
  assert.equal(chosen(formula), "walk sa");
  assert.equal(chosen(formula, { given: { betaRange: [1, 2] } }), "sa");
  assert.equal(conflictsOf(cubicInField), undefined);
});
