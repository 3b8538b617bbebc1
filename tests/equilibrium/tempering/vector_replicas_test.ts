import { stream } from "../../../lib/base/random.ts";
import { PRODUCT } from "../../../lib/equilibrium/tempering/replicas.ts";
import { MultiSpinReplicas } from "../../../lib/equilibrium/tempering/vector_replicas.ts";
import { estimate } from "../../../lib/stats/estimate.ts";
import { lattice, polynomial, sherringtonKirkpatrick } from "../../../mod.ts";
import { assertAgrees } from "../../support/assert.ts";
import { expectedOf } from "../../support/scan_cases.ts";
import { batchOf, seeded, square } from "../../support/scan_models.ts";

Deno.test("multi-spin coding gives each instance a right chain of its own, whatever the degrees", () => {
  const wheel = (seed) => {
    const random = stream(seed), rim = [1, 2, 3, 4, 5, 6, 7, 8];
    const pairs = rim.flatMap((i) => i < 6 ? [[0, i], [i, i + 1]] : [[0, i]]);
    return polynomial(pairs.map((pair) => [pair, 0.5 * random.sign()]), { size: 10 });
  };
  for (
    const make of [wheel, seeded(lattice, square), seeded(sherringtonKirkpatrick, { size: 8 })]
  ) {
    const { size } = make(0), settings = { size, instances: 128, ladder: [0.6] };
    const replicas = new MultiSpinReplicas(batchOf(make, settings)[0].graph, settings),
      random = stream(1);
    replicas.start(random);
    replicas.reseed(random);
    const [energies, overlaps] = [0, 1].map(() =>
      Array.from({ length: 128 }, () => new Array(40).fill(0))
    );
    for (let round = -20; round < 4000; round++) {
      const found = replicas.sweep(0),
        differing = replicas.countDown(0, PRODUCT, 0),
        block = Math.floor(round / 100);
      for (let k = 0; round >= 0 && k < 128; k++) {
        energies[k][block] += (found[k] + found[128 + k]) / 200;
        overlaps[k][block] += (1 - 2 * differing[k] / size) ** 2 / 100;
      }
    }
    for (let k = 0; k < 128; k += 3) {
      const expected = expectedOf([make(k)], 0.6);
      assertAgrees(estimate(energies[k]), expected.energy, `energy of ${k}`);
      assertAgrees(estimate(overlaps[k]), expected.overlap, `overlap of ${k}`);
    }
  }
});
