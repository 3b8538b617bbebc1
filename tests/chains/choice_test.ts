import fc from "fast-check";
import { sparsePlusDense } from "../../experiments/paper/long_range_models.ts";
import {
  createChain,
  perceptron,
  polynomial,
  potts,
  pSpin,
  quantum,
  relax,
  restoreChain,
  robust,
  sample,
} from "../../mod.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { fixture } from "../support/exact_cases.ts";
import { testInFolder } from "../support/command.ts";

const model = sparsePlusDense({ size: 100, strength: 0.1, seed: 1 });
const SPLIT = { threshold: 0.5, sparseTerms: 150, denseTerms: 4800 };
const short = { beta: 2.5, sweeps: 40, burnIn: 10, chains: 2, seed: 1, jobs: 1 };

Deno.test("a split selects RRR, is reported, and is the same on threads", async () => {
  const [one, two] = await Promise.all(
    [1, 2].map((jobs) => sample(model, { ...short, beta: 1, split: 0.5, jobs })),
  );
  assert.deepEqual([one.sampler, one.split], ["rrr", SPLIT]);
  assert.deepEqual(two.energy, one.energy);
  assert.match(String(one), /Split at 0\.5: 150 terms propose/);
  const whole = await sample(model, { ...short, split: 0 });
  assert.deepEqual([whole.sampler, "split" in whole], ["rrr", false]);
  const accepted = (split) => relax(model, { beta: 1, split, steps: 4000, seed: 1 }).at(-1);
  assert.ok(accepted(100).acceptance < 0.2 && accepted(0.5).acceptance > 0.8);
});

Deno.test("the terms of a split are counted in spins", () => {
  // In spins, this has two couplings, of 1 and 1/4, and three fields.
  const qubo = polynomial([[[0, 1], 4], [[1, 2], 1]], { vartype: "binary" });
  assert.deepEqual(createChain(qubo, { beta: 1, split: 1 }).split, {
    threshold: 1,
    sparseTerms: 4,
    denseTerms: 1,
  });
});

Deno.test("a split chain that is tuned and saved continues exactly", () => {
  const step = fc.record({ attempts: fc.nat(3000), beta: fc.constantFrom(0, 0.5, 3, 30, 1e6) });
  const threshold = fc.constantFrom(0.01, 0.5, 9);
  const property = fc.property(threshold, fc.array(step, { maxLength: 4 }), (split, steps) => {
    const chain = createChain(model, { beta: 1, split, seed: 1 });
    for (const { attempts, beta } of steps) {
      chain.tune({ beta });
      chain.advance(attempts);
    }
    const restored = restoreChain(model, chain.save());
    for (const each of [chain, restored]) each.advance(1000);
    assert.deepEqual([restored.spins, restored.split], [chain.spins, chain.split]);
    assertClose(chain.energy, model.energy(chain.spins), 1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

testInFolder("a checkpoint keeps its split, and refuses another", async (folder) => {
  const checkpoint = `${folder}/run.json`, { sweeps } = short;
  await sample(model, { ...short, split: 0.01, checkpoint });
  await assertRefuses(
    () => sample(model, { ...short, split: 0.5, checkpoint }),
    /run with split 0\.01, not 0\.5/,
  );
  const continued = await sample(model, { ...short, checkpoint });
  const inOneGo = await sample(model, { ...short, split: 0.01, sweeps: 2 * sweeps });
  assert.deepEqual([continued.split, continued.energy], [inOneGo.split, inOneGo.energy]);
});

testInFolder(
  "what a release stored continues unsplit, where rrr would now split",
  async (folder) => {
    assert.deepEqual(createChain(model, { beta: 2.5, sampler: "rrr" }).split, SPLIT);
    const read = (name) => Deno.readTextFileSync(fixture(`v2/unsplit-${name}.json`));
    const released = JSON.parse(read("continued")), checkpoint = `${folder}/run.json`;
    const chain = restoreChain(model, read("chain"));
    chain.advance(5000);
    assert.deepEqual([chain.split, chain.moves], [undefined, released.moves]);
    Deno.writeTextFileSync(checkpoint, read("checkpoint"));
    const result = await sample(model, { ...short, sampler: "rrr", checkpoint });
    assert.equal(result.split, undefined);
    assertClose(result.energy.mean, released.energy, 1e-9);
  },
);

Deno.test("a split that cannot apply is refused, with the reason", async () => {
  const cases = [
    [model, { sampler: "metropolis" }, /only rrr splits the energy: sampler is metropolis/],
    [model, { split: -1 }, /split must be a finite number of at least 0/],
    [quantum(model, { transverseField: 1, replicas: 4 }), {}, /split .* this is an ensemble/],
    [robust(model, { gamma: 1, replicas: 3 }), {}, /split .* this is an ensemble/],
    [quantum(model, { transverseField: 1 }), {}, /split .* this is a quantum model/],
    [pSpin({ size: 6, order: 3, degree: 2 }), {}, /split .* terms of higher order/],
    [perceptron({ size: 5, patterns: 3 }), {}, /split as that needs a classical polynomial/],
    [potts({ size: 2, states: 3, couplings: [[0, 1, 1]] }), {}, /split .* a Potts model/],
  ];
  for (const [system, more, reason] of cases) {
    const options = { beta: 1, split: 0.5, ...more };
    await assertRefuses(() => sample(system, options), reason);
    await assertRefuses(() => createChain(system, options), reason);
    await assertRefuses(() => relax(system, { ...options, steps: 10 }), reason);
  }
  await assertRefuses(
    () => sample(model, { beta: 1, split: 0.5, sampler: "tempering" }),
    /sampler is tempering/,
  );
});
