import { lattice, regularGraph, sherringtonKirkpatrick } from "../../../mod.ts";
import { assert } from "../../support/assert.ts";
import { batchOf, couplings, seeded, square, withFields } from "../../support/scan_models.ts";

Deno.test("only ±J instances of one graph share a vector", () => {
  const widths = (make, instances) =>
    batchOf(make, { size: make(0).size, instances }).map(({ offsets }) => offsets.length);
  assert.deepEqual(widths(seeded(lattice, square), 266), [128, 128, 10]);
  assert.deepEqual(widths(seeded(lattice, square), 130), [128, 1, 1]);
  assert.deepEqual(widths(seeded(sherringtonKirkpatrick, { size: 5 }), 9), [9]);
  const others = [
    seeded(lattice, { ...square, couplings }),
    seeded(regularGraph, { size: 20, degree: 3 }),
    (seed) => withFields(lattice({ ...square, seed }), () => 1),
  ];
  for (const make of others) assert.deepEqual(widths(make, 9), new Array(9).fill(1));
});
