// Full-size models against closed forms, and the edges of the parameter range.
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import {
  createChain,
  exact,
  lattice,
  polynomial,
  quantum,
  regularGraph,
  robust,
  sherringtonKirkpatrick,
} from "../../mod.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import { measureInBatches } from "../support/batches.ts";
import { exactModel } from "../support/exact_cases.ts";

const CLASSICAL = ["metropolis", "bkl", "wtm", "rrr"];

function integrate(f, from, to, steps = 4000) {
  let sum = 0;
  for (let k = 0.5; k < steps; k++) sum += f(from + (to - from) * k / steps);
  return sum * (to - from) / steps;
}

function energyOf(system, { sampler, beta, gap, samples = 10 }) {
  const chain = createChain(system, { sampler, beta, seed: 1 });
  chain.advance(10 * gap * samples);
  return measureInBatches(chain, { samples, gap });
}

/** `allowance` bounds what the closed form leaves out: finite size, or finite slices. */
function assertPerSpin({ energy }, { size, expected, allowance = 0, label }) {
  assertClose(energy.mean / size, expected, 5 * energy.error / size + allowance, label);
}

for (const sampler of CLASSICAL) {
  Deno.test(`${sampler}: the regular graph's paramagnet has E/N = −(K/2) tanh β`, () => {
    for (const degree of [3, 4]) {
      const size = 10_000;
      const beta = 0.4;
      const measured = energyOf(regularGraph({ size, degree }), { sampler, beta, gap: size });
      // Each short loop, of which there are O(1), shifts the total by less than 1.
      assertPerSpin(measured, {
        size,
        expected: -degree / 2 * Math.tanh(beta),
        allowance: 3 / size,
      });
    }
  });

  Deno.test(`${sampler}: the square lattice has Onsager's energy`, () => {
    const beta = 0.35, k = 2 * Math.sinh(2 * beta) / Math.cosh(2 * beta) ** 2;
    const elliptic = integrate((angle) => (1 - (k * Math.sin(angle)) ** 2) ** -0.5, 0, Math.PI / 2);
    const expected = -(1 + 2 / Math.PI * (2 * Math.tanh(2 * beta) ** 2 - 1) * elliptic) /
      Math.tanh(2 * beta);
    const model = lattice({ length: 64, dimension: 2, couplings: "ferromagnetic" });
    assertPerSpin(energyOf(model, { sampler, beta, gap: 2 * 4096, samples: 20 }), {
      size: 4096,
      expected,
    });
  });
}

Deno.test("SK above its transition has E/N = −β/2", () => {
  const size = 1024, model = sherringtonKirkpatrick({ size });
  for (const sampler of ["metropolis", "heat-bath"]) {
    const measured = energyOf(model, { sampler, beta: 0.5, gap: size, samples: 60 });
    // Triangles add a random O(1) to the total.
    assertPerSpin(measured, { size, expected: -0.25, allowance: 2 / size, label: sampler });
  }
});

for (const sampler of LOCAL_SAMPLERS) {
  Deno.test(`${sampler}: the transverse-field chain has the free-fermion energy`, () => {
    const size = 128, beta = 1, field = 1, replicas = 32;
    const mode = (k) => Math.sqrt(1 + field ** 2 + 2 * field * Math.cos(k));
    const expected = -integrate((k) => mode(k) * Math.tanh(beta * mode(k)), 0, Math.PI) / Math.PI;
    const system = quantum(lattice({ length: size, dimension: 1, couplings: "ferromagnetic" }), {
      transverseField: field,
      replicas,
    });
    const gap = size * replicas * ({ "heat-bath": 1, rrr: 2 }[sampler] ?? 30);
    assertPerSpin(energyOf(system, { sampler, beta, gap, samples: 30 }), {
      size,
      expected,
      allowance: 2 / replicas ** 2,
    });
  });
}

Deno.test("dense kernels with many words, and a ragged last one, agree with one another", () => {
  const base = sherringtonKirkpatrick({ size: 300 });
  for (
    const [system, beta] of [[quantum(base, { transverseField: 1.5, replicas: 6 }), 1], [
      robust(base, { gamma: 0.5, replicas: 5 }),
      0.4,
    ]]
  ) {
    const [reference, ...others] = ["metropolis", "rrr", "heat-bath"].map((sampler) =>
      energyOf(system, { sampler, beta, gap: 3000, samples: 40 }).energy
    );
    for (const { mean, error } of others) {
      assertAgrees({ mean, error: Math.hypot(error, reference.error) }, reference.mean);
    }
  }
});

for (const readable of [false, true]) {
  const engine = readable ? "readable" : "kernel";

  Deno.test(`${engine}: where z underflows, the run ends with the state unchanged`, () => {
    const ferromagnet = lattice({ length: 4, dimension: 2, couplings: "ferromagnetic" });
    const real = polynomial([...ferromagnet.terms(), [[0], -Math.PI]]);
    const initial = new Int8Array(16).fill(1);
    for (const system of [ferromagnet, real]) {
      for (const sampler of LOCAL_SAMPLERS) {
        const chain = new MarkovChain(kindOf(system), {
          sampler,
          beta: 1000,
          name: 0,
          readable,
          initial,
        });
        const attempts = sampler === "bkl" || sampler === "wtm" ? 1e15 : 1e5;
        chain.advance(attempts);
        assert.deepEqual(
          [chain.attempts, chain.moves, chain.spins],
          [attempts, 0, initial],
          sampler,
        );
      }
    }
  });

  Deno.test(`${engine}: at β = 1000 the rejection-free and Metropolis chains stop in a local minimum`, () => {
    const model = regularGraph({ size: 200, degree: 3 });
    for (const sampler of ["metropolis", "bkl", "wtm", "heat-bath"]) {
      const chain = new MarkovChain(kindOf(model), { sampler, beta: 1000, name: 0, readable });
      chain.advance(1e5);
      assert.ok(model.labels.every((site) => model.flipCost(chain.spins, site) > 0), sampler);
    }
  });

  Deno.test(`${engine}: moves as rare as exp(−24) happen at their rate`, () => {
    for (const weight of [1, 1 + 1e-7]) {
      const model = polynomial([[[0], -1], [[1], -weight]]), attempts = 5e13;
      for (const sampler of ["bkl", "wtm"]) {
        const chain = new MarkovChain(kindOf(model), { sampler, beta: 12, name: 0, readable });
        chain.advance(attempts);
        const expected = attempts * Math.exp(-24);
        assertAgrees({ mean: chain.moves / 2, error: Math.sqrt(expected) }, expected, sampler);
      }
    }
  });

  Deno.test(`${engine}: the heat-bath is exact at M = 1024 and at extreme β, γ and fields`, () => {
    const triangle = exactModel("triangle-fields.coo");
    const strong = polynomial([[[0], 1e6], [[1], -1e-3], [[0, 1], 0.3]]);
    const cases = [
      [quantum(triangle, { transverseField: 1, replicas: 1024 }), 2],
      [quantum(polynomial([[[0], 1]]), { transverseField: 1, replicas: 1024 }), 500],
      [quantum(strong, { transverseField: 2, replicas: 16 }), 1],
      [robust(triangle, { gamma: 2000, replicas: 4 }), 0.2],
      [robust(triangle, { gamma: 0.002, replicas: 1024 }), 0.3],
      [robust(strong, { gamma: 900, replicas: 3 }), 1],
    ];
    for (const [system, beta] of cases) {
      const chain = new MarkovChain(kindOf(system), {
        sampler: "heat-bath",
        beta,
        name: 0,
        readable,
      });
      const gap = system.replicas * system.base.size;
      const measured = measureInBatches(chain, { samples: Math.ceil(1e5 / (gap + 200)), gap });
      assertAgrees(
        measured.magnetization,
        exact(system, { beta }).magnetization,
        `${system.kind} at β = ${beta}`,
      );
    }
  });
}

Deno.test("at β = 0 the paper's samplers accept everything", () => {
  for (const sampler of ["metropolis", "bkl", "rrr"]) {
    const chain = createChain(exactModel("cubic-gaussian.coo"), { beta: 0, sampler, seed: 1 });
    chain.advance(10_000);
    assert.equal(chain.moves, 10_000, sampler);
  }
});

Deno.test("three samplers share one dynamics, and the heat-bath's is that of sites in order", () => {
  const model = lattice({ length: 2e5, dimension: 1, couplings: "ferromagnetic" });
  const relaxed = (sampler) => {
    const initial = new Int8Array(model.size).fill(1);
    const chain = createChain(model, { beta: 0.5, sampler, initial, seed: 1 });
    chain.advance(5 * model.size);
    return chain.magnetization;
  };
  // A site gets tanh(2β)/2 of each neighbour's mean, and one of the two has been redrawn already.
  const share = Math.tanh(1) / 2, error = Math.sqrt(Math.E / model.size);
  assertAgrees({ mean: relaxed("heat-bath"), error }, (share / (1 - share)) ** 5);
  const metropolis = relaxed("metropolis");
  for (const sampler of ["bkl", "wtm"]) {
    assertAgrees({ mean: relaxed(sampler), error: Math.SQRT2 * error }, metropolis, sampler);
  }
});
