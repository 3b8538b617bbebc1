import { streamKey } from "../../lib/base/random.ts";
import { Annealer } from "../../lib/kernels/annealer.ts";
import { simdArrays } from "../../lib/kernels/annealer_layouts.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import { exact, regularGraph } from "../../mod.ts";
import { assert, assertAgrees } from "../support/assert.ts";

Deno.test("SIMD replicas with float fields sample the Boltzmann distribution", () => {
  // Couplings with only a few decimals would get integer fields.
  const model = regularGraph({ size: 10, degree: 3, couplings: "gaussian" }), beta = 0.6;
  assert.ok(simdArrays(model).weights instanceof Float32Array);
  const annealer = new Annealer(model, "simd"), sweeps = 1000, means = new Array(16).fill(0);
  annealer.restart(streamKey(1));
  for (let sweep = -100; sweep < sweeps; sweep++) {
    annealer.sweep(beta);
    if (sweep >= 0) means.forEach((_, k) => means[k] += model.energy(annealer.state(k)) / sweeps);
  }
  assertAgrees(estimate(means), exact(model, { beta }).energy);
});
