import fc from "fast-check";
import { join } from "node:path";
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { kindOf } from "../../lib/systems/system.ts";
import * as rrr from "../../mod.ts";
import {
  checkModel,
  createChain,
  exact,
  parseModel,
  perceptron,
  quantum,
  readModel,
  restoreChain,
  robust,
  sample,
  solve,
  writeModel,
} from "../../mod.ts";
import { allStates, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { fixture } from "../support/exact_cases.ts";
import { releasedPerceptronRuns } from "../support/released_runs.ts";
import { timeless } from "../support/runs.ts";

const errorsOf = (rows, spins) =>
  rows.filter((row) => row.reduce((sum, entry, site) => sum + entry * spins[site], 0) <= 0).length;

const rowsOf = (size, rows) =>
  fc.array(fc.array(fc.constantFrom(-1, 1), { minLength: size, maxLength: size }), rows);

const fileOf = (members) =>
  JSON.stringify({
    format: "rrr-model",
    version: 3,
    objective: "misclassified patterns",
    ...members,
  });

Deno.test("a perceptron counts the patterns without a positive overlap, as a file does", () => {
  const cases = fc.integer({ min: 1, max: 70 }).chain((size) =>
    fc.tuple(rowsOf(size, { minLength: 1 }), rowsOf(size, { minLength: 1, maxLength: 1 }))
  );
  fc.assert(
    fc.property(cases, ([patterns, [state]]) => {
      const spins = Int8Array.from(state), typed = patterns.map((row) => Float32Array.from(row));
      const model = perceptron({ patterns });
      for (
        const each of [model, perceptron({ patterns: typed }), parseModel(fileOf({ patterns }))]
      ) {
        assert.equal(each.energy(spins), errorsOf(patterns, spins));
      }
      checkModel(model, { flips: 40 });
    }),
    PROPERTY,
  );
});

Deno.test("a seed gives the patterns of the release", () => {
  const model = perceptron({ size: 70, patterns: 300, seed: 5 });
  const energies = [2, 3, 7, 70].map((period) =>
    model.energy(new Int8Array(70).map((_, site) => site % period ? 1 : -1))
  );
  assert.deepEqual(energies, [162, 156, 152, 163]);
});

Deno.test("the kernels keep the energy at every width of a margin and length of a column", () => {
  const sizes = [1, 2, 3, 4, 7, 8, 14, 15, 16, 17, 126, 127, 128, 129, 510, 511, 512, 513];
  const counts = [0, 1, 63, 64, 65, 127, 128, 129, 256, 400];
  sizes.forEach((size, k) => {
    const random = perceptron({ size, patterns: counts[k % counts.length], seed: k });
    // With all weights up, these patterns have the largest and the smallest margin.
    const extreme = perceptron({ patterns: [1, -1, -1].map((sign) => Array(size).fill(sign)) });
    for (const model of [random, extreme]) {
      const system = k % 2 ? model : robust(model, { gamma: 0.5, replicas: 2 });
      for (const sampler of LOCAL_SAMPLERS) {
        const chain = createChain(system, {
          beta: 0.4,
          sampler,
          seed: k,
          initial: Array(size).fill(1),
        });
        for (const attempts of [0, 1, 30, 300]) {
          chain.advance(attempts);
          const { spins } = chain;
          const ends = model.energy(spins.subarray(0, size)) + model.energy(spins.subarray(-size));
          assert.equal(chain.energy, ends / 2, `${sampler} on ${size} weights`);
        }
      }
    }
  });
});

Deno.test("faulty patterns are refused with their place, from a script or a file", async () => {
  const faults = [
    [{ patterns: [[1, -1], [1, 1], [1]] }, /patterns\[2\] must have 2 entries.* it has 1$/],
    [{ patterns: [[1, -1], [1, 1, 1]] }, /patterns\[1\] must have 2 entries.* it has 3$/],
    [{ patterns: [[1, -1], [1, 0]] }, /patterns\[1\]\[1\] must be −1 or 1: it is 0$/],
    [{ patterns: [["1", -1]] }, /patterns\[0\]\[0\] must be −1 or 1: it is "1"$/],
    [{ patterns: [[1, 0.5]] }, /patterns\[0\]\[1\] .* 0\.5$/],
    [{ patterns: [[true]] }, /patterns\[0\]\[0\] .* true$/],
    [{ patterns: [1, -1] }, /patterns\[0\] must be a row/],
    [{ patterns: [[1], null] }, /patterns\[1\] must be a row/],
    [{ patterns: [[]] }, /patterns\[0\] must be a row/],
    [{ patterns: [] }, /size must be given/],
    [{ patterns: [[1, 1]], size: 3 }, /size must be 2, the length of the rows: it is 3/],
    [{ patterns: [[1, 1]], seed: 3 }, /seed/],
  ];
  for (const [options, pattern] of faults) {
    await assertRefuses(() => perceptron(options), pattern);
    await assertRefuses(() => parseModel(fileOf(options)), pattern);
  }
  await assertRefuses(() => perceptron({ size: 1e5, patterns: 1e5 }), /product at most/);
  await assertRefuses(() => perceptron(), /options must be an object/);
});

testInFolder("a perceptron is written as rrr, and no other format takes it", async (folder) => {
  for (const count of [0, 1, 40]) {
    const model = perceptron({ size: 6, patterns: count }), path = join(folder, "p.rrr.gz");
    assert.deepEqual(await writeModel(path, model), []);
    const copy = await readModel(path);
    assert.deepEqual(allStates(6).map(copy.energy), allStates(6).map(model.energy));
    restoreChain(copy, createChain(model, { beta: 1 }).save());
    await assertRefuses(() => copy.terms(), /terms of a perceptron/);
    for (const name of ["p.json", "p.coo", "p.cnf", "p.mtx"]) {
      await assertRefuses(() => writeModel(join(folder, name), copy), /a perceptron: use the rrr/);
    }
  }
  assert.deepEqual([...Deno.readDirSync(folder)].map(({ name }) => name), ["p.rrr.gz"]);
});

Deno.test("what needs pair couplings is refused, and the message names the perceptron", async () => {
  const model = perceptron({ size: 6, patterns: 3 });
  for (const options of [{ sampler: "cluster" }, { split: 1 }]) {
    await assertRefuses(() => createChain(model, { beta: 1, ...options }), /a perceptron/);
  }
});

Deno.test("a saved chain is refused by patterns that differ in any one entry", async () => {
  const patterns = [Array(999).fill(1), Array(999).fill(1).fill(-1, 500)];
  const saved = createChain(perceptron({ patterns }), { beta: 1 }).save();
  for (const site of [0, 31, 32, 499, 998]) {
    const other = perceptron({ patterns: [patterns[0].with(site, -1), patterns[1]] });
    await assertRefuses(() => restoreChain(other, saved), /another model/);
  }
});

testInFolder("a released chain and released checkpoints of a perceptron go on", async (folder) => {
  const runs = releasedPerceptronRuns(rrr), { instance, replicated } = runs;
  const saved = Deno.readTextFileSync(fixture("v2/perceptron-chain.json"));
  const chain = restoreChain(replicated, saved);
  assert.deepEqual([chain.spins.join(), chain.moves, chain.attempts], [
    "1,-1,-1,-1,1,1,-1,1,-1,1,-1,-1,1,1,-1,-1,1,1,1,-1,-1,-1,-1,1,-1,1,-1",
    625,
    1000,
  ]);
  await assertRefuses(() => restoreChain({ ...replicated, base: instance(2) }, saved), /another/);

  const exactAt = (seed, beta) => exact(instance(seed), { beta }).energy;
  const others = { sample: instance(2), scan: (seed) => instance(seed === 1 ? 1 : 3) };
  for (const [name, other] of Object.entries(others)) {
    const more = { checkpoint: join(folder, name), sweeps: 2000, jobs: 1 };
    Deno.copyFileSync(fixture(`v2/perceptron-${name}.json`), more.checkpoint);
    await assertRefuses(() => runs[name](more, other), /another model/);
    // In two calls, so that the file is also read as this release writes it.
    await runs[name](more);
    const { sweeps, energy, points } = await runs[name](more);
    assert.equal(sweeps, 4200);
    if (energy) assertAgrees(energy, exactAt(1, 1));
    else assertAgrees(points[1].energy, (exactAt(1, 1.5) + exactAt(2, 1.5)) / 2);
  }
});

Deno.test("a perceptron gives the same samples on any number of threads", async () => {
  const base = perceptron({ size: 10, patterns: 7 });
  const system = quantum(base, { transverseField: 1, replicas: 4 });
  const run = async (jobs) =>
    timeless(await sample(system, { beta: 1, sweeps: 300, seed: 1, jobs }));
  assert.ok(kindOf(system).isPortable);
  assert.deepEqual(await run(2), await run(1));
});

Deno.test("a copy of a perceptron with members of one's own is a model of one's own", () => {
  const model = perceptron({ size: 7, patterns: 5 });
  const shifted = { ...model, energy: (spins) => model.energy(spins) + 1 };
  checkModel(shifted);
  assertClose(exact(shifted, { beta: 1 }).energy, exact(model, { beta: 1 }).energy + 1, 1e-12);
  assert.ok(!kindOf(shifted).isPortable);
});

Deno.test("with equal effort, both ensembles learn where annealing is stuck", async () => {
  const model = perceptron({ size: 1001, patterns: 300, seed: 1 });
  const errors = async (method, replicas) =>
    (await solve(model, { method, sweeps: Math.floor(1e4 / replicas), reads: 1, seed: 1 }))
      .objective;
  assert.deepEqual([await errors("robust", 5), await errors("sqa", 32)], [0, 0]);
  assert.ok(await errors("sa", 1) > 0);
  // A search that did not stop at 0 errors would fill the hour.
  assert.equal((await solve(model, { time: 3600, seed: 1, jobs: 1 })).objective, 0);
});

testInFolder(
  "a released run's samples file is continued, though its rows cannot be repeated",
  async (folder) => {
    const [checkpoint, samples] = ["perceptron-with-samples.json", "perceptron-samples.csv"].map(
      (name) => {
        Deno.copyFileSync(fixture(`v2/${name}`), `${folder}/${name}`);
        return `${folder}/${name}`;
      },
    );
    const before = Deno.readTextFileSync(samples),
      model = perceptron({ size: 11, patterns: 5, seed: 1 });
    await sample(model, { beta: 1, sweeps: 300, every: 97, checkpoint, samples });
    const after = Deno.readTextFileSync(samples);
    assert.ok(after.startsWith(before));
    assert.equal(after.trim().split("\n").length, 1 + 2 * 6);
  },
);
