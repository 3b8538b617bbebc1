// The machinery of studies, on the paper's: resuming, shards, verifying and stored results.
import { cpSync } from "node:fs";
import { join } from "node:path";
import quantum from "../../experiments/quantum.ts";
import { STUDIES } from "../../experiments/studies.ts";
import { formatCsv, parseCsv } from "../../lib/base/csv.ts";
import { exists } from "../../lib/base/files.ts";
import { runStudy } from "../../lib/study/mod.ts";
import { costOf, planStudy, shardOf } from "../../lib/study/plan.ts";
import { runsOf } from "../../lib/study/runs.ts";
import { storedTables } from "../../lib/study/tables.ts";
import { redrawnResults } from "../../lib/study/views.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import {
  cachedRuns,
  ok,
  outcome,
  ROOT,
  RRR,
  rrr,
  run,
  startRrr,
  testInFolder,
  tracesOf,
  until,
} from "../support/command.ts";

const SMOKE = ["exp", "quantum", "--profile", "smoke", "--out", "."];
const unix = { ignore: Deno.build.os === "windows" };

let reference;
/** traces.csv of an undisturbed run on one thread. */
async function referenceTraces() {
  if (reference) return reference;
  const folder = Deno.makeTempDirSync();
  await ok(rrr(folder, ...SMOKE, "--jobs", "1"));
  reference = tracesOf(folder);
  Deno.removeSync(folder, { recursive: true });
  return reference;
}

const stamps = (paths) => paths.map((path) => Deno.readTextFileSync(path));
const filesOf = (folder) =>
  Object.fromEntries(
    [...Deno.readDirSync(folder)].map((
      { name },
    ) => [name, Deno.readTextFileSync(join(folder, name))]),
  );

testInFolder(
  "every study runs, draws its panels, and judges 17 claims apart from our 15 questions",
  async (folder) => {
    const output = await ok(rrr(folder, "exp", "all", "--profile", "smoke"));
    assert.match(output, /\n {2}64 .* ms .*\n[\s\S]*Claim 8\. [\s\S]*Figure: .*figure-4\.svg/);
    assert.doesNotMatch(output, /.{101}|…/);
    const out = join(folder, "results", "smoke"), panels = {};
    assert.ok(!exists(join(folder, "results", "quantum")));
    const claims = STUDIES.flatMap((study) => {
      for (const name of Object.keys(study.figures)) {
        const svg = Deno.readTextFileSync(join(out, study.name, `${name}.svg`));
        assert.doesNotMatch(svg, /NaN|undefined|⚠/, name);
        panels[name] = svg.match(/<svg/g).length - 1;
      }
      return redrawnResults(study, out).claims;
    });
    assert.deepEqual([1, 2, 3, 4, 5].map((number) => panels[`figure-${number}`]), [6, 6, 2, 6, 6]);
    const idsOf = (source) =>
      claims.filter((row) => row.source === source).map(({ claim }) => claim);
    assert.deepEqual(idsOf("paper").sort((a, b) => a - b), [
      1,
      2,
      3,
      4,
      6,
      7,
      8,
      9,
      10,
      11,
      12,
      13,
      14,
      15,
      16,
      17,
      18,
    ]);
    assert.deepEqual(idsOf("ours"), [5, ..."SPABCDEF", "T1", "T2", "T3", ..."GHI"]);
    assert.ok(
      claims.every(({ verdict }) => /^(reproduced|not reproduced|inconclusive)$/.test(verdict)),
    );
    assert.deepEqual(
      claims.filter(({ besideVerdict }) => besideVerdict).map(({ claim }) => claim),
      [5, 6, 16, 14],
    );
    assert.match(
      Deno.readTextFileSync(join(out, "README.md")),
      /Of 17 claims[\s\S]*own questions\n\n- \*\*5.*\*\*(yes|no|unclear)\*\*[\s\S]*## Figures[\s\S]*## Rules[\s\S]*factor 2 in γ/,
    );
    await ok(rrr(folder, "verify", "--out", out, "--all"));
  },
);

testInFolder(
  "traces.csv has the same bytes on two threads, and others with another seed",
  async (folder) => {
    const script = RRR.with(-1, join(ROOT, "experiments/quantum.ts"));
    await ok(run(Deno.execPath(), [...script, ...SMOKE.slice(2), "--jobs", "2"], { cwd: folder }));
    assert.equal(tracesOf(folder), await referenceTraces());
    await ok(rrr(folder, ...SMOKE, "--seed", "2"));
    assert.notEqual(tracesOf(folder), await referenceTraces());
  },
);

testInFolder("shards fill only the cache, and gathering them computes nothing", async (folder) => {
  assert.match(await ok(rrr(folder, ...SMOKE, "--dry-run")), /0 of 39 runs done, about/);
  assert.deepEqual([...Deno.readDirSync(folder)], []);
  for (const shard of ["0/3", "1/3", "2/3"]) await ok(rrr(folder, ...SMOKE, "--shard", shard));
  assert.ok(!exists(join(folder, "quantum")));
  assert.match(await ok(rrr(folder, ...SMOKE, "--status")), /39 of 39 runs done/);
  const paths = cachedRuns(folder, "quantum"), before = stamps(paths);
  await ok(rrr(folder, ...SMOKE));
  assert.deepEqual([stamps(paths), tracesOf(folder)], [before, await referenceTraces()]);
  await ok(rrr(folder, ...SMOKE, "--fresh"));
  assert.ok(stamps(paths).every((text, index) => text !== before[index]));
});

Deno.test("shards share all runs, evenly by cost", () => {
  for (const study of STUDIES) {
    const runs = runsOf(study, study.parameters), idOf = ({ id }) => id;
    const shards = [0, 1, 2, 3, 4].map((index) => shardOf(runs, { index, count: 5 }));
    assert.deepEqual(shards.flat().map(idOf).sort(), [...new Set(runs.map(idOf))].sort());
    const costs = shards.map((shard) => costOf(shard.map((run) => ({ run }))));
    assert.ok(Math.max(...costs) / Math.min(...costs) < 1.05, study.name);
  }
});

testInFolder("kill -9 at any moment loses no finished run", async (folder) => {
  for (const count of [1, 12, 24, 39]) {
    const child = startRrr(folder, ...SMOKE);
    await until(() => cachedRuns(folder, "quantum").length >= count);
    const paths = cachedRuns(folder, "quantum"), before = stamps(paths);
    try {
      child.kill("SIGKILL");
    } catch {
      // It had just finished.
    }
    await outcome(child);
    assert.deepEqual(stamps(paths), before);
  }
  const paths = cachedRuns(folder, "quantum"), before = stamps(paths);
  await ok(rrr(folder, ...SMOKE));
  assert.deepEqual([stamps(paths), tracesOf(folder)], [before, await referenceTraces()]);
});

testInFolder(
  "Ctrl-C ends with status 130 and leaves the previous results whole",
  async (folder) => {
    await ok(rrr(folder, ...SMOKE));
    const before = filesOf(join(folder, "quantum"));
    const child = startRrr(folder, "exp", "quantum", "--out", ".");
    await until(() => cachedRuns(folder, "quantum").length > 39);
    child.kill("SIGINT");
    assert.equal((await outcome(child)).code, 130);
    assert.deepEqual(filesOf(join(folder, "quantum")), before);
  },
  unix,
);

testInFolder("truncated, emptied or altered cache files are recomputed", async (folder) => {
  await ok(rrr(folder, ...SMOKE));
  const damages = [
    (text) => text.slice(0, text.length / 2),
    () => "",
    (text) => text.replace('"energy":-', '"energy":'),
  ];
  cachedRuns(folder, "quantum").slice(0, 3).forEach((path, k) =>
    Deno.writeTextFileSync(path, damages[k](Deno.readTextFileSync(path)))
  );
  assert.match(await ok(rrr(folder, ...SMOKE)), /36 of 39 runs done/);
  assert.equal(tracesOf(folder), await referenceTraces());
});

testInFolder(
  "a write that fails halfway leaves the previous results and the cache whole",
  async (folder) => {
    await ok(rrr(folder, ...SMOKE, "--seed", "2"));
    const before = filesOf(join(folder, "quantum"));
    const limited = await run("sh", [
      "-c",
      `trap '' XFSZ; ulimit -f 16; exec "$@"`,
      "sh",
      Deno.execPath(),
      ...RRR,
      ...SMOKE,
    ], { cwd: folder });
    assert.deepEqual([limited.code, filesOf(join(folder, "quantum"))], [2, before]);
    assert.match(limited.stderr, /^error: Cannot write [^\n]*\n$/);
    assert.match(await ok(rrr(folder, ...SMOKE)), /39 of 39 runs done/);
    assert.equal(tracesOf(folder), await referenceTraces());
  },
  unix,
);

testInFolder("two processes can share one folder", async (folder) => {
  await Promise.all([ok(rrr(folder, ...SMOKE)), ok(rrr(folder, ...SMOKE))]);
  assert.equal(tracesOf(folder), await referenceTraces());
  await ok(rrr(folder, "verify", "quantum", "--out", "."));
});

testInFolder(
  "runs outlive an edit of the library, but not one of the study or of the streams",
  async (folder) => {
    await ok(rrr(folder, ...SMOKE));
    const done = async (set) =>
      (await planStudy(quantum, { out: folder, profile: "smoke", seed: 1, set })).entries.filter((
        { rows },
      ) => rows).length;
    assert.deepEqual(
      [
        await done({}),
        await done({ beta: 1 }),
        await done({ level: -0.7 }),
        await done({ replicas: [4, 8] }),
      ],
      [39, 0, 39, 12],
    );

    const copy = join(folder, "copy");
    for (const name of ["deno.json", "deno.lock", "mod.ts", "lib", "experiments"]) {
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    }
    const statusAfter = (file, edit, ...flags) => {
      Deno.writeTextFileSync(join(copy, file), edit(Deno.readTextFileSync(join(copy, file))));
      const program = RRR.map((word) => word.replace(ROOT, `${copy}/`));
      return ok(
        run(Deno.execPath(), [...program, ...SMOKE, "--status", ...flags], { cwd: folder }),
      );
    };
    const commented = (text) => `${text}// edited\n`;
    assert.match(await statusAfter("lib/kernels/compiled.ts", commented), /39 of 39/);
    assert.match(
      await statusAfter("experiments/paper/run_lengths.ts", commented),
      / 0 of 39.*\n.*files have changed/,
    );
    const raised = (text) => text.replace(/STREAM_VERSION = \d+/, "$&1");
    assert.match(
      await statusAfter("lib/base/version.ts", raised, "--reuse"),
      / 0 of 39.*\n.*other random streams/,
    );
  },
);

testInFolder(
  "a changed study leaves the paper's results alone, and gives no verdicts",
  async (folder) => {
    const changes = ["transverseField=0.5", "replicas=16", "size=32,48", "instances=2"].flatMap((
      text,
    ) => ["--set", text]);
    assert.match(
      await ok(rrr(folder, "exp", "quantum", "--profile", "smoke", ...changes)),
      /no verdicts/,
    );
    assert.ok(
      !exists(join(folder, "results", "quantum")) && !exists(join(folder, "results", "smoke")),
    );
    const { manifest, claims, summary, figure } = redrawnResults(
      quantum,
      join(folder, "results", "custom"),
    );
    assert.deepEqual(manifest.set, {
      transverseField: 0.5,
      replicas: [16],
      size: [32, 48],
      instances: 2,
    });
    assert.deepEqual([claims.length, summary.length], [0, 8]);
    assert.match(figure().svg, /N = 32, β = 2, Γ = 0.5[\s\S]*N = 48, β = 2, Γ = 0.5/);
    await ok(rrr(folder, "verify", "quantum", "--out", "results/custom"));
  },
);

testInFolder(
  "the paper profile runs through to its figures, with one value on every axis",
  async (out) => {
    const axes = {
      quantum: { size: 32, replicas: 4, sampler: "rrr" },
      sparse: { size: 50, sizes: 50, couplings: "gaussian", beta: 1.5, sampler: "bkl" },
      robust: { size: 32, gamma: 7, sampler: "metropolis" },
      spectral: { size: 4, family: "SK model", beta: 1 },
      remarks: { size: 64, sites: 16, sampler: "rrr", rounding: 0.25 },
      conclusions: { length: 5, beta: 2.5, strength: 0.2, sampler: "rrr", states: 5 },
      annealing: { size: 27, weights: 30, load: 0.5, beta: 3, optimiser: "robust rrr" },
      transitions: { magnetLength: 4, glassLength: 3, sweeps: 32, disorders: 2 },
    };
    for (const study of STUDIES) {
      const set = {
        ...axes[study.name],
        instances: 1,
        ..."seconds" in study.parameters && { seconds: 0.002 },
      };
      const { figures } = await runStudy(study, { out, profile: "paper", set, jobs: 1 });
      for (const [name, { svg }] of Object.entries(figures)) {
        assert.doesNotMatch(svg, /NaN|undefined|⚠/, name);
        assert.match(svg, /<circle/, name);
      }
    }
  },
);

Deno.test("a bad value for one of the paper's studies is refused before anything runs", async () => {
  const cases = [
    ["quantum", { gamma: 1 }, /no parameter "gamma": use size, beta, transverseField, replicas/],
    ["quantum", { replicas: [8, 1] }, /replicas must be/],
    ["quantum", { transverseField: 0 }, /transverseField must be/],
    ["quantum", { size: 1e6 }, /size must be/],
    ["quantum", { sampler: "bkl" }, /one of metropolis, rrr, heat-bath/],
    ["robust", { seconds: -1 }, /seconds must be/],
    ["sparse", { size: 101 }, /even number/],
    ["spectral", { size: 40 }, /4 to 12/],
    ["remarks", { beta: "hot" }, /beta must be a number/],
    ["conclusions", { strength: 0 }, /strength must be/],
    ["annealing", { family: "perceptron", optimiser: "extremal" }, /nothing is left/],
  ];
  for (const [name, set, message] of cases) {
    const study = STUDIES.find((study) => study.name === name);
    await assertRefuses(() => planStudy(study, { profile: "default", seed: 1, set }), message);
  }
});

testInFolder(
  "another script of the same name does not replace the paper's results",
  async (folder) => {
    cpSync(
      join(ROOT, "results/quantum/manifest.json"),
      join(folder, "results/quantum/manifest.json"),
    );
    const mine = `export default { name: "quantum", parameters: {}, measure: () => ({ x: 1 }) };`;
    Deno.writeTextFileSync(join(folder, "quantum.ts"), mine);
    assert.match(await ok(rrr(folder, "exp", "quantum.ts")), /results.custom.quantum.summary/);
    assert.deepEqual(Object.keys(filesOf(join(folder, "results/quantum"))), ["manifest.json"]);
  },
);

testInFolder(
  "verify names the run and the column of a changed value, and ignores timings",
  async (folder) => {
    await ok(rrr(folder, ...SMOKE));
    const verify = async (file, edit) => {
      const path = join(folder, "quantum", file);
      const original = Deno.readTextFileSync(path);
      const rows = parseCsv(original);
      edit(rows);
      Deno.writeTextFileSync(path, formatCsv(rows));
      const { code, stdout } = await rrr(folder, "verify", "quantum", "--out", ".");
      Deno.writeTextFileSync(path, original);
      return `${code} ${stdout}`;
    };
    assert.match(
      await verify("traces.csv", (rows) => rows.at(-1).energy += 1e-6),
      /^1 [\s\S]*run heat-bath\/64\/\S+\/2 step \d+, column energy/,
    );
    assert.match(
      await verify("claims.csv", (rows) => rows[0].verdict = "proved"),
      /^1 [\s\S]*claim 7, column verdict/,
    );
    assert.match(
      await verify("timings.csv", (rows) => rows.forEach((row) => row.seconds *= 2)),
      /^0 /,
    );
  },
);

testInFolder(
  "a version 1 results folder opens whole; a missing one names the task",
  async (folder) => {
    const { manifest, tables, claims, figure } = redrawnResults(
      quantum,
      join(ROOT, "tests/fixtures/v1/results"),
    );
    assert.deepEqual([manifest.version, tables.traces.length, claims.length], [1, 36, 3]);
    assert.equal(
      formatCsv(storedTables(tables).traces),
      tracesOf(join(ROOT, "tests/fixtures/v1/results")),
    );
    assert.match(figure("figure-4").svg, /Trotter slices/);
    await assertRefuses(() => redrawnResults(quantum, folder), /deno task exp:quantum/);
  },
);

testInFolder(
  "results of release 0.1.0 are verified, and can be run again in place",
  async (folder) => {
    cpSync(join(ROOT, "tests/fixtures/release-0.1.0"), folder, { recursive: true });
    const verified = await ok(rrr(folder, "verify", "spectral", "--out", "."));
    assert.match(verified, /: [1-9]\d* of \d+ runs recomputed: the same/);
    // The rows of a relaxation have changed since, and so have tempering, the perceptron, and
    // extremal optimisation on whole weights.
    for (
      const [name, runs] of [["quantum", /not in the study/], [
        "annealing",
        /\/tempering\/|perceptron\/|graph\/extremal\//,
      ]]
    ) {
      const { code, stdout } = await rrr(folder, "verify", name, "--out", ".");
      assert.match(`${code} ${stdout}`, /^1 .*DIFFERS\n.*random streams are version 1/);
      for (const line of stdout.match(/^ {2}run .*/gm)) assert.match(line, runs);
    }
    await ok(rrr(folder, ...SMOKE));
    assert.match(
      Deno.readTextFileSync(join(folder, "README.md")),
      /Of 3 claims[\s\S]*earlier release/,
    );
  },
);
