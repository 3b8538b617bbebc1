import { createChain, exact, sample } from "../../mod.ts";
import { assertAgrees, assertClose } from "../support/assert.ts";
import { measureInBatches } from "../support/batches.ts";
import { exactModel, exactOverlap } from "../support/exact_cases.ts";
import { cubic, QUANTITIES } from "../support/sample_cases.ts";

Deno.test("about 95% of two-sigma intervals hold the exact value", async () => {
  const expected = { ...exact(cubic, { beta: 1 }), overlap: exactOverlap(cubic, 1) }, seeds = 300;
  for (const setup of [{ sampler: "metropolis", chains: 4 }, { sampler: "rrr", chains: 1 }]) {
    const results = [];
    for (let seed = 0; seed < seeds; seed++) {
      results.push(
        await sample(cubic, { beta: 1, sweeps: 3000, burnIn: 100, seed, jobs: 1, ...setup }),
      );
    }
    for (const key of QUANTITIES) {
      const covered = results.filter((result) =>
        Math.abs(result[key].mean - expected[key]) <= 2 * result[key].error
      );
      assertClose(
        covered.length / seeds,
        0.954,
        3.5 * Math.sqrt(0.954 * 0.046 / seeds),
        `${key} by ${setup.sampler}`,
      );
    }
  }
});

Deno.test("after 10⁸ steps of RRR neither the energy nor z has drifted", () => {
  // z shows in the acceptance, which is known exactly.
  const model = exactModel("cubic-gaussian.coo");
  const chain = createChain(model, { beta: 1, sampler: "rrr", seed: 1 });
  chain.advance(1e8);
  assertClose(chain.energy, model.energy(chain.spins), 1e-9);
  assertAgrees(measureInBatches(chain, { samples: 1, gap: 1e5 }).acceptance, 0.830505907411);
});
