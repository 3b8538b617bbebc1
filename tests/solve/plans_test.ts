import { pick } from "../../experiments/bench/problems.ts";
import { quotasFor } from "../../lib/solve/budget.ts";
import { plansFor } from "../../lib/solve/plans.ts";
import {
  lattice,
  perceptron,
  polynomial,
  pSpin,
  randomSat,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { onALine } from "../support/solve_cases.ts";

Deno.test("with only a time, the methods follow from the model's structure", () => {
  const chosen = (model, request) =>
    plansFor(model, { method: "auto", given: {}, timeToFill: 3, ...request })
      .map(({ method, annealer }) => annealer ?? method).join(" ");
  const square = (couplings) => lattice({ length: 30, dimension: 2, couplings });
  const formula = randomSat({ size: 700, clauses: 2000 });
  assert.equal(chosen(square("binary")), "multiSpin");
  assert.equal(chosen(square("binary"), { timeToFill: undefined }), "simd");
  assert.equal(chosen(square("binary"), { solutions: 2 }), "simd");
  assert.equal(chosen(square("gaussian")), "simd k-opt");
  assert.equal(chosen(sherringtonKirkpatrick({ size: 512 })), "dense");
  assert.equal(chosen(onALine(8)), "simd k-opt");
  assert.equal(chosen(formula), "walk sa");
  assert.equal(chosen(formula, { given: { betaRange: [1, 2] } }), "sa");
  assert.equal(chosen(randomSat({ size: 100, clauses: 400 })), "walk sa tabu");
  assert.equal(chosen(pSpin({ size: 60, order: 3, degree: 4 })), "sa tabu");
  assert.equal(chosen(sherringtonKirkpatrick({ size: 500, couplings: "gaussian" })), "simd");

  const values = Array.from({ length: 40 }, (_, i) => i), picking = pick(values, 10, 1000);
  const untimed = { timeToFill: undefined, hasDefaultBudget: true };
  assert.equal(chosen(picking), "simd k-opt");
  assert.equal(chosen(picking, untimed), "simd k-opt");
  assert.equal(chosen(picking, { timeToFill: undefined }), "simd");
  assert.equal(chosen(picking, { method: "sa" }), "simd");
  assert.equal(chosen(formula, untimed), "sa");
  const small = pick(values.slice(0, 24), 10, 1000);
  assert.equal(chosen(small), "exact");
  assert.equal(chosen(small, untimed), "exact");
  assert.equal(chosen(small, { timeToFill: 0.05 }), "simd k-opt");
  assert.equal(chosen(perceptron({ size: 16, patterns: 100 }), untimed), "exact");
  assert.equal(chosen(perceptron({ size: 16, patterns: 10_000 }), untimed), "sa");
});

Deno.test("around a hub, the default work of k-opt does not grow as the square of the size", () => {
  const sweepsOfKOpt = (size, hasHub) => {
    const terms = Array.from({ length: size }, (_, site) => [
      [[site, (site + 1) % size], Math.sin(site + 1)],
      ...hasHub ? [[[site, size], Math.cos(site)]] : [],
    ]);
    const model = polynomial(terms.flat());
    const plans = plansFor(model, { method: "auto", given: {}, hasDefaultBudget: true });
    assert.equal(plans[1].method, "k-opt");
    return quotasFor(model, plans, {})[1].sweeps;
  };
  assert.equal(sweepsOfKOpt(10_000, false), 250);
  // Each flip of the hub visits all sites, so ten times the sites allow a tenth of the sweeps.
  assert.deepEqual([sweepsOfKOpt(1000, true), sweepsOfKOpt(10_000, true)], [54, 7]);
});
