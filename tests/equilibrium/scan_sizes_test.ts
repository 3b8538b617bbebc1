import { join } from "node:path";
import { checkpointOf, scanSizes } from "../../lib/equilibrium/scan_sizes.ts";
import { lattice } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { timeless } from "../support/runs.ts";

const sizes = [3, 4, 5].map((length) => lattice({ length, dimension: 2 }))
  .map((model) => ({ model, lattice: model.data.lattice }));

testInFolder(
  "sizes share a seed, and repeating an interrupted call finishes it",
  async (folder) => {
    const options = { betas: [0.3, 0.5], sweeps: 100, jobs: 1 }, stop = new AbortController();
    const saved = { ...options, checkpoint: join(folder, "scan.json") };
    const onProgress = (share) => share > 0.2 && stop.abort();
    const first = await scanSizes(sizes, { ...saved, signal: stop.signal, onProgress });
    assert.deepEqual(first.map(({ stopped }) => stopped), [false, true]);
    const whole = await scanSizes(sizes, { ...options, seed: first[0].seed });
    assert.deepEqual((await scanSizes(sizes, saved)).map(timeless), whole.map(timeless));
    assert.deepEqual((await scanSizes(sizes, saved)).map(({ sweeps }) => sweeps), [200, 200, 200]);
  },
);

Deno.test("a size's checkpoint is named by its lengths, and a time limit reaches every size", async () => {
  assert.equal(checkpointOf("a.b/scan.json", { lengths: [8, 8] }), "a.b/scan-8.json");
  assert.equal(checkpointOf("a.b/scan", { lengths: [8, 4] }), "a.b/scan-8x4");
  const results = await scanSizes(sizes, { betas: [0.3], time: 1e-6, jobs: 1 });
  assert.deepEqual(results.map(({ sweeps }) => sweeps > 0), [true, true, true]);
});
