import { stream } from "../../lib/base/random.ts";
import { overlap, symmetricOverlap } from "../../lib/stats/overlap.ts";
import { assertClose } from "../support/assert.ts";

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, k) =>
      permutations(items.toSpliced(k, 1)).map((rest) => [item, ...rest])
    );

Deno.test("the symmetric overlap is the root mean square over all relabellings", () => {
  const random = stream("overlap");
  for (let trial = 0; trial < 60; trial++) {
    const states = 2 + trial % 4, a = new Int8Array(1 + trial).map(() => random.below(states));
    const b = a.map((value) => random.uniform() < 0.5 ? value : random.below(states));
    const squares = permutations([...Array(states).keys()])
      .map((labels) => overlap(a, b.map((value) => labels[value]), states) ** 2);
    const mean = squares.reduce((sum, square) => sum + square) / squares.length;
    assertClose(symmetricOverlap(a, b, states) ** 2, mean, 1e-12);
  }
});
