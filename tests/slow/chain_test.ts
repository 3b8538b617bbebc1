import fc from "fast-check";
import { seal } from "../../lib/base/sealed.ts";
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { kindOf } from "../../lib/systems/system.ts";
import {
  createChain,
  perceptron,
  potts,
  quantum,
  regularGraph,
  restoreChain,
  robust,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { measureInBatches } from "../support/batches.ts";
import { EXACT_CASES, fixture } from "../support/exact_cases.ts";

const systems = fc.tuple(
  models({ order: 3, tame: true }),
  fc.nat(2),
  fc.integer({ min: 2, max: 5 }),
).map(([model, kind, replicas]) =>
  [
    model,
    quantum(model, { transverseField: 0.8, replicas }),
    robust(model, { gamma: 1, replicas }),
  ][kind]
);
const setupsOf = (samplers) =>
  fc.record({
    sampler: fc.constantFrom(...samplers),
    beta: fc.constantFrom(0.1, 1, 5),
    seed: fc.nat(),
  });
const setups = setupsOf(LOCAL_SAMPLERS);
const continuous = models({ order: 2, tame: true }).map((model) =>
  quantum(model, { transverseField: 0.8 })
);
const runs = fc.oneof(
  { arbitrary: fc.tuple(systems, setups), weight: 3 },
  { arbitrary: fc.tuple(continuous, setupsOf(["heat-bath", "cluster"])), weight: 1 },
  { arbitrary: fc.tuple(models({ order: 2, tame: true }), setupsOf(["cluster"])), weight: 1 },
);
const stateOf = ({ spins, attempts, moves, energy }) => ({ spins, attempts, moves, energy });

Deno.test("how a run is cut into calls changes nothing", () => {
  fc.assert(
    fc.property(runs, fc.array(fc.nat(700)), ([system, setup], pieces) => {
      const whole = createChain(system, setup), cut = createChain(system, setup);
      whole.advance(pieces.reduce((a, b) => a + b, 0));
      for (const piece of pieces) cut.advance(piece);
      assert.deepEqual(stateOf(cut), stateOf(whole));
    }),
    PROPERTY,
  );
});

Deno.test("the running energy is the state's energy", () => {
  fc.assert(
    fc.property(models({ order: 3, tame: true }), setups, (model, setup) => {
      const chain = createChain(model, setup);
      chain.advance(3000);
      assertClose(chain.energy, model.energy(chain.spins), 1e-9);
    }),
    PROPERTY,
  );
});

Deno.test("a restored chain continues exactly, also after changes of temperature", () => {
  fc.assert(
    fc.property(
      runs,
      fc.array(fc.nat(500), { maxLength: 4 }),
      ([system, setup], pieces) => {
        const original = createChain(system, setup);
        for (const piece of pieces) {
          original.tune({ beta: 0.2 + piece / 200 });
          original.advance(piece);
        }
        const restored = restoreChain(system, original.save());
        for (const chain of [original, restored]) chain.advance(1000);
        assert.deepEqual(stateOf(restored), stateOf(original));
      },
    ),
    PROPERTY,
  );
});

Deno.test("cutting and restoring are exact across epochs, on kernels and readable samplers", () => {
  const couplings = [[0, 1, 1], [1, 2, -1]];
  const cases = [
    [regularGraph({ size: 30, degree: 3, couplings: "gaussian" }), 2e6],
    [{ ...perceptron({ size: 7, patterns: 5 }) }, 1e5],
    [perceptron({ size: 6, patterns: 5 }), 1e6],
    [potts({ size: 3, states: 3, couplings }), 1e6],
  ];
  for (const [system, attempts] of cases) {
    for (const sampler of LOCAL_SAMPLERS.slice(0, 4)) {
      const setup = { sampler, beta: 0.3, seed: 5 };
      const whole = createChain(system, setup);
      const first = createChain(system, setup);
      whole.advance(2 * attempts + 1);
      first.advance(attempts + 1);
      const second = restoreChain(system, first.save());
      second.advance(attempts);
      assert.ok(JSON.parse(second.save()).content.chain.epoch.number > 1);
      assert.deepEqual(stateOf(second), stateOf(whole), sampler);
    }
  }
});

Deno.test("a tuned chain samples the new conditions", () => {
  for (
    const { system, beta, transverseField, gamma, energy, title } of EXACT_CASES.filter((
      { file },
    ) => file.startsWith("sk"))
  ) {
    const start = system.kind
      ? { ...system, ...transverseField ? { transverseField: 5 } : { gamma: 0.1 } }
      : system;
    for (const sampler of LOCAL_SAMPLERS) {
      const chain = createChain(start, { sampler, beta: 3, seed: 1 });
      chain.advance(100);
      chain.tune({ beta, ...transverseField && { transverseField }, ...gamma && { gamma } });
      assertAgrees(
        measureInBatches(chain, { samples: 200, gap: 100 }).energy,
        energy,
        `${sampler} on ${title}`,
      );
    }
  }
});

Deno.test("a saved chain from a release with other streams resumes from its state", () => {
  const model = regularGraph({ size: 50, degree: 3 });
  const chain = createChain(model, { beta: 1, seed: 1 });
  chain.advance(5000);
  const { format, version, content } = JSON.parse(chain.save());
  const restored = restoreChain(model, seal({ format, version }, { ...content, seed: 2 }));
  assert.deepEqual(stateOf(restored), stateOf(chain));
});

Deno.test("a version 1 chain opens", () => {
  const model = sherringtonKirkpatrick({ size: 20, seed: 1 });
  const chain = restoreChain(model, Deno.readTextFileSync(fixture("v1/chain.json")));
  assert.deepEqual([chain.sampler, chain.attempts], ["rrr", 1234]);
  assertClose(chain.energy, model.energy(chain.spins), 1e-12);
});

Deno.test("auto follows the model and the temperature", () => {
  const graph = regularGraph({ size: 1000, degree: 3 }), sk = sherringtonKirkpatrick({ size: 200 });
  assert.equal(kindOf(graph).chooseSampler(0.3), "metropolis");
  assert.equal(kindOf(graph).chooseSampler(3), "bkl");
  assert.equal(kindOf(sk).chooseSampler(2), "metropolis");
  assert.equal(
    kindOf(quantum(sk, { transverseField: 1, replicas: 8 })).chooseSampler(2),
    "heat-bath",
  );
});

Deno.test("bad use of a chain is refused", async () => {
  const model = regularGraph({ size: 10, degree: 3 }), chain = createChain(model, { beta: 1 });
  for (const beta of [-1, NaN, Infinity, "1"]) {
    await assertRefuses(() => createChain(model, { beta }), /beta must be/);
  }
  await assertRefuses(
    () => createChain(robust(model, { gamma: 1, replicas: 2 }), { beta: 0 }),
    /beta is 0/,
  );
  await assertRefuses(() => createChain(model, { beta: 1, initial: [1, 1] }), /10 values/);
  await assertRefuses(() => chain.advance(1.5), /whole number/);
  await assertRefuses(() => chain.tune({ gamma: 1 }), /"gamma" is unknown/);
  await assertRefuses(
    () => restoreChain(regularGraph({ size: 10, degree: 3, seed: 1 }), chain.save()),
    /another model/,
  );
  await assertRefuses(() => restoreChain(model, chain.save().slice(0, 50)), /cut short/);
  await assertRefuses(
    () => restoreChain(model, chain.save().replace('"version":2', '"version":3')),
    /version 3/,
  );
  await assertRefuses(
    () => restoreChain(model, chain.save().replace('"attempts":0', '"attempts":1')),
    /damaged/,
  );
});
