// docs/convergence.md states what these print.
import { stream } from "../../lib/base/random.ts";
import { mean, variance } from "../../lib/stats/autocorrelation.ts";
import { lattice, scan } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { estimatesIn, expectedOf } from "../support/scan_cases.ts";
import { modelsOf } from "../support/verdicts.ts";

Deno.test("of the points of small models, few are flagged, and under 1% of the rest are off", async () => {
  const random = stream("scans"), cases = [];
  for (let seed = 0; cases.length < 600; seed++) {
    const makers = Object.values(modelsOf(random)), model = makers[seed % makers.length]();
    if (model.size > 12) continue;
    const betas = [0.2, 1, 4].map((beta) => beta * (1 + random.uniform()));
    const { points } = await scan(model, {
      betas,
      sweeps: 4000,
      freeEnergy: seed % 3 === 0,
      seed,
      jobs: 1,
    });
    for (const point of points) {
      const expected = expectedOf([model], point.beta);
      const off = estimatesIn(point).filter(([key, { mean, error }]) =>
        Math.abs(mean - expected[key]) > 4 * error + 1e-9
      );
      cases.push({ converged: point.converged, isOff: off.length > 0 });
    }
  }
  const converged = cases.filter((each) => each.converged),
    off = converged.filter(({ isOff }) => isOff);
  console.log(`${converged.length} of ${cases.length} converged; ${off.length} of those are off`);
  assert.ok(converged.length > 0.95 * cases.length && off.length < 0.01 * converged.length);
});

Deno.test("errors over disorder match the scatter of whole scans, which are seldom flagged", async () => {
  for (const [couplings, instances, length] of [["binary", 128, 4], ["gaussian", 16, 3]]) {
    const glass = (seed) => lattice({ length, dimension: 3, couplings, seed }), points = [];
    for (let run = 0; run < 64; run++) {
      const options = { betas: [0.4, 0.6, 0.8], instances, sweeps: 2000, seed: 128 * run, jobs: 1 };
      points.push((await scan(glass, options)).points);
    }
    const flagged = points.flat().filter(({ converged }) => !converged).length;
    const ratios = [0, 2].flatMap((place) =>
      estimatesIn(points[0][place]).map(([key]) => {
        const runs = points.map((each) => each[place][key]);
        return Math.sqrt(
          variance(runs.map((run) => run.mean)) / mean(runs.map(({ error }) => error ** 2)),
        );
      })
    );
    const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2));
    console.log(
      `${couplings}: scatter over error ${
        range.join(" to ")
      }; ${flagged} of ${points.flat().length} flagged`,
    );
    // The scatter of 64 scans is known to 9%.
    for (const ratio of ratios) assertClose(ratio, 1, 0.36, couplings);
    assert.ok(flagged < 0.05 * points.flat().length);
  }
});
