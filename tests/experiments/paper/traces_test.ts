import { lateEnergy, movesPerSecond } from "../../../experiments/paper/traces.ts";
import { assert } from "../../support/assert.ts";

Deno.test("a run's second half is averaged by steps, and its speed counts accepted moves", () => {
  const points = [[25, 9, 1], [50, 9, 1], [60, 1, 0.5], [100, 6, 0.25]]
    .map(([step, energy, acceptance]) => ({ step, energy, acceptance, seconds: step / 10 }));
  assert.deepEqual([lateEnergy(points), movesPerSecond(points)], [5, 3]);
  assert.deepEqual([lateEnergy(points.slice(0, 1)), movesPerSecond(points.slice(0, 1))], [9, 10]);
});
