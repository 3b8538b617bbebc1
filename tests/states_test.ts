// What `sample` gives beyond averages: correlations, and the states themselves.
import { join } from "node:path";
import { parseCsv } from "../lib/base/csv.ts";
import { exact, lattice, perceptron, polynomial, potts, quantum, sample } from "../mod.ts";
import { allStates } from "./support/arbitraries.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "./support/assert.ts";
import { ok, rrr, testInFolder } from "./support/command.ts";

const ring = lattice({ length: 4, dimension: 1, couplings: "ferromagnetic" });
const qubo = polynomial([[[0], -1], [[0, 1], 2], [[1, 2, 3], -1.5], [[2], 1]], {
  vartype: "binary",
  labels: ["=a", "b,c", "mean", ["d", 1]],
});

function thermal(model, beta, observe) {
  const { logZ } = exact(model, { beta }), lowest = model.vartype === "binary" ? 0 : -1;
  return allStates(model.size).reduce(
    (sum, spins) =>
      sum +
      Math.exp(-beta * model.energy(spins) - logZ) *
        observe(spins.map((spin) => Math.max(lowest, spin))),
    0,
  );
}

function readNpy(path) {
  const bytes = Deno.readFileSync(path);
  const shape = new TextDecoder().decode(bytes.subarray(10, 128)).match(/\d+(?=[,)])/g).map(Number);
  const values = new Int8Array(bytes.buffer, 128);
  assert.equal(values.length, shape[0] * shape[1] * shape[2]);
  return { shape, values };
}

Deno.test("correlations are the exact ones, in the model's own values", async () => {
  const cut = polynomial([[[0, 1], 2], [[0], -1], [[1], -1]], { vartype: "binary" });
  for (
    const [model, count] of [[ring, 4], [qubo, 4], [cut, 1], [
      perceptron({ size: 3, patterns: 2 }),
      3,
    ]]
  ) {
    const { sites, pairs } = await sample(model, {
      beta: 0.7,
      correlations: true,
      sweeps: 3000,
      seed: 1,
    });
    const labels = model.labels ?? [0, 1, 2];
    assert.deepEqual([Object.keys(sites).length, pairs.length], [model.size, count]);
    Object.values(sites).forEach((mean, site) =>
      assertAgrees(mean, thermal(model, 0.7, (x) => x[site]))
    );
    for (const pair of pairs) {
      const [i, j] = pair.labels.map((label) => labels.indexOf(label));
      assertAgrees(pair, thermal(model, 0.7, (x) => x[i] * x[j]));
      assert.ok(pair.error < 0.03);
    }
  }
  for (const replicas of [undefined, 64]) {
    const system = quantum(polynomial([[[0, 1], 1]]), { transverseField: 1, replicas });
    const { energy, transverseMagnetization } = exact(system, { beta: 2 });
    const { pairs } = await sample(system, { beta: 2, correlations: true, sweeps: 3000, seed: 1 });
    assertAgrees(pairs[0], energy + 2 * transverseMagnetization);
  }
});

testInFolder("the command writes a ring's states with their Boltzmann weights", async (folder) => {
  await ok(
    rrr(
      folder,
      ..."generate lattice --length 4 --dimension 1 --couplings ferromagnetic --out ring.coo".split(
        " ",
      ),
    ),
  );
  const flags =
    "sample ring.coo --beta 0.5 --seed 1 --sweeps 20000 --every 10 --samples s.csv --correlations";
  assert.match(await ok(rrr(folder, ...flags.split(" "))), /β = 0.5[^]*⟨0 × 1⟩/);
  const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
  assert.deepEqual([rows.length, rows[5].chain, rows[5].sweep], [8000, 1, 20]);
  const share = (holds, expected) =>
    assertAgrees(
      { mean: rows.filter(holds).length / 8000, error: 0.5 / Math.sqrt(8000) },
      expected,
    );
  share((row) => row[0] + row[1] + row[2] + row[3] === 4, 0.273);
  share((row) => row[0] === row[2], (1 + 0.4085) / 2);
  for (const row of rows) {
    assert.equal(row.energy, ring.energy(Int8Array.of(row[0], row[1], row[2], row[3])) + 0);
  }
});

testInFolder(
  "both files hold the same states, and writing them changes no result",
  async (folder) => {
    const options = { beta: 1, seed: 1, sweeps: 301, chains: 3 };
    const plain = await sample(qubo, options);
    for (const name of ["s.csv", "s.npy"]) {
      const result = await sample(qubo, { ...options, every: 3, samples: join(folder, name) });
      assert.deepEqual({ ...result, seconds: 0 }, { ...plain, seconds: 0 });
    }
    const [header, ...lines] = Deno.readTextFileSync(join(folder, "s.csv")).trim().split("\r\n");
    assert.equal(header, `chain,sweep,energy,'=a,"b,c",mean,"[""d"",1]"`);
    const { shape, values } = readNpy(join(folder, "s.npy"));
    assert.deepEqual([shape, [...new Set(values)].sort()], [[100, 3, 4], [0, 1]]);
    assert.deepEqual([...values], lines.flatMap((line) => line.split(",").slice(3).map(Number)));
  },
);

testInFolder(
  "a cold magnet's states have both signs, unless it starts from one",
  async (folder) => {
    const samples = join(folder, "s.npy"),
      options = { beta: 9, sampler: "bkl", sweeps: 400, chains: 1, seed: 1, samples };
    const meanSpin = () => readNpy(samples).values.reduce((a, b) => a + b) / 1600;
    await sample(ring, options);
    assertClose(meanSpin(), 0, 5 / Math.sqrt(400));
    await sample(ring, { ...options, initial: [1, 1, 1, 1] });
    assert.equal(meanSpin(), 1);
  },
);

testInFolder(
  "a run cut short leaves a whole file, which its checkpoint continues",
  async (folder) => {
    for (const name of ["s.npy", "s.csv"]) {
      const [whole, samples, checkpoint] = [`whole-${name}`, name, `${name}.json`].map((file) =>
        join(folder, file)
      );
      const options = { beta: 1, seed: 1, sweeps: 600, every: 2, correlations: true };
      const expected = await sample(ring, { ...options, samples: whole });
      const controller = new AbortController();
      const onSample = ({ chain, sweep }) => chain === 1 && sweep === 100 && controller.abort();
      await sample(ring, { ...options, samples, checkpoint, onSample, signal: controller.signal });
      if (name === "s.npy") assert.deepEqual(readNpy(samples).shape, [49, 4, 4]);
      await assertRefuses(
        () => sample(ring, { ...options, samples, checkpoint, every: 3 }),
        /one in 2 sweeps/,
      );
      const result = await sample(ring, { ...options, samples, checkpoint });
      assert.deepEqual(Deno.readFileSync(samples), Deno.readFileSync(whole));
      assert.deepEqual({ ...result, seconds: 0 }, { ...expected, seconds: 0 });
    }
    const timed = await sample(ring, { beta: 1, time: 0.02, samples: join(folder, "t.npy") });
    assert.deepEqual(readNpy(join(folder, "t.npy")).shape, [timed.sweeps, 4, 4]);
  },
);

testInFolder("what cannot be written or measured is refused before any work", async (folder) => {
  const refuses = (options, pattern, model = ring) =>
    assertRefuses(() => sample(model, { beta: 1, ...options }), pattern);
  const samples = join(folder, "s.csv");
  await refuses({ samples: join(folder, "s.txt") }, /\.csv or \.npy/);
  await refuses({ samples: join(folder, "no/s.csv") }, /Cannot write/);
  await refuses({ every: 2 }, /needs --samples/);
  await refuses({ samples, every: 0 }, /every/);
  await refuses({ samples, checkpoint: samples }, /both/);
  await refuses({ correlations: true }, /Potts/, potts({ size: 2, states: 3 }));
  await refuses({ correlations: true }, /more than/, perceptron({ size: 2001, patterns: 1 }));
  assert.deepEqual([...Deno.readDirSync(folder)], []);
  Deno.writeTextFileSync(samples, "a,b,1\n");
  assert.equal(
    (await rrr(folder, "sample", "s.csv", "--beta", "1", "--samples", "./s.csv")).code,
    2,
  );
  assert.equal(Deno.readTextFileSync(samples), "a,b,1\n");
});
