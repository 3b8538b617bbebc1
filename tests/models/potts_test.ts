import { stream } from "../../lib/base/random.ts";
import { pottsValues } from "../../lib/models/values.ts";
import {
  createChain,
  exact,
  lattice,
  parseModel,
  perceptron,
  polynomial,
  potts,
  pSpin,
  randomSat,
} from "../../mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { criticalBeta, pottsMagnet } from "../support/potts_cases.ts";

Deno.test("the 3 × 3 ferromagnet has the transfer matrix's energy at the transition", () => {
  assertClose(exact(pottsMagnet(3, 3), { beta: criticalBeta(3) }).energy / 9, -1.7421, 5e-5);
});

Deno.test("two states at twice the β are the Ising model, and an offset is kept", () => {
  const terms = [...lattice({ length: 3, dimension: 2, couplings: "gaussian" }).terms()];
  const total = terms.reduce((sum, [, weight]) => sum + weight, 0);
  const ising = exact(polynomial(terms), { beta: 0.4 });
  for (const vartype of ["spin", "binary"]) {
    const model = potts(polynomial(terms, { offset: 1e6, vartype }), { states: 2 });
    const { energy, specificHeat, magnetization } = exact(model, { beta: 0.8 });
    assertClose(energy, 1e6 + (ising.energy + total) / 2, 1e-8);
    assertClose(specificHeat, ising.specificHeat, 1e-10);
    assertClose(magnetization, ising.absoluteMagnetization, 1e-12);
  }
});

Deno.test("a model of pairs keeps its labels, and lists its couplings", () => {
  const model = potts(parseModel("a b\nb c\n", { maxCut: true }), { states: 4 });
  assert.deepEqual(model.couplings, [[0, 1, 1], [1, 2, 1]]);
  const chain = createChain(model, { beta: 1, initial: { c: 3, a: 0, b: 3 } });
  assert.deepEqual([[...chain.spins], chain.energy], [[0, 3, 3], 1]);
});

Deno.test("a copy of a model made from lists is the same model", () => {
  const model = potts({ size: 2, states: 3, couplings: [[0, 1, -1]], fields: [[0, 1, 2]] });
  const copy = JSON.parse(JSON.stringify(model));
  assert.equal(exact(copy, { beta: 1 }).logZ, exact(model, { beta: 1 }).logZ);
});

Deno.test("what cannot be a Potts model is refused, with the cause", async () => {
  const pair = polynomial([[[0, 1], 1]]), states = 3, lists = { size: 2, states };
  const field = polynomial([[[0, 1], 1], [[1], 2]], { labels: ["a", "b"] });
  for (
    const [given, pattern] of [
      [[field, { states }], /states needs a model of pairs: .* a field, on variable "b"/],
      [[pSpin({ size: 6, order: 3, degree: 2 }), { states }], /a term of 3 variables/],
      [[randomSat({ size: 5, clauses: 4, order: 2 }), { states }], /clauses/],
      [[perceptron({ size: 3, patterns: 2 }), { states }], /needs a model of pairs/],
      [[pair], /states is missing/],
      [[pair, { states: 1 }], /from 2 to 127/],
      [[pair, { states: 128 }], /from 2 to 127/],
      [[pair, { states, fields: [] }], /"fields" is unknown/],
      [[lists, { states: 4 }], /second argument/],
      [[polynomial([], { size: 2 ** 22 }), { states: 65 }], /variables × states/],
      [[{ size: 2 ** 24, states: 17 }], /variables × states/],
      [[{ ...lists, couplings: [[0, 1, 1e101]] }], /A weight must be within/],
      [[{ ...lists, couplings: [[0, 0, 1e101]] }], /A weight must be within/],
      [[{ ...lists, fields: [[0, 1, 8e99], [0, 1, 8e99]] }], /A weight must be within/],
    ]
  ) await assertRefuses(() => potts(...given), pattern);
  const large = potts({ size: 2 ** 18, states: 66 });
  await assertRefuses(() => createChain(large, { beta: 1, sampler: "bkl" }), /use metropolis/);
});

Deno.test("a random image is any relabelling equally often, and aligning undoes it", () => {
  const values = pottsValues(3), state = Int8Array.of(0, 1, 2, 2), random = stream("images");
  const images = Array.from(
    { length: 6000 },
    () => values.images(state, () => random.uniform())[0],
  );
  const groups = [...Map.groupBy(images, String).values()];
  assert.equal(groups.length, 6);
  for (const group of groups) {
    assertClose(group.length, 1000, 5 * Math.sqrt(1000 * 5 / 6));
    assert.deepEqual(values.aligned(group[0], state), state);
  }
});

Deno.test("potts can be passed to map, which gives it an index too", () => {
  const models = [2, 3].map((states) => ({ size: 2, states })).map(potts);
  assert.deepEqual(models.map(({ states }) => states), [2, 3]);
});
