import { regularGraph, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";
import { stepsOf, watched } from "../support/watched.ts";

Deno.test("tabu makes the cheapest flip that is not barred, or that gives a new best", async () => {
  // At this size a spin is barred for 9 to 18 flips.
  const size = 60, sweeps = 3, reads = 12, shortest = 9, longest = 18;
  const base = regularGraph({ size, degree: 5, couplings: "gaussian" });
  const { model, paths } = watched(base);
  await solve(model, { method: "tabu", sweeps, reads, seed: 1 });
  const searches = paths.filter(({ flips }) => flips.length === sweeps * size);
  assert.equal(searches.length, reads);
  let exceptions = 0, soonest = Infinity;
  for (const path of searches) {
    const flippedAt = new Array(size).fill(-Infinity);
    let best = Infinity;
    for (const [now, { site, energy, costs }] of stepsOf(base, path).entries()) {
      best = Math.min(best, energy);
      const rest = (other) => now - flippedAt[other] - 1;
      const isRecord = (other) => energy + costs[other] < best - 1e-6;
      const allowed = costs.filter((_, other) => rest(other) >= longest || isRecord(other));
      assert.ok(costs[site] <= Math.min(...allowed), `flip ${now} passed over a cheaper one`);
      if (isRecord(site)) exceptions += Number(rest(site) < shortest);
      else soonest = Math.min(soonest, rest(site));
      flippedAt[site] = now;
    }
  }
  assert.equal(soonest, shortest);
  assert.ok(exceptions > 0, "no barred flip gave a new best");
});
