import { join } from "node:path";
import { readResults } from "../../../lib/study/results.ts";
import { assert, assertClose } from "../../support/assert.ts";
import { ROOT } from "../../support/command.ts";

Deno.test("in the committed figure 4, Metropolis reaches the level and RRR equilibrium at every M", () => {
  const { summary, claims, tables } = readResults(join(ROOT, "results/quantum"));
  for (const replicas of [8, 16, 32, 64]) {
    const [slow, fast] = ["metropolis", "rrr"].map((sampler) =>
      summary.find((row) => row.replicas === replicas && row.sampler === sampler)
    );
    assert.deepEqual([slow.levelReached, fast.levelReached], ["yes", "yes"]);
    assert.equal(fast.equilibrium, "reached");
    const end = tables.where({ replicas, sampler: "metropolis" }).estimate("energy");
    assert.ok(end.mean + 4 * end.error < slow.level);
    const stated = Number(claims[0].measured.match(`M = ${replicas}: ([\\d.]+)`)[1]);
    assertClose(stated / (slow.secondsToLevel / fast.secondsToLevel), 1, 0.01);
  }
});

Deno.test("the committed acceptances match those of the C baseline", () => {
  const { summary } = readResults(join(ROOT, "results/quantum"));
  for (const [replicas, expected] of [[8, 0.76], [16, 0.88], [32, 0.94], [64, 0.97]]) {
    const acceptanceOf = (sampler) =>
      summary.find((row) => row.replicas === replicas && row.sampler === sampler).acceptance;
    assertClose(acceptanceOf("rrr"), expected, 0.02);
    assert.ok(acceptanceOf("metropolis") < 0.05);
  }
});
