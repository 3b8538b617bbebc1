import fc from "fast-check";
import { stream } from "../../../lib/base/random.ts";
import { productsByDistance } from "../../../lib/equilibrium/sample/distances.ts";
import { lattice, quantum, sample } from "../../../mod.ts";
import { PROPERTY } from "../../support/arbitraries.ts";
import { assert, assertAgrees, assertClose } from "../../support/assert.ts";
import { once } from "../../support/runs.ts";

const couplings = "ferromagnetic", run = { correlations: true, sweeps: 2000, burnIn: 100, ...once };

Deno.test("the products by distance are those of a plain sum, at any length and in any cell", () => {
  const cells = fc.constantFrom(["cubic", 1], ["honeycomb", 2], ["kagome", 3]);
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 140 }), cells, (length, [geometry, sites]) => {
      const random = stream(length), row = sites * length;
      const spins = new Int8Array(2 * row).map(() => random.sign());
      const found = productsByDistance({ geometry, lengths: [length, 2] }, spins);
      assert.equal(found.length, 1 + Math.floor(length / 2));
      found.forEach((product, r) => {
        const partner = (site) => site - site % row + (site + sites * r) % row;
        const sum = spins.reduce((sum, spin, site) => sum + spin * spins[partner(site)], 0);
        assertClose(product, sum / spins.length, 1e-12);
      });
    }),
    PROPERTY,
  );
});

Deno.test("a ring has its exact correlation against distance, also as a quantum model in no field", async () => {
  const ring = lattice({ length: [10], couplings }), t = Math.tanh(0.6);
  for (const system of [ring, quantum(ring, { transverseField: 1e-3 })]) {
    const result = await sample(system, { beta: 0.6, ...run });
    assert.deepEqual(result.distances.map(({ distance }) => distance), [0, 1, 2, 3, 4, 5]);
    for (const entry of result.distances) {
      assertAgrees(entry, (t ** entry.distance + t ** (10 - entry.distance)) / (1 + t ** 10));
      assert.ok(entry.error < 0.03);
    }
    assert.match(String(result), /σ\(x \+ 5\)/);
  }
});

Deno.test("open boundaries have no distances, and a warning says so", async () => {
  const model = lattice({ length: [4, 3], boundary: "open", couplings });
  const { distances, pairs, warnings } = await sample(model, { beta: 0.3, ...run, sweeps: 10 });
  assert.deepEqual([distances, pairs.length], [undefined, 17]);
  assert.match(warnings.join(), /against distance is left out/);
});
