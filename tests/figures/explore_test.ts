// Pages as text. tests/integration/browser_test.ts opens them.
import { fromBase64 } from "../../lib/base/bytes.ts";
import { explore } from "../../lib/figures/mod.ts";
import {
  parseModel,
  perceptron,
  polynomial,
  potts,
  pSpin,
  quantum,
  randomSat,
  robust,
} from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { documentOf, HOSTILE, textsOf } from "../support/pages.ts";

const offerOf = (html) => JSON.parse(documentOf(html).getElementById("offer").textContent);

Deno.test("explore's page holds the model, and opens on its ensemble", () => {
  const model = polynomial([[[0, 1], 0.1], [[1], -3]], { vartype: "binary", labels: [HOSTILE, 7] });
  const { html } = explore(robust(model, { gamma: 2.5, replicas: 4 }), {
    beta: 0.123,
    title: HOSTILE,
    seed: 5,
  });
  const { own: { content, scenes }, chosen, seed } = offerOf(html),
    copy = parseModel(fromBase64(content));
  assert.deepEqual([[...copy.terms()], copy.labels, copy.vartype], [
    [...model.terms()],
    model.labels,
    "binary",
  ]);
  assert.deepEqual([scenes[chosen].values, seed], [{ beta: 0.123, gamma: 2.5, replicas: 4 }, 5]);
  assert.deepEqual(textsOf(documentOf(html), "h1, img"), [HOSTILE]);
  const long = randomSat({ size: 30, clauses: 9, order: 12 });
  assert.deepEqual(
    parseModel(fromBase64(offerOf(explore(long).html).own.content)).formula.clauses,
    long.formula.clauses,
  );
  const network = perceptron({ size: 40, patterns: 9 });
  assert.deepEqual(
    parseModel(fromBase64(offerOf(explore(network).html).own.content)).patterns,
    network.patterns,
  );
});

Deno.test("explore passes a split to the classical race alone", () => {
  const { scenes } = offerOf(explore(polynomial([[[0, 1], 1]]), { split: 0.5 }).html).own;
  assert.deepEqual(scenes.map(({ split }) => split), [0.5, undefined, undefined]);
});

Deno.test("explore refuses what a page cannot run", async () => {
  const cubic = pSpin({ size: 6, order: 3, degree: 1 });
  const refusals = [
    [{ ...perceptron({ size: 5, patterns: 2 }) }, {}, /only a polynomial/],
    [potts({ size: 2, states: 3, couplings: [[0, 1, 1]] }), {}, /only a polynomial/],
    [quantum(cubic, { transverseField: 1 }), {}, /fields and pairs/],
    [robust(cubic, { gamma: 1, replicas: 2 }), { beta: 0 }, /beta above 0/],
    [cubic, { split: 0.5 }, /split .* terms of higher order/],
    [cubic, { sweeps: 1 }, /"sweeps" is unknown/],
    [undefined, {}, /Cannot explore/],
  ];
  for (const [system, options, pattern] of refusals) {
    await assertRefuses(() => explore(system, options), pattern);
  }
});
