import { cpSync } from "node:fs";
import { join } from "node:path";
import { quantumStudy } from "../experiments/quantum.ts";
import { STUDIES } from "../experiments/studies.ts";
import { formatCsv, parseCsv } from "../lib/base/csv.ts";
import { exists } from "../lib/base/files.ts";
import { timeToReach } from "../lib/study/analysis.ts";
import { evaluate } from "../lib/study/claims.ts";
import { costOf, planStudy, shardOf } from "../lib/study/plan.ts";
import { readResults } from "../lib/study/results.ts";
import { runStudy } from "../lib/study/run_study.ts";
import { idOf } from "../lib/study/study.ts";
import { Tables } from "../lib/study/tables.ts";
import { assert, assertClose, assertRefuses } from "./support/assert.ts";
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
} from "./support/command.ts";
import { faultyStudy } from "./support/faulty_study.ts";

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
  "every study runs, draws its panels, and gives each of the 16 claims a verdict",
  async (folder) => {
    assert.match(
      await ok(rrr(folder, "exp", "all", "--profile", "smoke")),
      /Claim 8, [\s\S]*Figure: .*figure-4\.svg/,
    );
    const out = join(folder, "results", "smoke"), panels = {};
    assert.ok(!exists(join(folder, "results", "quantum")));
    const claims = STUDIES.flatMap((study) => {
      for (const name of Object.keys(study.figures)) {
        const svg = Deno.readTextFileSync(join(out, study.name, `${name}.svg`));
        assert.doesNotMatch(svg, /NaN|undefined|⚠/, name);
        panels[name] = svg.match(/<svg/g).length - 1;
      }
      return readResults(study, out).claims;
    });
    assert.deepEqual([1, 2, 3, 4, 5].map((number) => panels[`figure-${number}`]), [6, 6, 2, 6, 6]);
    assert.deepEqual(
      claims.map(({ claim }) => claim).filter(Number.isInteger).sort((a, b) => a - b),
      Array.from({ length: 16 }, (_, k) => k + 1),
    );
    assert.match(Deno.readTextFileSync(join(out, "README.md")), /Of 16 claims[\s\S]*factor 2 in γ/);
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
  assert.match(await ok(rrr(folder, ...SMOKE, "--dry-run")), /0 of 36 runs done, about/);
  assert.deepEqual([...Deno.readDirSync(folder)], []);
  for (const shard of ["0/3", "1/3", "2/3"]) await ok(rrr(folder, ...SMOKE, "--shard", shard));
  assert.ok(!exists(join(folder, "quantum")));
  assert.match(await ok(rrr(folder, ...SMOKE, "--status")), /36 of 36 runs done/);
  const paths = cachedRuns(folder, "quantum"), before = stamps(paths);
  await ok(rrr(folder, ...SMOKE));
  assert.deepEqual([stamps(paths), tracesOf(folder)], [before, await referenceTraces()]);
  await ok(rrr(folder, ...SMOKE, "--fresh"));
  assert.ok(stamps(paths).every((text, index) => text !== before[index]));
});

Deno.test("shards share all runs, evenly by cost", () => {
  for (const study of STUDIES) {
    const runs = study.runs("default");
    const shards = [0, 1, 2, 3, 4].map((index) => shardOf(runs, { index, count: 5 }));
    assert.deepEqual(shards.flat().map(idOf).sort(), [...new Set(runs.map(idOf))].sort());
    const costs = shards.map((shard) => costOf(shard.map((run) => ({ run }))));
    assert.ok(Math.max(...costs) / Math.min(...costs) < 1.05, study.name);
  }
});

testInFolder("kill -9 at any moment loses no finished run", async (folder) => {
  for (const count of [1, 12, 24, 36]) {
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
    await until(() => cachedRuns(folder, "quantum").length > 36);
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
  assert.match(await ok(rrr(folder, ...SMOKE)), /33 of 36 runs done/);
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
    assert.match(await ok(rrr(folder, ...SMOKE)), /36 of 36 runs done/);
    assert.equal(tracesOf(folder), await referenceTraces());
  },
  unix,
);

testInFolder("a crashed worker fails the study, and the finished runs are kept", async (out) => {
  const options = { out, profile: "smoke", seed: 1, jobs: 2 };
  await runStudy(faultyStudy, { ...options, shard: { index: 0, count: 6 } });
  const paths = cachedRuns(out, "quantum"), before = stamps(paths);
  // A long run keeps this thread busy until a worker has started.
  const slow = {
    ...faultyStudy,
    runs: () => [...faultyStudy.runs("paper").slice(0, 1), ...faultyStudy.runs("smoke")],
  };
  Deno.env.set("RRR_TEST_CRASH", "1");
  await assert.rejects(runStudy(slow, options), /worker crashed.*out of luck/).finally(() =>
    Deno.env.delete("RRR_TEST_CRASH")
  );
  assert.ok(!exists(join(out, "quantum")));
  await runStudy(faultyStudy, options);
  assert.deepEqual([stamps(paths), tracesOf(out)], [before, await referenceTraces()]);
});

testInFolder("two processes can share one folder", async (folder) => {
  await Promise.all([ok(rrr(folder, ...SMOKE)), ok(rrr(folder, ...SMOKE))]);
  assert.equal(tracesOf(folder), await referenceTraces());
  await ok(rrr(folder, "verify", "quantum", "--out", "."));
});

testInFolder("edited parameters or sampler code never reuse a run", async (folder) => {
  await ok(rrr(folder, ...SMOKE));
  const options = { out: folder, profile: "smoke", seed: 1 };
  const warmer = {
    ...quantumStudy,
    runs: (profile) =>
      quantumStudy.runs(profile).map((run) => ({
        ...run,
        parameters: { ...run.parameters, beta: 1 },
      })),
  };
  assert.deepEqual(
    [quantumStudy, warmer].map((study) =>
      planStudy(study, options).entries.filter(({ points }) => points).length
    ),
    [36, 0],
  );

  const copy = join(folder, "copy");
  for (const name of ["deno.json", "deno.lock", "mod.ts", "lib", "experiments"]) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  const status = () =>
    ok(
      run(Deno.execPath(), [
        ...RRR.map((word) => word.replace(ROOT, `${copy}/`)),
        ...SMOKE,
        "--status",
      ], { cwd: folder }),
    );
  assert.match(await status(), /36 of 36/);
  Deno.writeTextFileSync(join(copy, "lib/kernels/compiled.ts"), "// rebuilt\n", { append: true });
  assert.match(await status(), / 0 of 36/);
});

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
      /^1 [\s\S]*run 64\/64\/heat-bath\/2 step \d+, column energy/,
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
    const { manifest, tables, claims, figure } = readResults(
      quantumStudy,
      join(ROOT, "tests/fixtures/v1/results"),
    );
    assert.deepEqual([manifest.version, tables.traces.length, claims.length], [1, 36, 3]);
    assert.equal(
      formatCsv(tables.toRows().traces),
      tracesOf(join(ROOT, "tests/fixtures/v1/results")),
    );
    assert.match(figure("figure-4").svg, /Trotter slices/);
    await assertRefuses(() => readResults(quantumStudy, folder), /deno task exp:quantum/);
  },
);

Deno.test("a claim's verdict follows its bounds and errors", () => {
  const verdict = (...means) =>
    evaluate({
      checks: () =>
        means.map((mean) => ({ label: "x", value: { mean, error: 0.1 }, above: 0, below: 2 })),
    }).verdict;
  assert.deepEqual([verdict(1, 0.3), verdict(1, 0.1), verdict(0.1, 2.3), verdict(NaN), verdict()], [
    "reproduced",
    "inconclusive",
    "not reproduced",
    "inconclusive",
    "inconclusive",
  ]);
});

Deno.test("time to equilibrium counts the last entry into the band, or is a lower bound", () => {
  const runs = (...energies) =>
    new Tables([{
      labels: {},
      points: energies.map((energy, k) => ({ energy, seconds: 2 ** k })),
    }]);
  const goal = { level: 0, tolerance: 0.01 };
  const overshooting = timeToReach(runs(-1, 0, 0.02, 0), goal);
  assertClose(overshooting.seconds, Math.sqrt(3 * 6), 1e-12);
  assert.deepEqual([overshooting.reached, timeToReach(runs(1, 0, 0.5), goal)], [true, {
    seconds: 3,
    reached: false,
  }]);
});

Deno.test("the committed acceptances match those of the C baseline", () => {
  const { summary } = readResults(quantumStudy, join(ROOT, "results"));
  for (const [replicas, expected] of [[8, 0.76], [16, 0.88], [32, 0.94], [64, 0.97]]) {
    const acceptanceOf = (sampler) =>
      summary.find((row) => row.replicas === replicas && row.sampler === sampler).acceptance;
    assertClose(acceptanceOf("rrr"), expected, 0.02);
    assert.ok(acceptanceOf("metropolis") < 0.05);
  }
});
