import { nextEntry, PortfolioEntry } from "../../lib/solve/portfolio.ts";
import { assert } from "../support/assert.ts";

Deno.test("plans that lead get most of the time, and every other dense read reheats the best", () => {
  const schedule = { betaRange: [1, 9] }, spins = Int8Array.of(1);
  const portfolio = [new PortfolioEntry({ schedule, reheat: 3 }), new PortfolioEntry({ schedule })],
    starts = [];
  for (let piece = 0; piece < 50; piece++) {
    const entry = nextEntry(portfolio), score = portfolio.indexOf(entry);
    if (score === 0) starts.push(entry.reheating()?.schedule.betaRange[0]);
    entry.record({ sweeps: 32, seconds: 1, best: { score, spins } });
  }
  assert.deepEqual(portfolio.map(({ secondsSpent }) => secondsSpent), [40, 10]);
  assert.deepEqual(starts.slice(0, 4), [undefined, 3, undefined, 3]);
  assert.deepEqual([100, 2].map((seconds) => portfolio[0].sweepsWithin(seconds)), [128, 64]);
});
