import { NO_SLICES, PRESETS, sceneAt } from "../../lib/live/scenes.ts";
import { scenesOf } from "../../lib/live/systems.ts";
import { parseModel, polynomial } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";

const [, QUANTUM] = PRESETS;

Deno.test("a formula's sliders follow its soft weights, however long or hard its clauses", () => {
  const betaOf = (text) => scenesOf(parseModel(text, { format: "wcnf" }))[0].values.beta;
  const texts = ["1000 1 2 0\n", "1000 1 2 3 4 5 6 7 0\n", `${"1000 1 2 0\n".repeat(99)}h -1 0\n`];
  assert.deepEqual(texts.map(betaOf), [0.002, 0.002, 0.002]);
});

Deno.test("every slider starts on a stop, and a model's sliders follow its scale", () => {
  const ring = (weight) => polynomial([0, 1, 2].map((i) => [[i, (i + 1) % 3], weight]));
  for (
    const { values, stops } of [
      ...PRESETS,
      ...[1e-9, 1, 7, 1e80].flatMap((w) => scenesOf(ring(w))),
    ]
  ) {
    assert.deepEqual(Object.keys(values).sort(), Object.keys(stops).sort());
    for (const name in values) assert.ok(stops[name].includes(values[name]), name);
  }
  const [light, heavy] = [1, 1000].map((weight) => scenesOf(ring(weight))[1].values);
  assertClose(light.beta / heavy.beta, 1000, 1e-9);
  assertClose(heavy.transverseField / light.transverseField, 1000, 1e-9);
  assert.deepEqual(sceneAt(QUANTUM, { replicas: 500 }).stops.replicas.slice(-3), [
    128,
    500,
    NO_SLICES,
  ]);
});
