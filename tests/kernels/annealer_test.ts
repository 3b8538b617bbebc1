import { streamKey } from "../../lib/base/random.ts";
import { Annealer } from "../../lib/kernels/annealer.ts";
import { laneArrays } from "../../lib/kernels/annealer_layouts.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import { exact, regularGraph } from "../../mod.ts";
import { assert, assertAgrees } from "../support/assert.ts";

Deno.test("lanes of floats sample the Boltzmann distribution", () => {
  // Couplings with only a few decimals would run in lanes of whole numbers.
  const model = regularGraph({ size: 10, degree: 3, couplings: "gaussian" }), beta = 0.6;
  assert.ok(laneArrays(model).weights instanceof Float32Array);
  const lanes = new Annealer(model, "lanes"), sweeps = 1000, means = new Array(16).fill(0);
  lanes.restart(streamKey(1));
  for (let sweep = -100; sweep < sweeps; sweep++) {
    lanes.sweep(beta);
    if (sweep >= 0) means.forEach((_, k) => means[k] += model.energy(lanes.state(k)) / sweeps);
  }
  assertAgrees(estimate(means), exact(model, { beta }).energy);
});
