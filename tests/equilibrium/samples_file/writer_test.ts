// A samples file holds the states. It is continued, or refused and left as it is.
import { join } from "node:path";
import { parseCsv } from "../../../lib/base/csv.ts";
import { perceptron, polynomial, potts, sample } from "../../../mod.ts";
import { assert, assertClose, assertRefuses } from "../../support/assert.ts";
import { rrr, testInFolder } from "../../support/command.ts";
import { fixture } from "../../support/exact_cases.ts";
import { QUBO, RING } from "../../support/sample_cases.ts";

// The fixtures of version 2 were written with this model and these options.
const model = polynomial([0, 1, 2, 3, 4, 5].map((i) => [[i, (i + 1) % 6], i - 2.5]), {
  labels: ["energy", "b", "c", "d", "e", "f"],
  offset: 1e9,
});
const OPTIONS = { beta: 0.3, seed: 1, chains: 2, burnIn: 10, sampler: "metropolis", jobs: 1 };

const run = (options) => sample(model, { ...OPTIONS, ...options });
const read = Deno.readFileSync;

function filesIn(folder, ending) {
  return { samples: join(folder, `s.${ending}`), checkpoint: join(folder, "c.json") };
}

/** The samples file of a run that is made in one go. */
async function inOneGo(folder, ending, options) {
  const samples = join(folder, `whole.${ending}`);
  await run({ ...options, samples });
  return read(samples);
}

async function assertUntouched(files, options, pattern) {
  const before = Object.values(files).map((path) => read(path));
  await assertRefuses(() => run({ ...files, ...options }), pattern);
  assert.deepEqual(Object.values(files).map((path) => read(path)), before);
}

for (const ending of ["npy", "csv"]) {
  testInFolder(`a .${ending} file is continued after it is moved and renamed`, async (folder) => {
    const [old, moved] = ["old", "moved"].map((name) => join(folder, name));
    Deno.mkdirSync(old);
    await run({ ...filesIn(old, ending), sweeps: 1000 });
    Deno.renameSync(old, moved);
    const files = filesIn(moved, ending), samples = join(moved, `renamed.${ending}`);
    Deno.renameSync(files.samples, samples);
    const { warnings } = await run({ ...files, samples, sweeps: 10 });
    assert.deepEqual(read(samples), await inOneGo(folder, ending, { sweeps: 1010 }));
    assert.deepEqual(warnings, []);
  });

  testInFolder(`a .${ending} file that is not the run's own is refused`, async (folder) => {
    const files = filesIn(folder, ending);
    await run({ ...files, sweeps: 50 });
    const own = read(files.samples), other = await inOneGo(folder, ending, { seed: 2, sweeps: 90 });
    const edited = own.with(-20, own.at(-20) ^ 1), extended = [...own, ...other.slice(-100)];
    for (const content of [other, edited, own.slice(0, -1), Uint8Array.from(extended)]) {
      Deno.writeFileSync(files.samples, content);
      await assertUntouched(files, { sweeps: 10 }, /another run's|not this run's/);
    }
    const checkpoint = join(folder, "mistyped.json");
    await assertUntouched({ samples: files.samples }, { checkpoint }, /did not write it/);
  });

  testInFolder(`a .${ending} file that is ahead of its checkpoint is kept`, async (folder) => {
    const files = filesIn(folder, ending);
    // A run that is killed leaves the checkpoint that it saved at its first sample.
    let early;
    await run({ ...files, sweeps: 50, onSample: () => early ??= read(files.checkpoint) });
    const fifty = read(files.samples);
    Deno.writeFileSync(files.checkpoint, early);
    assert.match((await run({ ...files, sweeps: 20 })).warnings[0], /goes on beyond/);
    assert.deepEqual(read(files.samples), fifty);
    await run({ ...files, sweeps: 60 });
    assert.deepEqual(read(files.samples), await inOneGo(folder, ending, { sweeps: 80 }));
  });
}

testInFolder("a run that is refused replaces no samples", async (folder) => {
  const samples = join(folder, "s.npy");
  await run({ samples, sweeps: 10 });
  await assertUntouched({ samples }, { observables: { odd: () => NaN } }, /gave NaN/);
});

testInFolder("sweeps that were run without the file are named in a warning", async (folder) => {
  const files = filesIn(folder, "csv");
  await run({ ...files, sweeps: 2 });
  await run({ checkpoint: files.checkpoint, sweeps: 3 });
  assert.match((await run({ ...files, sweeps: 1 })).warnings[0], /lacks the sweeps 3 to 5/);
  const rows = parseCsv(Deno.readTextFileSync(files.samples));
  assert.deepEqual(rows.map(({ sweep }) => sweep), [1, 1, 2, 2, 6, 6]);
});

testInFolder("a version 2 checkpoint continues its own samples, and no others", async (folder) => {
  const observables = { e: (spins) => model.energy(spins) };
  for (const [ending, made, options] of [["csv", 20], ["npy", 60, { every: 30, observables }]]) {
    const files = filesIn(folder, ending), own = read(fixture(`v2/samples.${ending}`));
    // The released CSV file has two columns named "energy", and keeps them.
    const header = ending === "csv" ? own.indexOf(10) + 1 : 0,
      rowsOf = (bytes) => bytes.slice(header && bytes.indexOf(10) + 1);
    const other = await inOneGo(folder, ending, { ...options, seed: 2, sweeps: 100 });
    Deno.copyFileSync(fixture(`v2/checkpoint-${ending}.json`), files.checkpoint);
    Deno.writeFileSync(files.samples, Uint8Array.of(...own.slice(0, header), ...rowsOf(other)));
    await assertUntouched(files, options, /another run's/);

    Deno.writeFileSync(files.samples, own);
    const result = await run({ ...files, ...options, sweeps: 2000 });
    const whole = await inOneGo(folder, ending, { ...options, sweeps: made + 2000 });
    assert.deepEqual(rowsOf(read(files.samples)), rowsOf(whole));
    if (options) assertClose(result.observables.e.error / result.energy.error, 1, 0.05);
  }
});

testInFolder("the columns of a CSV file have distinct names", async (folder) => {
  const labels = ["energy", "chain", "sweep", "energy_", "=a", "'=a"];
  const samples = join(folder, "s.csv");
  await sample(polynomial(model.terms(), { labels }), { ...OPTIONS, sweeps: 1, samples });
  const names = Deno.readTextFileSync(samples).split("\r\n")[0].split(",");
  assert.equal(names.slice(0, 7).join(), "chain,sweep,energy,energy__,chain_,sweep_,energy_");
  assert.equal(new Set(names).size, 9);
});

function readNpy(path) {
  const bytes = Deno.readFileSync(path);
  const shape = new TextDecoder().decode(bytes.subarray(10, 128)).match(/\d+(?=[,)])/g).map(Number);
  const values = new Int8Array(bytes.buffer, 128);
  assert.equal(values.length, shape[0] * shape[1] * shape[2]);
  return { shape, values };
}

testInFolder(
  "both files hold the same states, and writing them changes no result",
  async (folder) => {
    const options = { beta: 1, seed: 1, sweeps: 301, chains: 3 };
    const withoutFile = await sample(QUBO, options);
    for (const name of ["s.csv", "s.npy"]) {
      const result = await sample(QUBO, { ...options, every: 3, samples: join(folder, name) });
      assert.deepEqual({ ...result, seconds: 0 }, { ...withoutFile, seconds: 0 });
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
    await sample(RING, options);
    assertClose(meanSpin(), 0, 5 / Math.sqrt(400));
    await sample(RING, { ...options, initial: [1, 1, 1, 1] });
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
      const expected = await sample(RING, { ...options, samples: whole });
      const controller = new AbortController();
      const onSample = ({ chain, sweep }) => chain === 1 && sweep === 100 && controller.abort();
      await sample(RING, { ...options, samples, checkpoint, onSample, signal: controller.signal });
      if (name === "s.npy") assert.deepEqual(readNpy(samples).shape, [49, 4, 4]);
      await assertRefuses(
        () => sample(RING, { ...options, samples, checkpoint, every: 3 }),
        /one in 2 sweeps/,
      );
      const result = await sample(RING, { ...options, samples, checkpoint });
      assert.deepEqual(Deno.readFileSync(samples), Deno.readFileSync(whole));
      assert.deepEqual({ ...result, seconds: 0 }, { ...expected, seconds: 0 });
    }
    const timed = await sample(RING, { beta: 1, time: 0.02, samples: join(folder, "t.npy") });
    assert.deepEqual(readNpy(join(folder, "t.npy")).shape, [timed.sweeps, 4, 4]);
  },
);

testInFolder("what cannot be written or measured is refused before any work", async (folder) => {
  const refuses = (options, pattern, model = RING) =>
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
