// Runs inside .ci/with-slurm, which also cuts off the network, as on a compute node.
import { join } from "node:path";
import { exists } from "../../lib/base/files.ts";
import { assert } from "../support/assert.ts";
import {
  cachedRuns,
  ok,
  ROOT,
  RRR,
  rrr,
  run,
  testInFolder,
  tracesOf,
  until,
} from "../support/command.ts";

const OUT = `my "cluster" $HOME's 100%j`;
const smoke = (out) => ["exp", "quantum", "--profile", "smoke", "--out", out];
const queue = (...args) => ok(run("squeue", ["--noheader", "--array", ...args]));
const emptied = () => until(async () => await queue() === "", 180);

async function assertSameAsLocal(folder) {
  await emptied();
  await ok(rrr(folder, ...smoke("local")));
  assert.equal(tracesOf(join(folder, OUT)), tracesOf(join(folder, "local")));
}

testInFolder("a job array and its gathering job give the local result", async (folder) => {
  await ok(
    rrr(folder, ...smoke(OUT), "--slurm", "3", "--sbatch=--hold", "--sbatch=--comment=a 'b'"),
  );
  const jobs = (await queue("--format=%F|%k|%E")).trim().split("\n");
  assert.deepEqual([
    jobs.length,
    jobs.filter((job) => job.includes("|a 'b'|")).length,
    jobs.filter((job) => job.includes("afterany")).length,
  ], [4, 4, 1]);
  await ok(run("scontrol", ["release", [...new Set(jobs.map((job) => job.split("|")[0]))].join()]));
  await assertSameAsLocal(folder);
});

testInFolder("a cancelled task is made up for by submitting again", async (folder) => {
  const [, array, gather] =
    (await ok(rrr(folder, ...smoke(OUT), "--slurm", "3", "--sbatch=--hold"))).match(
      /array (\d+), and job (\d+)/,
    );
  await ok(run("scancel", [`${array}_1`, gather]));
  await ok(run("scontrol", ["release", `${array}_0,${array}_2`]));
  await emptied();
  const finished = cachedRuns(join(folder, OUT), "quantum");
  const before = finished.map((path) => Deno.readTextFileSync(path));
  assert.deepEqual([finished.length, exists(join(folder, OUT, "quantum"))], [26, false]);
  await ok(rrr(folder, ...smoke(OUT), "--slurm", "3"));
  await assertSameAsLocal(folder);
  assert.deepEqual(finished.map((path) => Deno.readTextFileSync(path)), before);
});

testInFolder(
  "the printed script does the same, and a refusal by sbatch is passed on",
  async (folder) => {
    const script = await ok(rrr(folder, ...smoke(OUT), "--slurm", "2", "--print-script"));
    assert.deepEqual([await queue(), exists(join(folder, OUT))], ["", false]);
    await ok(run("sh", ["-c", script]));
    await assertSameAsLocal(folder);
    const { code, stderr } = await rrr(
      folder,
      ...smoke(OUT),
      "--slurm",
      "2",
      "--sbatch=--partition=none",
    );
    assert.equal(code, 2);
    assert.match(stderr, /sbatch refused.*partition/);
  },
);

testInFolder(
  "sbatch's options mean what they would on the user's own command line",
  async (folder) => {
    const options = ["--hold", "--array=0-2%1", "--output=logs/%x_%a.out", "--exclusive"].map((
      option,
    ) => `--sbatch=${option}`);
    const env = { LD_RUN_PATH: "/opt/lib", DYLD_LIBRARY_PATH: "/opt/lib" };
    await ok(
      run(Deno.execPath(), [...RRR, ...smoke(OUT), "--slurm", "3", ...options], {
        cwd: folder,
        env,
      }),
    );
    const jobs = (await queue("--format=%F|%j")).trim().split("\n");
    assert.deepEqual([jobs.length, jobs.filter((job) => job.endsWith("gather")).length], [4, 1]);
    const ids = [...new Set(jobs.map((job) => job.split("|")[0]))];
    assert.match(
      await ok(run("scontrol", ["show", "job", String(Math.min(...ids))])),
      /ArrayTaskThrottle=1/,
    );
    await ok(run("scontrol", ["release", ids.join()]));
    await assertSameAsLocal(folder);
    const cpus = Number(await ok(run("sinfo", ["--noheader", "--format=%c"])));
    assert.ok(cpus > 1);
    assert.match(
      Deno.readTextFileSync(join(folder, "logs", "rrr-quantum_0.out")),
      new RegExp(`on ${cpus} threads`),
    );
  },
);

testInFolder(
  "on the cluster a study may start a program, and is warned of convergence",
  async (folder) => {
    const text = Deno.readTextFileSync(join(ROOT, "experiments/cooling.ts"));
    const starting = text.replace("const model", 'new Deno.Command("true").outputSync();\n$&');
    Deno.writeTextFileSync(join(folder, "cooling.ts"), starting);
    const cold = ["size=128", "beta=5", "instances=2"].flatMap((text) => ["--set", text]);
    await ok(rrr(folder, "exp", "cooling.ts", ...cold, "--slurm", "2", "--out", "."));
    await emptied();
    assert.match(Deno.readTextFileSync(join(folder, "README.md")), /2 of 2 runs did not converge/);
  },
);

testInFolder("a study of one's own, changed by --set, runs on the cluster too", async (folder) => {
  Deno.copyFileSync(join(ROOT, "experiments/cooling.ts"), join(folder, "cooling.ts"));
  const changed = ["exp", "cooling.ts", "--set", "size=16,32", "--set", "instances=2"];
  await ok(rrr(folder, ...changed, "--slurm", "2"));
  await emptied();
  await ok(rrr(folder, ...changed, "--out", "local"));
  assert.equal(
    tracesOf(join(folder, "results/custom"), "cooling"),
    tracesOf(join(folder, "local"), "cooling"),
  );
  const logs = [...Deno.readDirSync(join(folder, "results/.cache"))].filter(({ name }) =>
    /^slurm-[\d_]+\.out$/.test(name)
  );
  assert.equal(logs.length, 3);
});
