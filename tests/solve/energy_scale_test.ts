import { PairTracker } from "../../lib/solve/descent.ts";
import { energyScaleOf } from "../../lib/solve/energy_scale.ts";
import { lattice, polynomial, regularGraph, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { plus } from "../support/solve_cases.ts";

function independentSet(graph, { penalty, reward }) {
  const edges = Array.from(graph.terms(), ([sites]) => [sites, penalty]);
  const rewards = Array.from({ length: graph.size }, (_, site) => [[site], -reward]);
  return polynomial([...edges, ...rewards], { vartype: "binary" });
}

Deno.test("an independent set melts at the scale of its reward, at any degree and penalty", () => {
  for (const [degree, penalty, reward] of [[20, 2, 1], [100, 2, 1], [100, 5000, 7]]) {
    const model = independentSet(regularGraph({ size: 600, degree }), { penalty, reward });
    assert.equal(energyScaleOf(model).typicalField, reward / 2);
  }
});

Deno.test("automatic temperatures find larger independent sets than a glass's do", async () => {
  const model = independentSet(regularGraph({ size: 600, degree: 100 }), { penalty: 2, reward: 1 });
  const mean = async (options) => {
    const { objectives } = await solve(model, { sweeps: 500, reads: 64, seed: 1, ...options });
    return objectives.reduce((a, b) => a + b) / 64;
  };
  // A hundred couplings of 1/2 give a field of 5 in a random state.
  assert.ok(await mean() < await mean({ betaRange: [1 / (0.85 * 5), 10] }));
});

Deno.test("a magnet in a weak field keeps the scale of its couplings", () => {
  const magnet = lattice({ length: 4, dimension: 4, couplings: "ferromagnetic" });
  const inField = plus(magnet, Array.from({ length: magnet.size }, (_, site) => [[site], 2]));
  assertClose(energyScaleOf(inField).typicalField, Math.sqrt(8), 1e-12);
});

Deno.test("the tracker of pairs has the costs of the model's own, to the last bit", () => {
  const model = plus(regularGraph({ size: 50, degree: 5, couplings: "gaussian" }), [[[3], 0.3]]);
  const spins = new Int8Array(50).fill(1),
    trackers = [new PairTracker(model, spins), model.track(spins)];
  for (let step = 0; step < 200; step++) {
    spins[step * step % 50] *= -1;
    for (const tracker of trackers) tracker.flipped(step * step % 50);
    assert.deepEqual(
      ...trackers.map((tracker) => Array.from(spins, (_, site) => tracker.flipCost(site))),
    );
  }
});
