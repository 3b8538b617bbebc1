// A study gives no wrong number without a warning: errors, convergence, and what the cache serves.
import { cpSync } from "node:fs";
import { join } from "node:path";
import transitions from "../../experiments/transitions.ts";
import { overridesOf } from "../../lib/cli/overrides.ts";
import { figure } from "../../lib/figures/mod.ts";
import { readResults, runStudy, study } from "../../lib/study/mod.ts";
import { lattice, regularGraph, sample, scan } from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { ok, ROOT, RRR, rrr, run, testInFolder } from "../support/command.ts";

const write = (folder, name, text) => Deno.writeTextFileSync(join(folder, name), text);
const read = (...path) => Deno.readTextFileSync(join(...path));
const column = (folder, name = "y") =>
  readResults(join(folder, "results/mine")).summary.map((row) => row[name]);
const runScript = (cwd, name, ...args) =>
  run(Deno.execPath(), [...RRR.with(-1, name), ...args], { cwd });

const IMPORTS = `import { readModel } from "@rrr/monte-carlo";
import { runStudy, study } from "@rrr/monte-carlo/study";\n`;
const script = (measure, head = "") =>
  `${IMPORTS}${head}
export default study({ name: "mine", parameters: { x: [1, 2] }, measure: ${measure} });\n`;

testInFolder(
  "runs that did not converge are flagged wherever their number is shown",
  async (folder) => {
    const command = ["exp", join(ROOT, "experiments/cooling.ts"), "--out", "."];
    command.push("--set", "size=128", "--set", "beta=0.2,5");
    const shards = await ok(rrr(folder, ...command, "--shard", "0/1"));
    const [status, gathered] = [
      await ok(rrr(folder, ...command, "--status")),
      await ok(rrr(folder, ...command)),
    ];
    assert.match(gathered, /16 of 16 runs done[\s\S]* 8 +not converged\n/);
    const results = readResults(join(folder, "cooling"));
    const pages = ["README.md", "index.html", "cooling/index.html"].map((name) =>
      read(folder, name)
    );
    for (
      const text of [shards, status, gathered, String(results), String(results.rows), ...pages]
    ) {
      assert.match(text, /not converged: 8 of 16 runs did not converge/);
    }
    assert.deepEqual(results.summary.map(({ unconverged }) => unconverged), [0, 8]);
    assert.equal(results.tables.where({ beta: 5 }).unconverged, 8);
    const { svg } = results.figure();
    assert.equal(
      svg.match(/<g [^>]*fill="white"[^>]*>.*?<\/g>/s)[0].match(/<circle/g).length,
      1,
    );
    assert.match(svg, /Hollow: not converged[\s\S]*beta: 5\n[^<]*\nnot converged/);
  },
);

testInFolder(
  "a study's own summary and figure get the warning, and its own column wins",
  async (out) => {
    const glass = regularGraph({ size: 16, degree: 3, seed: 1 });
    const magnet = lattice({ length: 4, dimension: 2, couplings: "ferromagnetic" });
    const definition = {
      name: "mine",
      parameters: { call: ["none", "sample", "scan"] },
      async measure({ call }, { seed }) {
        if (call === "sample") await sample(glass, { beta: 1, sweeps: 5, seed });
        if (call === "scan") await scan(magnet, { betas: [0.3, 0.4], sweeps: 16, seed });
        return { y: 1 };
      },
    };
    const own = await runStudy(
      study({
        ...definition,
        summary: (tables) => [...tables.conditions().map(([labels]) => labels), { call: "all" }],
        figures: { own: () => figure({ marks: [] }) },
      }),
      { out, jobs: 1 },
    );
    assert.deepEqual(own.summary.map(({ unconverged }) => unconverged), [0, 1, 1, 2]);
    assert.match(own.figure().svg, /not converged: 2 of 3 runs/);
    const measure = async (...run) => ({ ...await definition.measure(...run), unconverged: 7 });
    const { summary } = await runStudy(study({ ...definition, measure }), { out, jobs: 1 });
    assert.deepEqual(summary.map(({ unconverged }) => unconverged), [7, 7, 7]);
  },
);

testInFolder(
  "a run's own error reaches the table and the figure; a boolean is 1 or 0",
  async (out) => {
    const measures = [
      ({ x }, { instance }) => ({ y: { mean: x + instance, error: 0.25, tau: 3 }, big: x > 1 }),
      ({ x }, { instance }) => ({ y: x + instance, yError: 0.25, big: x > 1 }),
    ];
    for (const measure of measures) {
      const mine = study({ name: "mine", parameters: { x: [1, 2] }, measure });
      const { summary, traces, figure } = await runStudy(mine, { out, jobs: 1 });
      assert.deepEqual(summary[1], {
        x: 2,
        instances: 1,
        y: 2,
        yError: 0.25,
        big: 1,
        bigError: null,
      });
      assert.deepEqual(traces[0], { run: "1/0", step: 1, y: 1, yError: 0.25, big: 0 });
      assert.deepEqual([/y: 2\.00 ± 0\.25/.test(figure().svg), /yError/.test(figure().svg)], [
        true,
        false,
      ]);
      const several = await runStudy(mine, { out, jobs: 1, set: { instances: 2 } });
      assert.equal(several.summary[0].yError, 0.5);
    }
    const unknown = ({ x }) => ({ y: { mean: 1, error: x > 1 ? 0.5 : NaN } });
    const mine = (measure) => study({ name: "mine", parameters: { x: [1, 2] }, measure });
    const { summary } = await runStudy(mine(unknown), { out, jobs: 1 });
    assert.deepEqual(summary.map(({ yError }) => yError), [null, 0.5]);
    await assertRefuses(
      () => runStudy(mine(() => ({ y: { mean: 1, error: 1 }, yError: 2 })), { out, jobs: 1 }),
      /"yError", which the estimate "y" already has/,
    );
  },
);

testInFolder("a study that no module exports is recomputed, unless reuse is given", async (out) => {
  const values = [];
  for (const [J, reuse] of [[1], [10], [100, true]]) {
    const mine = study({
      name: "s",
      parameters: { x: [1, 2] },
      measure: ({ x }) => ({ y: J * x }),
    });
    values.push((await runStudy(mine, { out, jobs: 1, reuse })).summary.map(({ y }) => y));
  }
  assert.deepEqual(values, [[1, 2], [10, 20], [10, 20]]);
});

testInFolder(
  "a script that exports its study and runs it keeps its cache, export by export",
  async (folder) => {
    write(
      folder,
      "main.ts",
      `${IMPORTS}const make = (y) => study({ name: "mine", parameters: {}, measure: () => ({ y }) });
export const one = make(1);
export const two = make(2);
for (const each of [one, two, make(3)]) console.log((await runStudy(each, { jobs: 1 })).summary[0].y);`,
    );
    await ok(runScript(folder, "main.ts"));
    const { stdout, stderr } = await runScript(folder, "main.ts");
    assert.equal(stdout, "1\n2\n3\n");
    assert.deepEqual(stderr.match(/\d of 1 runs done/g).map(parseFloat), [1, 1, 0]);
    assert.match(
      stderr,
      /cannot see environment variables[\s\S]*fresh: true[\s\S]*no module exports/,
    );
  },
);

testInFolder("runs are recomputed when a model file that they read is edited", async (folder) => {
  const model = (weight) => `0 1 ${weight}\n`, energy = "model.energy(Int8Array.of(1, 1))";
  const scripts = [
    script(
      `async ({ x }) => { const model = await readModel("m" + x + ".txt"); return { y: ${energy} }; }`,
    ),
    script(
      `() => ({ y: ${energy} })`,
      `const model = await readModel(import.meta.dirname + "/m1.txt");`,
    ),
  ];
  const [here, copy] = ["here", "copy"].map((name) => join(folder, name));
  Deno.mkdirSync(here);
  for (const [k, text] of scripts.entries()) {
    for (const name of ["m1.txt", "m2.txt"]) write(here, name, model(3));
    write(here, "mine.ts", text);
    await ok(rrr(here, "exp", "mine.ts"));
    assert.match(
      await ok(rrr(here, "exp", "mine.ts", "--status")),
      /2 of 2[\s\S]*cannot see[\s\S]*--fresh/,
    );
    cpSync(here, copy, { recursive: true });
    for (const place of [copy, here]) {
      write(place, "m1.txt", model(5));
      const output = await ok(rrr(place, "exp", "mine.ts", "--reuse"));
      assert.match(output, new RegExp(`${k + 1} runs are recomputed because a model file`));
      assert.deepEqual(column(place), [5, k ? 5 : 3]);
    }
  }
});

testInFolder(
  "a study that is edited after it was loaded says so, and poisons no cache",
  async (folder) => {
    const edits = [
      (text) => text.replace("y: x", "y: -x"),
      (text) => text.replace("export default", ""),
    ];
    for (const [k, edit] of edits.entries()) {
      const text = script("({ x }) => ({ y: x })");
      write(folder, "mine.ts", text);
      write(folder, "edited.txt", edit(text));
      write(
        folder,
        "main.ts",
        `${IMPORTS}import mine from "./mine.ts";
      Deno.copyFileSync("edited.txt", "mine.ts");
      await runStudy(mine);`,
      );
      const { code, stderr } = await runScript(folder, "main.ts");
      assert.match(`${code} ${stderr}`, /^0 [\s\S]*loaded study is out of date: mine\.ts/);
      assert.deepEqual(column(folder), [1, 2]);
      if (k > 0) {
        continue;
      }
      await ok(rrr(folder, "exp", "mine.ts"));
      assert.deepEqual(column(folder), [-1, -2]);
    }
  },
);

testInFolder("each value of a widened constant gives the rows that it gives alone", async (out) => {
  const crossings = async (sweeps) => {
    const set = { glassLength: [4, 5], sweeps };
    const { summary } = await runStudy(transitions, { out, profile: "smoke", set });
    return summary.filter(({ model }) => model === "glass");
  };
  const both = await crossings([32, 64]), alone = [await crossings(32), await crossings(64)].flat();
  assert.deepEqual(both, [{ sweeps: 32, ...alone[0] }, { sweeps: 64, ...alone[1] }]);
  // With so few disorders, the second pair of curves does not part beyond its errors.
  assert.deepEqual(both.map(({ crossing }) => crossing.toFixed(3)), ["1.223", "NaN"]);
  assert.equal((await crossings([16, 32])).length, 2);
});

testInFolder(
  "a value named like a formula is verified, and a folder named 50% is no URL",
  async (top) => {
    const folder = join(top, "50%");
    Deno.mkdirSync(folder);
    write(
      folder,
      "mine.ts",
      script(`({ x }) => { if (x > 2) throw new Error("no luck"); return { "-logZ": x }; }`),
    );
    await ok(rrr(folder, "exp", "mine.ts"));
    assert.match(await ok(rrr(folder, "verify", "mine.ts")), /2 of 2 runs recomputed: the same/);
    assert.deepEqual(column(folder, "-logZ"), [1, 2]);
    const { stderr } = await rrr(folder, "exp", "mine.ts", "--set", "x=3");
    assert.match(stderr, /^error: mine\.ts:4: no luck/);
  },
);

testInFolder(
  "--keep-going writes the other runs, lists the failures and ends with 2",
  async (folder) => {
    const own = `claims: [{ id: 1, statement: "Is it", checks: () => [] }],
    summary: (tables) => [{ y: tables.where({ x: 2 }).traces[0].points[0].y }], measure:`;
    const text = script(`({ x }) => { if (x === 2) throw new Error("no luck"); return { y: x }; }`);
    write(folder, "mine.ts", text.replace("measure:", own));
    const flags = ["--keep-going", "--out", "results"];
    const { code, stdout } = await rrr(folder, "exp", "mine.ts", "--set", "x=1:4:4", ...flags);
    assert.match(
      `${code} ${stdout}`,
      /^2 [\s\S]*1 of 4 runs failed.*\nmine\.ts:5: no luck \(in the run x=2[\s\S]*no verdicts/,
    );
    assert.deepEqual(column(folder), [1, 3, 4]);
    assert.match(read(folder, "results/mine/index.html"), /1 of 4 runs failed/);
    assert.match(await ok(rrr(folder, "verify", "mine.ts")), /the same/);
    const { stderr } = await rrr(folder, "exp", "mine.ts", "--set", "x=2", ...flags);
    assert.deepEqual([/Every run failed.*no luck/.test(stderr), column(folder)], [true, [1, 3, 4]]);
  },
);

Deno.test("--set takes a range for a number, and leaves a colon in text alone", async () => {
  const mine = { parameters: { beta: 1, field: [0], end: null, name: "a" } };
  const settings = { beta: "0.1:0.5:3", field: "-0.1:0.2:4", end: "2:1:2", name: "1:2:3" };
  assert.deepEqual(overridesOf(mine, Object.entries(settings)), {
    beta: [0.1, 0.3, 0.5],
    field: [-0.1, 0, 0.1, 0.2],
    end: [2, 1],
    name: "1:2:3",
  });
  for (const text of ["1:2", "1:2:0", "1:2:1.5", "1:2:1e9", "1,2:3:4"]) {
    await assertRefuses(() => overridesOf(mine, [["beta", text]]), /--set beta=.*COUNT/);
  }
});

testInFolder("readResults opens any folder without its script, with joined rows", async (out) => {
  const mine = study({
    name: "mine",
    parameters: { x: [1, 2], seconds: 9 },
    measure: ({ x }) => [{ step: 1, y: x, seconds: 0.5 }, { step: 2, y: -x, seconds: 1.5 }],
    summary: () => [{ all: 1 }],
  });
  const ran = await runStudy(mine, { out, jobs: 1 }), stored = readResults(join(out, "mine"));
  assert.deepEqual(stored.rows[3], { run: "2/0", x: 2, seconds: 1.5, instance: 0, step: 2, y: -2 });
  assert.deepEqual([stored.rows, stored.runs[0].seconds, stored.figure().svg], [
    ran.rows,
    9,
    ran.figure().svg,
  ]);
  const old = readResults(join(ROOT, "tests/fixtures/v1/results/quantum"));
  assert.deepEqual([old.rows.length, old.bounds.length], [old.traces.length, 0]);
  assert.match(old.figure().svg, /Trotter slices/);
  await assertRefuses(() => readResults(out), /no results in .* folder of one study/);
  await assertRefuses(() => readResults(mine), /must be a path/);
});

testInFolder("sampling at the top of a study's script counts for all its runs", async (folder) => {
  const head = `import { regularGraph, sample } from "@rrr/monte-carlo";
    const { energy } = await sample(regularGraph({ size: 8, degree: 3 }), { beta: 1, sweeps: 5, seed: 1 });`;
  write(folder, "mine.ts", script("() => ({ y: energy })", head));
  assert.match(await ok(rrr(folder, "exp", "mine.ts")), /2 of 2 runs did not converge/);
});

testInFolder("a model file that was read in two versions vouches for no run", async (folder) => {
  write(folder, "m.txt", "0 1 1\n");
  write(
    folder,
    "main.ts",
    `${IMPORTS}const model = await readModel("m.txt");
export const mine = study({ name: "mine", parameters: {}, measure: () => ({ y: model.energy(Int8Array.of(1, 1)) }) });
Deno.writeTextFileSync("m.txt", "0 1 5\\n");
await readModel("m.txt");
console.log((await runStudy(mine, { jobs: 1 })).summary[0].y);`,
  );
  const twice = [await ok(runScript(folder, "main.ts")), await ok(runScript(folder, "main.ts"))];
  assert.deepEqual(twice, ["1\n", "5\n"]);
});

testInFolder("a measure that a program has replaced is the one that runs", async (folder) => {
  write(folder, "mine.ts", script("({ x }) => ({ y: x })"));
  write(
    folder,
    "main.ts",
    `${IMPORTS}import mine from "./mine.ts";
    mine.measure = ({ x }) => ({ y: -x });
    await runStudy(mine);`,
  );
  await ok(runScript(folder, "main.ts"));
  assert.deepEqual(column(folder), [-1, -2]);
});

testInFolder("traces at other steps are averaged row by row, and text stays text", async (out) => {
  const mine = study({
    name: "mine",
    parameters: { code: "007", instances: 2 },
    measure: (_, { instance }) =>
      [10, 20].map((step) => ({ step: step + 2 * instance, y: step + instance })),
  });
  const { figure } = await runStudy(mine, { out, jobs: 1 });
  assert.deepEqual(figure("traces").svg.match(/step: .*\ny: [^<]*/g), [
    "step: 11\ny: 10.50 ± 0.50",
    "step: 21\ny: 20.50 ± 0.50",
  ]);
  assert.equal(readResults(join(out, "mine")).rows[0].code, "007");
});

testInFolder("a spectral gap that is lost in rounding is refused", async (folder) => {
  const { code, stderr } = await rrr(
    folder,
    "exp",
    "spectral",
    "--profile",
    "smoke",
    "--set",
    "beta=30",
  );
  assert.match(`${code} ${stderr}`, /^2 .*gap at β = 30 .*lost in rounding/);
});
