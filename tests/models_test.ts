import fc from "fast-check";
import { stream } from "../lib/base/random.ts";
import { clauseModel } from "../lib/models/clauses.ts";
import { roundCouplings } from "../experiments/paper/rounding.ts";
import { structureOf } from "../lib/models/structure.ts";
import {
  checkModel,
  lattice,
  perceptron,
  polynomial,
  potts,
  pSpin,
  quantum,
  randomSat,
  regularGraph,
  robust,
  sherringtonKirkpatrick,
} from "../mod.ts";
import { allStates, models, PROPERTY } from "./support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "./support/assert.ts";

function assertRegular(model, { degree, order }) {
  const degrees = new Array(model.size).fill(0), terms = [...model.terms()];
  for (const [sites] of terms) {
    assert.equal(new Set(sites).size, order);
    for (const site of sites) degrees[site]++;
  }
  assert.deepEqual(new Set(degrees), new Set([degree]));
  assert.equal(new Set(terms.map(([sites]) => sites.join())).size, terms.length);
}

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

Deno.test("regular graphs of any degree are simple and regular", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.nat(), fc.nat(), (size, draw, seed) => {
      const degree = draw % size;
      fc.pre(size * degree % 2 === 0);
      assertRegular(regularGraph({ size, degree, seed }), { degree, order: 2 });
    }),
    PROPERTY,
  );
  assertRegular(regularGraph({ size: 500, degree: 100 }), { degree: 100, order: 2 });
});

Deno.test("p-spin models and lattices are regular", () => {
  for (const order of [3, 4, 5]) {
    assertRegular(pSpin({ size: 60, order, degree: 4 }), { degree: 4, order });
  }
  for (const dimension of [1, 2, 3, 4]) {
    assertRegular(lattice({ length: 3, dimension }), { degree: 2 * dimension, order: 2 });
  }
});

Deno.test("couplings have the stated distributions, and follow the seed", () => {
  const weights = (couplings, seed) =>
    [...sherringtonKirkpatrick({ size: 100, couplings, seed }).terms()].map(([, w]) => w);
  assert.deepEqual(new Set(weights("binary")), new Set([0.1, -0.1]));
  assert.deepEqual(new Set(weights("ferromagnetic")), new Set([-0.01]));
  const squares = weights("gaussian").reduce((sum, w) => sum + 100 * w * w, 0);
  assertAgrees({ mean: squares / 4950, error: Math.sqrt(2 / 4950) }, 1);
  assert.deepEqual(weights("binary", 3), weights("binary", 3));
  assert.notDeepEqual(weights("binary", 3), weights("binary", 4));
});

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

Deno.test("structure is read off the weights, wherever they came from", () => {
  assert.ok(structureOf(polynomial(sherringtonKirkpatrick({ size: 50 }).terms())).signsOnly);
  assertClose(structureOf(polynomial([[[0, 1], 0.6], [[1, 2], -1], [[0], 1.5]])).unit, 0.1, 1e-15);
  assert.equal(structureOf(regularGraph({ size: 20, degree: 3, couplings: "gaussian" })).unit, 0);
});

Deno.test("streams with different names are unrelated", () => {
  const a = stream(0, "a"), b = stream(0, "b"), count = 1e5;
  let product = 0;
  for (let k = 0; k < count; k++) product += a.normal() * b.normal();
  assertAgrees({ mean: product / count, error: 1 / Math.sqrt(count) }, 0);
  assert.equal(stream({ x: 1, y: 2 }).bits(), stream({ y: 2, x: 1 }).bits());
});

Deno.test("the checker passes sound models and names each kind of fault", async () => {
  const sound = perceptron({ size: 12, patterns: 9 });
  const graph = regularGraph({ size: 12, degree: 3, couplings: "gaussian" });
  checkModel(sound);
  checkModel(roundCouplings(graph, 0.5));
  const offAtSeven = (spins, site) => sound.flipCost(spins, site) + Number(site === 7);
  await assertRefuses(
    () => checkModel({ ...sound, flipCost: offAtSeven }),
    /flipCost gives .* site 7/,
  );
  const stale = (spins) => ({ ...sound.track(spins), flipped() {} });
  await assertRefuses(() => checkModel({ ...sound, track: stale }), /track gives/);
  await assertRefuses(
    () => checkModel({ ...sound, neighbors: () => [] }),
    /neighbors of site \d+ lacks/,
  );
  await assertRefuses(
    () => checkModel({ ...sound, split: { sparse: graph, dense: sound } }),
    /do not add up/,
  );
});

Deno.test("bad models are refused with the cause", async () => {
  const base = polynomial([[[0, 1], 1]]);
  await assertRefuses(
    () => regularGraph({ size: 5, degree: 3 }),
    /must be even: size is 5, degree is 3/,
  );
  await assertRefuses(() => regularGraph({ size: 4, degree: 4 }), /at most 3/);
  await assertRefuses(() => regularGraph({ size: 4, degre: 2 }), /"degre" is unknown/);
  await assertRefuses(() => sherringtonKirkpatrick({ size: 1e6 }), /at most \d+ terms/);
  await assertRefuses(() => lattice({ length: 1000, dimension: 9 }), /at most/);
  await assertRefuses(() => polynomial([[[0], NaN]]), /finite weight/);
  await assertRefuses(() => polynomial([[[2], 1]], { size: 2 }), /below 2/);
  await assertRefuses(() => polynomial([], { labels: [4, "4"] }), /Two variables/);
  await assertRefuses(() => potts({ size: 2, states: 3, fields: [[0, 3, 1]] }), /state below 3/);
  await assertRefuses(
    () => quantum(base, { transverseField: -1, replicas: 4 }),
    /transverseField is -1/,
  );
  await assertRefuses(() => quantum(base, { transverseField: 0, replicas: 4 }), /classical model/);
  await assertRefuses(() => quantum(base, { transverseField: 1, replicas: 1 }), /at least 2/);
  await assertRefuses(() => robust(base, { gamma: 1, replicas: 0 }), /replicas is 0/);
  await assertRefuses(() => robust(Promise.resolve(base), { gamma: 1, replicas: 2 }), /await/);
});
