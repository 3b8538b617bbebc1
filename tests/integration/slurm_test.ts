// Runs inside .ci/with-slurm, which also cuts off the network, as on a compute node.
import { join } from "node:path";
import { exists } from "../../lib/base/files.ts";
import { assert } from "../support/assert.ts";
import { cachedRuns, ok, rrr, run, testInFolder, tracesOf, until } from "../support/command.ts";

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
  assert.deepEqual([finished.length, exists(join(folder, OUT, "quantum"))], [24, false]);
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
