// A samples file is continued, or refused and left as it is.
import { join } from "node:path";
import { parseCsv } from "../lib/base/csv.ts";
import { polynomial, sample } from "../mod.ts";
import { assert, assertClose, assertRefuses } from "./support/assert.ts";
import { testInFolder } from "./support/command.ts";
import { fixture } from "./support/exact_cases.ts";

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
