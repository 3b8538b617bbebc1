// How scans are run: threads, checkpoints, stops, the command and bad input.
import { join } from "node:path";
import { parseCsv } from "../lib/base/csv.ts";
import { lattice, polynomial, pSpin, quantum, scan } from "../mod.ts";
import { assert, assertRefuses } from "./support/assert.ts";
import { ok, rrr, testInFolder } from "./support/command.ts";

const cube = (couplings) => (seed) => lattice({ length: 3, dimension: 3, couplings, seed });
const betas = [0.3, 0.9];
const CASES = [
  [cube("binary"), { instances: 130 }],
  [cube("gaussian"), { instances: 3, chains: 4, freeEnergy: true }],
  [cube("ferromagnetic")(0), {}],
  [pSpin({ size: 12, order: 3, degree: 3 }), {}],
];
const timeless = ({ seconds: _, ...rest }) => rest;

Deno.test("a scan is the same on any number of threads", async () => {
  const options = { betas, instances: 300, sweeps: 1500, seed: 1 };
  const [one, three] = [
    await scan(cube("binary"), { ...options, jobs: 1 }),
    await scan(cube("binary"), { ...options, jobs: 3 }),
  ];
  assert.deepEqual(timeless(three), timeless(one));
});

testInFolder(
  "a scan that is continued, or stopped and repeated, equals one made in one go",
  async (folder) => {
    for (const [index, [model, own]] of CASES.entries()) {
      const checkpoint = join(folder, `${index}.json`),
        options = { betas, burnIn: 30, jobs: 1, ...own };
      const whole = await scan(model, { ...options, sweeps: 202, seed: 1 });
      await scan(model, { ...options, sweeps: 101, seed: 1, checkpoint });
      const stop = new AbortController(), more = { betas, sweeps: 101, jobs: 1, checkpoint };
      const stopped = await scan(model, {
        ...more,
        signal: stop.signal,
        onProgress: () => stop.abort(),
      });
      assert.deepEqual([stopped.stopped, stopped.instances], [true, whole.instances]);
      assert.deepEqual(timeless(await scan(model, more)), timeless(whole));
    }
  },
);

testInFolder(
  "a checkpoint takes a longer burn-in, and refuses what contradicts it",
  async (folder) => {
    const checkpoint = join(folder, "scan.json"), model = cube("gaussian");
    const options = { betas, instances: 2, sweeps: 100, seed: 1, jobs: 1 };
    await scan(model, { ...options, checkpoint });
    const other = (seed) => model(seed === 2 ? 9 : seed);
    const refusals = [
      [cube("binary"), {}, /another model/],
      [other, {}, /another model/],
      [model, { betas: [0.3] }, /run with betas/],
      [model, { instances: 3 }, /run with instances 2/],
      [model, { burnIn: 150 }, /at least the 200 sweeps/],
    ];
    for (const [source, change, pattern] of refusals) {
      await assertRefuses(() => scan(source, { ...options, checkpoint, ...change }), pattern);
    }
    const longer = await scan(model, { ...options, burnIn: 400, checkpoint });
    assert.deepEqual(longer.points, (await scan(model, { ...options, burnIn: 400 })).points);
    assert.deepEqual([longer.burnIn, longer.sweeps], [400, 100]);
  },
);

Deno.test("a scan that is stopped in its burn-in says so, and one on the clock reaches every instance", async () => {
  const stop = new AbortController();
  const early = await scan(cube("binary"), {
    betas,
    instances: 200,
    sweeps: 1e9,
    jobs: 1,
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  assert.deepEqual([early.stopped, early.converged, early.instances], [true, false, 128]);
  assert.match(early.advice[0], /stopped in its burn-in/);
  assert.ok(early.points[1].energy.mean < early.points[0].energy.mean);
  for (const time of [1e-6, 0.2]) {
    const timed = await scan(cube("gaussian"), { betas, instances: 20, time, jobs: 1 });
    assert.deepEqual([timed.stopped, timed.instances, timed.sweeps > 0], [false, 20, true]);
  }
});

Deno.test("bad temperatures, models and sizes are refused", async () => {
  const model = cube("binary")(0);
  const cases = [
    [model, {}, /either betas or temperatures/],
    [model, { betas, temperatures: betas }, /either betas or temperatures/],
    [model, { betas: [] }, /1 to 512 betas/],
    [model, { betas: [1, -1] }, /at least 0: one is -1/],
    [model, { betas: [NaN] }, /finite numbers/],
    [model, { betas: ["1"] }, /finite numbers/],
    [model, { temperatures: [1, 0] }, /above 0: one is 0/],
    [model, { temperatures: [Infinity] }, /above 0/],
    [model, { betas: [1, 2, 1] }, /1 is there twice/],
    [model, { betas, beta: 1 }, /"beta" is unknown/],
    [model, { betas, instances: 2 }, /need a generator/],
    [cube("binary"), { betas, instances: 1e9 }, /at most 4194304/],
    [
      cube("binary"),
      { betas, instances: 1e6, checkpoint: "never-written.json" },
      /checkpoint would take/,
    ],
    [
      polynomial([], { size: 2 ** 24 }),
      { betas: Array.from({ length: 100 }, (_, k) => k) },
      /spins × temperatures/,
    ],
    [polynomial([]), { betas }, /no variables/],
    [quantum(model, { transverseField: 1 }), { betas }, /classical spins/],
    [(seed) => polynomial([[[seed], 1]]), { betas, instances: 2, seed: 0 }, /one size/],
  ];
  for (const [source, options, pattern] of cases) {
    await assertRefuses(() => scan(source, options), pattern);
  }
});

testInFolder("rrr scan gives the library's numbers as JSON, CSV and a figure", async (folder) => {
  const flags = "--generate lattice --length 3 --dimension 3 --instances 8 --sweeps 200 --seed 4";
  const outputs = "--temperatures 2:1:3 --json --out s.csv --plot s.svg";
  const json = JSON.parse(await ok(rrr(folder, "scan", ...`${flags} ${outputs}`.split(" "))));
  const { points } = await scan(cube("binary"), {
    temperatures: [2, 1.5, 1],
    instances: 8,
    sweeps: 200,
    seed: 4,
  });
  assert.deepEqual(json.points, JSON.parse(JSON.stringify(points)));
  const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
  assert.deepEqual(
    rows.map((row) => [row.temperature, row.overlapError]),
    points.map((point) => [point.temperature, point.overlap.error]),
  );
  const svg = Deno.readTextFileSync(join(folder, "s.svg"));
  assert.ok(svg.includes("Correlation length") && !/NaN|undefined/.test(svg));

  Deno.writeTextFileSync(join(folder, "m.coo"), "0 1 1\n");
  const mistakes = [
    ["m.coo --betas 1:2", /FROM:TO:COUNT/],
    ["m.coo --betas 1:2:1e9", /COUNT must be/],
    ["m.coo --betas 1 --length 3", /--length needs --generate/],
    ["m.coo --betas 1 --out m.coo", /named twice/],
    ["--betas 1", /either a file or --generate/],
  ];
  for (const [line, pattern] of mistakes) {
    const { code, stderr } = await rrr(folder, "scan", ...line.split(" "));
    assert.equal(code, 2);
    assert.match(stderr, pattern);
  }
});

Deno.test("instances that are all one model get a warning", async () => {
  const warningsOf = async (make) =>
    (await scan(make, { betas: [0.5], instances: 64, sweeps: 8, seed: 1, jobs: 1 })).warnings;
  const shape = { length: 4, dimension: 2 };
  assert.match((await warningsOf(() => lattice(shape)))[0], /All 64 instances are one model/);
  assert.deepEqual(await warningsOf((seed) => lattice({ ...shape, seed })), []);
});
