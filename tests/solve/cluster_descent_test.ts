import fc from "fast-check";
import { descendByClusters } from "../../lib/solve/cluster_descent.ts";
import { polynomial } from "../../mod.ts";
import { allStates, models, PROPERTY } from "../support/arbitraries.ts";
import { assert } from "../support/assert.ts";

Deno.test("cluster descent never loses energy, and solves a tree that single flips cannot", () => {
  fc.assert(
    fc.property(models({ tame: true }), fc.nat(), (model, draw) => {
      const spins = allStates(model.size)[draw % 2 ** model.size], before = model.energy(spins);
      descendByClusters(model, spins);
      assert.ok(model.energy(spins) <= before);
      assert.ok(model.labels.every((site) => model.flipCost(spins, site) > -1e-9));
    }),
    PROPERTY,
  );
  const chain = polynomial([-5, -4, -1, -6, -2, -7].map((weight, i) => [[i, i + 1], weight]));
  const spins = Int8Array.of(1, 1, 1, -1, -1, 1, 1);
  descendByClusters(chain, spins);
  assert.equal(chain.energy(spins), -25);
});
