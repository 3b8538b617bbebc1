import { join } from "node:path";
import { readResults } from "../../../lib/study/results.ts";
import { assert } from "../../support/assert.ts";
import { ROOT } from "../../support/command.ts";

Deno.test("the letters of figure 1 run down, as the paper's do", () => {
  const { svg } = readResults(join(ROOT, "results/sparse")).figure("figure-1");
  const panels = [
    ...svg.matchAll(
      /translate\((\d+),[\d.]+\)"><text[^>]*>(\w)<\/text><text[^>]*>(\S+) couplings, β = (\d)/g,
    ),
  ];
  assert.deepEqual(
    panels.map(([, x, letter, kind, beta]) =>
      `${letter} ${kind} ${beta} ${x < 100 ? "left" : "right"}`
    ),
    [
      "a ±1 2 left",
      "b ±1 3 left",
      "c ±1 4 left",
      "d Gaussian 2 right",
      "e Gaussian 3 right",
      "f Gaussian 4 right",
    ],
  );
});
