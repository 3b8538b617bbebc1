import { TemperatureStatistics } from "../../../lib/equilibrium/scan/statistics.ts";
import { assertClose } from "../../support/assert.ts";

/** A batch with one pair of chains and one moment, whose 8 blocks lie `swing` about its mean. */
function batchOf({ instances, swing, contrast = 0, isShared = false }) {
  const rows = (size) => Array.from({ length: 8 }, (_, block) => [block % 2 ? size : -size]);
  const each = (value) => Array.from({ length: instances }, () => value);
  const temperature = {
    ...{ moments: each([0]), drifts: each([0]), arrivals: each(0), histogram: [1] },
    ...{ blocks: rows(swing), contrasts: rows(contrast) },
  };
  return [{ rounds: 8, isShared, temperatures: [temperature] }];
}

const first = ([moment]) => moment;

Deno.test("the errors in time of batches add in quadrature, each by its share of the instances", () => {
  const batches = [batchOf({ instances: 3, swing: 4 }), batchOf({ instances: 1, swing: 16 })];
  // The mean of 8 blocks at ±s has the error s / √7, and the shares make that 3 and 4.
  assertClose(new TemperatureStatistics(batches, 0).errorInTime(first), 5 / Math.sqrt(7), 1e-12);
});

Deno.test("noise that instances share is what their contrast cancels, and adds to their scatter", () => {
  const batches = [
    batchOf({ instances: 3, swing: 5, contrast: 3, isShared: true }),
    batchOf({ instances: 1, swing: 16 }),
  ];
  const { error } = new TemperatureStatistics(batches, 0).estimate(first, false);
  assertClose(error, 3 / 4 * 4 / Math.sqrt(7), 1e-12);
});
