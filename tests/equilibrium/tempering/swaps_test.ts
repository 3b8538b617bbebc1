import { noTraffic, swapNeighbors } from "../../../lib/equilibrium/tempering/swaps.ts";
import { assert } from "../../support/assert.ts";

/** A ladder whose states are only energies. `exchanges` lists what it was told to swap. */
function ladderOf(ladder, energies, { mixesUpTo = 0, instances = 1, copies = 1 } = {}) {
  const shape = { ladder, mixesUpTo, instances, copies }, exchanges = [];
  const pass = {
    ...shape,
    energies: Float64Array.from(energies),
    traffic: noTraffic(shape, shape),
  };
  const states = { exchange: (t, copy, accepted) => exchanges.push([t, copy, [...accepted]]) };
  const swap = (uniform, { parity = 0, copy = 0 } = {}) =>
    swapNeighbors(states, { ...pass, uniform }, { parity, copy });
  return { ...pass, exchanges, swap };
}

/** The traffic after swaps between t and t + 1, for each t of the script in turn, and no others. */
function trafficAfter(script, { temperatures, mixesUpTo }) {
  const betas = Array.from({ length: temperatures }, (_, t) => t);
  const { energies, traffic, swap } = ladderOf(betas, betas, { mixesUpTo });
  for (const chosen of script) {
    // Every swap is then uphill, and so is left to the random number.
    energies.set(betas.map((beta) => -beta));
    swap((t) => t === chosen ? 0 : 0.99, { parity: chosen % 2 });
  }
  return traffic;
}

Deno.test("a swap passes with probability min(1, exp(−Δβ ΔE))", () => {
  const passes = (betas, energies, draw) => {
    const { swap, exchanges } = ladderOf(betas, energies);
    swap(() => draw);
    return exchanges.length === 1;
  };
  const cases = [
    [[0.5, 1], [-3, -5], 1 / Math.E],
    [[0, Math.LN2], [7, 4], 1 / 8],
    [[2, 2.25], [40, 0], 4.539992976248485e-5],
  ];
  for (const [betas, energies, chance] of cases) {
    assert.equal(passes(betas, energies, chance * (1 - 1e-9)), true);
    assert.equal(passes(betas, energies, chance * (1 + 1e-9)), false);
    assert.equal(passes(betas, energies.toReversed(), 1 - 1e-9), true);
  }
  assert.equal(passes([0.5, 1], [2, 2], 1 - 1e-9), true);
});

Deno.test("a pass swaps the pairs of its parity in one copy, each instance by its own energies", () => {
  // By temperature, instance and copy. Of copy 1 at β = 2 and 3, only instance 0 goes downhill.
  const before = [1, 2, 3, 4, 5, 6, 7, 80, 9, 10, 11, 12];
  const ladder = ladderOf([1, 2, 3], before, { instances: 2, copies: 2 });
  ladder.swap(() => 0.5, { parity: 1, copy: 1 });
  assert.deepEqual([...ladder.energies], [1, 2, 3, 4, 5, 10, 7, 80, 9, 6, 11, 12]);
  assert.deepEqual(ladder.exchanges, [[1, 1, [1, 0]]]);
  assert.deepEqual([ladder.traffic.tries, ladder.traffic.swaps], [[0, 2], [0, 1]]);
});

Deno.test("a round trip runs from a temperature that mixes to the coldest, and back", () => {
  const trips = (script, mixesUpTo = 0) =>
    trafficAfter(script, { temperatures: 4, mixesUpTo }).roundTrips;
  assert.equal(trips([0, 1, 2, 2, 1, 0]), 1);
  assert.equal(trips([0, 1, 2, 2, 1, 0, 0, 1, 2, 2, 1, 0]), 2);
  assert.equal(trips([0, 1, 2, 2, 1, 0, 0, 0]), 1, "it counts once");
  assert.equal(trips([0, 1, 2, 2, 1]), 0, "it is not back yet");
  assert.equal(trips([0, 1, 1, 0]), 0, "it turned back early");
  assert.equal(trips([2, 1, 0]), 0, "it began at the cold end");
  assert.equal(trips([1, 2, 2, 1], 1), 1, "the second temperature mixes");
  assert.equal(trips([1, 2, 2, 1], 0), 0, "the second temperature does not mix");
});

Deno.test("a fresh state arrives once at each temperature, until it is fresh again", () => {
  const arrivals = (script) => trafficAfter(script, { temperatures: 4, mixesUpTo: 0 }).arrivals;
  assert.deepEqual(arrivals([0, 1, 2]), [0, 1, 1, 1]);
  assert.deepEqual(arrivals([0, 1, 2, 2, 2]), [0, 1, 1, 1]);
  assert.deepEqual(arrivals([1, 2, 1]), [0, 0, 0, 0]);
  assert.deepEqual(arrivals([0, 0, 0]), [0, 3, 0, 0]);
});
