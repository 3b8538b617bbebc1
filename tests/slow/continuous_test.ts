import { join } from "node:path";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { trotterErrorOfSpin } from "../../lib/models/trotter.ts";
import {
  createChain,
  exact,
  lattice,
  perceptron,
  polynomial,
  pSpin,
  quantum,
  regularGraph,
  restoreChain,
  sample,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { measureInBatches } from "../support/batches.ts";
import { testInFolder } from "../support/command.ts";
import { EXACT_CASES, exactModel } from "../support/exact_cases.ts";
import { check, LINE_CASES, testAgainst } from "../support/sampler_table.ts";

const MOVES = ["heat-bath", "cluster"];
const pair = polynomial([[[0, 1], 1]]), triangle = exactModel("triangle-fields.coo");
const magnet = (length, dimension) => lattice({ length, dimension, couplings: "ferromagnetic" });
const inField = (model, transverseField, replicas) => quantum(model, { transverseField, replicas });

for (const sampler of MOVES) {
  for (const readable of [true, false]) testAgainst(LINE_CASES, { sampler, readable });
}

Deno.test("a wrong sampler fails the table: slices in place of continuous time", () => {
  const row = LINE_CASES.find(({ title }) => title.startsWith("a pair, β = 8"));
  const setup = { sampler: "heat-bath", beta: 8, name: 0 };
  assert.throws(
    () => check(new MarkovChain(kindOf(inField(pair, 1, 32)), setup), row, setup),
    /energy of/,
  );
});

Deno.test("diagonalisation gives the reference values", () => {
  for (const { system, beta, transverseField, energyAtInfiniteReplicas } of EXACT_CASES) {
    if (!transverseField || system.base.size > 8) continue;
    assertClose(
      exact(inField(system.base, transverseField), { beta }).energy,
      energyAtInfiniteReplicas,
      1e-9,
    );
  }
  const square = exact(inField(magnet(3, 2), 3), { beta: 2 });
  assertClose(square.energy / 9, -3.236755, 1e-6);
  assertClose(square.susceptibility, 4.297520, 1e-6);
  const spin = exact(inField(polynomial([[[0], 1]], { offset: 1e6 }), 1), { beta: 1 });
  assertClose(spin.logZ + 1e6, Math.log(2 * Math.cosh(Math.SQRT2)), 1e-9);
  assertClose(spin.quantumGroundEnergy, 1e6 - Math.SQRT2, 1e-9);
  assertClose(spin.transverseMagnetization, Math.tanh(Math.SQRT2) / Math.SQRT2, 1e-12);
  assertClose(spin.magnetization, -spin.transverseMagnetization, 1e-12);
});

Deno.test("the quantum ground energy is the same with slices, and named apart from the classical", () => {
  const result = exact(inField(pair, 1, 8), { beta: 8 });
  assertClose(result.quantumGroundEnergy, -Math.sqrt(5), 1e-12);
  assert.equal(result.groundEnergy, -1);
  assert.match(String(result), /lowest classical energy.* -1\n/);
  const models = [polynomial([]), triangle, pSpin({ size: 6, order: 3, degree: 2 }), magnet(7, 1)];
  for (const model of models) {
    for (const field of [1e-4, 0.3, 50]) {
      const [sliced, whole] = [2, undefined].map((replicas) =>
        exact(inField(model, field, replicas), { beta: 1 }).quantumGroundEnergy
      );
      assertClose(sliced, whole, 1e-10);
    }
  }
});

/** ⟨H⟩ of a ring, from its free fermions. Their two boundary conditions each keep one parity. */
function ringEnergy(size, field, beta) {
  const logZ = (beta) => {
    const terms = [[0.5, Math.cosh, 1], [0.5, Math.sinh, 1], [0, Math.cosh, 1], [0, Math.sinh, -1]]
      .map(([shift, part, sign]) => {
        let log = 0;
        for (let mode = 0; mode < size; mode++) {
          const k = 2 * Math.PI * (mode + shift) / size;
          const level = k === 0 ? field - 1 : Math.hypot(field - Math.cos(k), Math.sin(k));
          log += Math.log(Math.abs(2 * part(beta * level)));
          sign *= Math.sign(part(beta * level));
        }
        return { log, sign };
      });
    const peak = terms[0].log;
    return peak +
      Math.log(terms.reduce((sum, { log, sign }) => sum + sign * Math.exp(log - peak), 0));
  };
  return (logZ(beta - 1e-4) - logZ(beta + 1e-4)) / 2e-4;
}

Deno.test("both moves give the free fermions' energy on a ring of 256", () => {
  for (const field of [0.6, 1, 1.5]) {
    assertClose(
      ringEnergy(6, field, 2),
      exact(inField(magnet(6, 1), field), { beta: 2 }).energy,
      1e-6,
    );
  }
  const cases = [["cluster", 1, 16], ["cluster", 0.6, 4], ["heat-bath", 1, 2], [
    "heat-bath",
    1.5,
    8,
  ]];
  for (const [sampler, field, beta] of cases) {
    for (const readable of [false, true]) {
      const chain = new MarkovChain(kindOf(inField(magnet(256, 1), field)), {
        sampler,
        readable,
        beta,
        name: 1,
      });
      chain.advance(50 * 256);
      const { energy } = measureInBatches(chain, { samples: readable ? 5 : 40, gap: 256 });
      assertAgrees(energy, ringEnergy(256, field, beta), `${sampler} at Γ = ${field}`);
    }
  }
});

Deno.test("sample gives every observable, also where kinks are too rare to be seen", async () => {
  const cases = [[triangle, 1.5, 1], [magnet(2, 2), 3, 2], [triangle, 0.01, 1], [
    polynomial([[[0], 1]]),
    1e-4,
    30,
  ]];
  for (const [model, field, beta] of cases) {
    const system = inField(model, field), expected = exact(system, { beta });
    for (const sampler of MOVES) {
      const result = await sample(system, { beta, sampler, seed: 1, sweeps: 4000, jobs: 1 });
      const keys = [
        "energy",
        "transverseMagnetization",
        ...beta < 30 ? ["magnetization", "susceptibility"] : [],
      ];
      for (const key of keys) assertAgrees(result[key], expected[key], `${key} by ${sampler}`);
      assert.deepEqual([result.converged, result.warnings], [beta < 30, []]);
    }
  }
  const none = await sample(inField(polynomial([], { offset: 2 }), 1), { beta: 1, sweeps: 10 });
  assert.deepEqual([none.energy.mean, none.transverseMagnetization.mean], [2, 0]);
});

Deno.test("auto takes clusters for sparse models that are not weakly coupled", () => {
  const choice = (model, field) => createChain(inField(model, field), { beta: 2 }).sampler;
  assert.equal(choice(magnet(8, 2), 3), "cluster");
  assert.equal(choice(regularGraph({ size: 50, degree: 3 }), 1), "cluster");
  assert.equal(choice(magnet(8, 2), 30), "heat-bath");
  assert.equal(choice(sherringtonKirkpatrick({ size: 32 }), 0.3), "heat-bath");
});

Deno.test("a chain is tuned, and restored across epochs with all its kinks", () => {
  for (const model of [triangle, magnet(9, 1)]) {
    for (const sampler of MOVES) {
      const chain = createChain(inField(model, 40), { beta: 5, sampler, seed: 1 });
      chain.advance(100);
      chain.tune({ beta: 1, transverseField: 1.5 });
      chain.advance(40_001);
      const saved = chain.save(), copy = restoreChain(inField(model, 40), saved);
      assert.ok(JSON.parse(saved).content.chain.epoch.number > 1);
      const [own, copied] = [chain, copy].map((each) =>
        measureInBatches(each, { samples: 100, gap: 20 })
      );
      assert.deepEqual(copied, own);
      assertAgrees(own.energy, exact(inField(model, 1.5), { beta: 1 }).energy);
    }
  }
});

testInFolder(
  "a checkpoint continues world lines as if in one go, on any threads",
  async (folder) => {
    const system = inField(magnet(6, 2), 3), checkpoint = join(folder, "run.json");
    const options = { beta: 2, seed: 1, burnIn: 100 };
    await sample(system, { ...options, sweeps: 700, checkpoint });
    const continued = await sample(system, { ...options, sweeps: 500, checkpoint });
    const whole = await sample(system, { ...options, sweeps: 1200, jobs: 1 });
    assert.deepEqual({ ...continued, seconds: 0 }, { ...whole, seconds: 0 });
    await assertRefuses(
      () => sample(inField(system.base, 3, 8), { ...options, checkpoint }),
      /another model/,
    );
  },
);

Deno.test("slices warn of a Trotter error above the precision shown, and only then", async () => {
  const sliced = exact(inField(pair, 1, 8), { beta: 8 });
  assertClose(sliced.energy, -2.7304, 1e-4);
  assert.match(sliced.warnings.join(), /Trotter error.* -0\.5.*Leave out --replicas/);
  assert.deepEqual(exact(inField(polynomial([], { size: 2 }), 1, 8), { beta: 8 }).warnings, []);
  const sampled = (model, replicas) =>
    sample(inField(model, 1, replicas), { beta: 8, seed: 1, sweeps: 2000, jobs: 1 });
  const few = await sampled(pair, 8);
  assert.deepEqual([few.converged, few.warnings], [true, sliced.warnings]);
  assert.deepEqual((await sampled(pair, 256)).warnings, []);
  assert.match(
    (await sampled(pSpin({ size: 6, order: 3, degree: 2 }), 8)).warnings.join(),
    /Trotter.*doubled/,
  );
});

Deno.test("the estimate of the Trotter error is exact for one spin, and near for more", () => {
  const errorOf = (model, field, replicas, beta) => {
    const [sliced, whole] = [replicas, undefined].map((count) =>
      exact(inField(model, field, count), { beta })
    );
    return [sliced.energy - whole.energy, Number(sliced.warnings[0].match(/about (\S+),/)[1])];
  };
  const [single] = errorOf(polynomial([[[0], 0.7]]), 2, 3, 5);
  assertClose(
    trotterErrorOfSpin({ transverseField: 2, replicas: 3 }, { beta: 5, cost: 1.4 }),
    single,
    1e-12,
  );
  for (const model of [pair, triangle, magnet(6, 1), sherringtonKirkpatrick({ size: 6 })]) {
    for (const [field, replicas, beta] of [[0.3, 16, 2], [1, 8, 8], [3, 64, 1]]) {
      const [truth, estimate] = errorOf(model, field, replicas, beta);
      assertClose(estimate / truth, 1, 0.35);
    }
  }
});

Deno.test("what continuous time cannot do is refused, with what can", async () => {
  for (
    const model of [pSpin({ size: 6, order: 3, degree: 2 }), perceptron({ size: 5, patterns: 3 })]
  ) {
    for (const sampler of ["auto", "cluster", "tempering"]) {
      await assertRefuses(() => sample(inField(model, 1), { beta: 1, sampler }), /--replicas/);
    }
  }
  const system = inField(pair, 1);
  await assertRefuses(
    () => sample(system, { beta: 1, sampler: "rrr" }),
    /use heat-bath or cluster/,
  );
  await assertRefuses(() => sample(system, { beta: 1, sampler: "tempering" }), /tempering/);
  await assertRefuses(
    () => sample(inField(pair, 1, 4), { beta: 1, sampler: "cluster" }),
    /cluster on an ensemble/,
  );
  await assertRefuses(() => sample(system, { beta: 0 }), /β is 0/);
  await assertRefuses(() => sample(system, { beta: 1e9 }), /memory.*kinks.*2000000000/);
  await assertRefuses(() => exact(inField(magnet(4, 2), 1), { beta: 1 }), /11 spins.*16/);
  const chain = createChain(system, { beta: 1 });
  await assertRefuses(() => chain.tune({ transverseField: 1e12 }), /memory/);
  chain.advance(100);
});
