import { streamKey } from "../../lib/base/random.ts";
import { OneHotAnnealer } from "../../lib/solve/one_hot.ts";
import { solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { onALine } from "../support/solve_cases.ts";

Deno.test("one-hot moves keep a tour valid, at any size, and annealing by them finds the shortest", async () => {
  for (const cities of [8, 46]) {
    const model = onALine(cities), oneHot = new OneHotAnnealer(model), seen = new Set();
    oneHot.restart(streamKey(cities));
    for (let sweep = 0; sweep < 5; sweep++) {
      oneHot.sweep(0.1);
      const on = [...oneHot.state().keys()].filter((site) => oneHot.state()[site] > 0);
      const distinct = (of) => new Set(on.map(of)).size;
      assert.deepEqual(
        [
          on.length,
          distinct((site) => site % cities),
          distinct((site) => Math.floor(site / cities)),
        ],
        [cities, cities, cities],
      );
      seen.add(on.join());
    }
    assert.equal(seen.size, 5);
  }
  const found = await solve(onALine(16), { time: 100, target: 90, seed: 1, jobs: 1 });
  assertClose(found.objective, 90, 0);
});
