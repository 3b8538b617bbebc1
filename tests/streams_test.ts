import { hash } from "../lib/base/hash.ts";
import { STREAM_VERSION } from "../lib/base/version.ts";
import { MarkovChain } from "../lib/chains/markov_chain.ts";
import { contextOf } from "../lib/study/runs.ts";
import { kindOf } from "../lib/systems/system.ts";
import * as rrr from "../mod.ts";
import { assert } from "./support/assert.ts";

/** Never edit an entry. When a stream must change, raise STREAM_VERSION and add one. */
const FINGERPRINTS = {
  1: {
    seeds: "270e4629cbfc",
    generators: "3ecd147dcf10",
    chains: "32697f6f2034",
    sample: "60b52a8b0f89",
    solve: "01494bfbab70",
  },
  2: {
    seeds: "270e4629cbfc",
    generators: "3ecd147dcf10",
    chains: "aef443604cf1",
    lines: "42f04f0779a7",
    sample: "9f9b8bcb0fa1",
    solve: "01494bfbab70",
    magnet: "c98c4b5ab74d",
    scan: "afc4dae7821d",
  },
  3: {
    seeds: "270e4629cbfc",
    generators: "3ecd147dcf10",
    chains: "68f3bd696e89",
    lines: "42f04f0779a7",
    relax: "bec97dccf3c1",
    sample: "375f10bce06f",
    solve: "00603ae82217",
    magnet: "93a0c4ff2195",
    scan: "afc4dae7821d",
  },
};

const couplings = "gaussian", seed = 1;
/** Between them, these lead to every layout of the kernels. */
const POLYNOMIALS = [
  rrr.regularGraph({ size: 40, degree: 3, seed }),
  rrr.regularGraph({ size: 40, degree: 3, couplings, seed }),
  rrr.lattice({ length: 6, dimension: 2, seed }),
  rrr.pSpin({ size: 30, order: 3, degree: 3, seed }),
  rrr.pSpin({ size: 30, order: 3, degree: 3, couplings, seed }),
  rrr.randomSat({ size: 20, clauses: 60, seed }),
  rrr.sherringtonKirkpatrick({ size: 24, seed }),
  rrr.sherringtonKirkpatrick({ size: 24, couplings, seed }),
];
const PERCEPTRON = rrr.perceptron({ size: 15, patterns: 6, seed });
const POTTS = rrr.potts({ size: 4, states: 3, couplings: [[0, 1, -1], [1, 2, 0.5], [2, 3, -1]] });
const withEnsembles = (model) => [
  model,
  rrr.quantum(model, { transverseField: 1, replicas: 4 }),
  rrr.robust(model, { gamma: 1, replicas: 3 }),
];

function chainsOn(system) {
  return kindOf(system).samplers.flatMap((
    sampler,
  ) =>
    [false, true].map((readable) => {
      const chain = new MarkovChain(kindOf(system), { sampler, readable, beta: 0.7, name: seed });
      chain.advance(500);
      // This begins an epoch, as a long run does.
      chain.setState(chain.spins.slice());
      chain.advance(500);
      return [chain.moves, ...chain.spins];
    })
  );
}

async function inTurn(cases, compute) {
  const results = [];
  for (const each of cases) results.push(await compute(each));
  return results;
}

Deno.test("what a seed gives changes only with STREAM_VERSION, which keys the cached runs", async () => {
  const some = [POLYNOMIALS[0], POLYNOMIALS[7], PERCEPTRON];
  const parts = {
    seeds: contextOf({ condition: { beta: 1, kind: "a" }, instance: 2 }, seed),
    generators: [
      POLYNOMIALS.map((model) => [...model.terms()]),
      PERCEPTRON.energy(new Int8Array(15).fill(1)),
    ],
    chains: [...[...POLYNOMIALS, PERCEPTRON].flatMap(withEnsembles), POTTS].map(chainsOn),
    lines: [0, 1, 2, 6, 7].map((k) =>
      chainsOn(rrr.quantum(POLYNOMIALS[k], { transverseField: 2 }))
    ),
    relax: [{}, { overlaps: true }, { readable: true }].map((options) =>
      rrr.relax(POLYNOMIALS[0], { beta: 1, sampler: "rrr", steps: 2000, seed, ...options })
        .map(({ seconds: _, ...row }) => Object.values(row).map((value) => value.toPrecision(9)))
    ),
    sample: await inTurn(
      some.flatMap((model) => ["auto", "rrr", "tempering"].map((sampler) => [model, sampler])),
      async ([model, sampler]) =>
        (await rrr.sample(model, { beta: 1, sampler, sweeps: 40, seed, jobs: 1 })).energy.mean
          .toPrecision(9),
    ),
    magnet: await inTurn(["auto", "tempering"], async (sampler) => {
      const magnet = rrr.lattice({ length: 6, dimension: 2, couplings: "ferromagnetic" });
      const result = await rrr.sample(magnet, { beta: 0.4, sampler, sweeps: 40, seed, jobs: 1 });
      return [result.energy, result.susceptibility].map(({ mean }) => mean.toPrecision(9));
    }),
    // In bits, in lanes, on the ordinary kernels and by clusters.
    scan: await inTurn([
      (seed) => rrr.lattice({ length: 4, dimension: 2, seed }),
      (seed) => rrr.lattice({ length: 4, dimension: 2, couplings, seed }),
      (seed) => rrr.pSpin({ size: 12, order: 3, degree: 3, seed }),
      () => rrr.lattice({ length: 4, dimension: 2, couplings: "ferromagnetic" }),
    ], async (generator) => {
      const options = { betas: [0.3, 0.6], instances: 8, sweeps: 40, seed, jobs: 1 };
      const { points } = await rrr.scan(generator, options);
      return points.map(({ energy }) => energy.mean.toPrecision(9));
    }),
    solve: await inTurn(
      some.flatMap((model) =>
        ["auto", "sa", "tempering", "extremal", "sqa", "robust"].map((method) => [model, method])
      ),
      async ([model, method]) =>
        (await rrr.solve(model, { method, sweeps: 3, reads: 2, seed, jobs: 1 })).state,
    ),
  };
  const fingerprints = Object.entries(parts).map(([name, part]) => [name, hash(part).slice(0, 12)]);
  assert.deepEqual(Object.fromEntries(fingerprints), FINGERPRINTS[STREAM_VERSION]);
});
