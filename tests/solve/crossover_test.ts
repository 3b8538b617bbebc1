import fc from "fast-check";
import { partitionCrossover } from "../../lib/solve/crossover.ts";
import { polynomial } from "../../mod.ts";
import { allStates, models, PROPERTY } from "../support/arbitraries.ts";
import { assert } from "../support/assert.ts";

Deno.test("partition crossover is as low as both states, and takes the better half of each", () => {
  fc.assert(
    fc.property(models({ tame: true }), fc.nat(), fc.nat(), (model, ...draws) => {
      const [spins, other] = draws.map((draw) => allStates(model.size)[draw % 2 ** model.size]);
      const lower = Math.min(model.energy(spins), model.energy(other));
      partitionCrossover(model, spins, other);
      assert.ok(model.energy(spins) <= lower + 1e-9);
    }),
    PROPERTY,
  );
  const chain = polynomial([0, 1, 2, 3, 4, 5, 6, 7].map((i) => [[i, i + 1], -1]));
  for (const sign of [1, -1]) {
    const spins = Int8Array.of(1, -1, -1, 1, 1, 1, 1, 1, 1);
    partitionCrossover(
      chain,
      spins,
      Int8Array.of(1, 1, 1, 1, 1, 1, -1, -1, 1).map((spin) => sign * spin),
    );
    assert.equal(chain.energy(spins), -8);
  }
});
