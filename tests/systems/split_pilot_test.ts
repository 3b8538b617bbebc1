import { dipolarFilm, sparsePlusDense } from "../../experiments/paper/long_range_models.ts";
import { createChain, polynomial, regularGraph, sherringtonKirkpatrick } from "../../mod.ts";
import { assert } from "../support/assert.ts";

const choiceOf = (model, beta, sampler) => {
  const chain = createChain(model, { beta, sampler });
  return [chain.sampler, chain.split?.threshold];
};
const size = 400, mixed = sparsePlusDense({ size, strength: 0.1, seed: 1 });

Deno.test("auto splits a cold graph from a weak dense part, and rrr does the same", () => {
  for (const beta of [3, 4]) {
    for (const sampler of ["auto", "rrr"]) {
      assert.deepEqual(choiceOf(mixed, beta, sampler), ["rrr", 0.5]);
    }
  }
  assert.deepEqual(choiceOf(mixed, 1), ["metropolis", undefined]);
  assert.deepEqual(choiceOf(mixed, 1, "rrr"), ["rrr", undefined]);
  assert.deepEqual(choiceOf(mixed, 3, "bkl"), ["bkl", undefined]);
});

Deno.test("the threshold follows the scale of the weights, and lies in the gap", () => {
  for (const scale of [1e-9, 0.37, 1000]) {
    const scaled = polynomial([...mixed.terms()].map(([sites, weight]) => [sites, scale * weight]));
    assert.equal(createChain(scaled, { beta: 3 / scale }).split.sparseTerms, 1.5 * size);
  }
});

Deno.test("auto splits where the weak part is wide but fills no matrix", () => {
  const weak = [...regularGraph({ size: 2000, degree: 60, seed: 2 }).terms()];
  const model = polynomial([
    ...regularGraph({ size: 2000, degree: 3, seed: 1 }).terms(),
    ...weak.map(([sites, weight]) => [sites, 0.01 * weight]),
  ]);
  assert.deepEqual(choiceOf(model, 3), ["rrr", 0.5]);
});

Deno.test("auto stays with Metropolis where no sparse part dominates", () => {
  const length = 20, pairs = [...sherringtonKirkpatrick({ size }).terms()].map(([sites]) => sites);
  const place = (
    i,
  ) => [i % length + Math.sin(7 * i) / 4, Math.floor(i / length) + Math.sin(i * i) / 4];
  const distance = ([i, j]) => Math.hypot(...place(i).map((x, axis) => x - place(j)[axis]));
  const atoms = polynomial([
    ...pairs.map((sites) => [sites, (1.3 / distance(sites)) ** 6]),
    ...mixed.labels.map((site) => [[site], -1]),
  ], { vartype: "binary" });
  const cases = [
    ["a dipolar film", dipolarFilm({ length }), [1, 2.5]],
    ["van der Waals atoms", atoms, [5, 20]],
    ["SK", sherringtonKirkpatrick({ size, couplings: "gaussian" }), [3]],
    ["a strong dense part", sparsePlusDense({ size, strength: 1, seed: 1 }), [3]],
  ];
  for (const [name, model, betas] of cases) {
    for (const beta of betas) {
      assert.deepEqual(choiceOf(model, beta), ["metropolis", undefined], `${name} at ${beta}`);
    }
  }
  // These couplings are weak in a random state, but add up once the spins are ordered.
  const ordered = polynomial([
    ...regularGraph({ size, degree: 3, seed: 1 }).terms(),
    ...pairs.map((sites) => [sites, -2 / size]),
  ]);
  assert.equal(createChain(ordered, { beta: 3 }).split, undefined);
});
