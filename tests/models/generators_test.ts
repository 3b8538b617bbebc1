import fc from "fast-check";
import {
  lattice,
  polynomial,
  potts,
  pSpin,
  quantum,
  regularGraph,
  robust,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { PROPERTY } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertRefuses } from "../support/assert.ts";

function assertRegular(model, { degree, order }) {
  const degrees = new Array(model.size).fill(0), terms = [...model.terms()];
  for (const [sites] of terms) {
    assert.equal(new Set(sites).size, order);
    for (const site of sites) degrees[site]++;
  }
  assert.deepEqual(new Set(degrees), new Set([degree]));
  assert.equal(new Set(terms.map(([sites]) => sites.join())).size, terms.length);
}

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
