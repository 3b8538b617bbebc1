import fc from "fast-check";
import { structureOf } from "../../lib/models/structure.ts";
import { checkModel, polynomial, regularGraph, sherringtonKirkpatrick } from "../../mod.ts";
import { models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertClose } from "../support/assert.ts";

Deno.test("every polynomial's costs, cache and neighbours agree with its energy", () => {
  fc.assert(
    fc.property(models({ order: 4, tame: true }), (model) => checkModel(model, { flips: 40 })),
    PROPERTY,
  );
});

Deno.test("repeated terms add, and squares follow the kind of variable", () => {
  const terms = [[[1, 0], 1], [[0, 1], 2], [[2, 2], 5], [[0, 2], 1], [[2, 0], -1]];
  const spin = polynomial(terms), binary = polynomial(terms, { vartype: "binary" });
  assert.deepEqual([spin.offset, ...spin.terms()], [5, [[0, 1], 3]]);
  assert.deepEqual([binary.offset, ...binary.terms()], [0, [[0, 1], 3], [[2], 5]]);
  assert.equal(binary.energy(Int8Array.of(1, -1, 1)), 5);
});

Deno.test("structure is read off the weights, wherever they came from", () => {
  assert.ok(structureOf(polynomial(sherringtonKirkpatrick({ size: 50 }).terms())).signsOnly);
  assertClose(structureOf(polynomial([[[0, 1], 0.6], [[1, 2], -1], [[0], 1.5]])).unit, 0.1, 1e-15);
  assert.equal(structureOf(regularGraph({ size: 20, degree: 3, couplings: "gaussian" })).unit, 0);
});
