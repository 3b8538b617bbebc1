import { heedDeadline, withDeadline } from "../../lib/base/deadline.ts";
import { METHODS } from "../../lib/solve/types.ts";
import { sherringtonKirkpatrick, solve } from "../../mod.ts";
import { assert } from "../support/assert.ts";

Deno.test("a time too short for setting up gives a valid state, says so, and spoils nothing", async () => {
  const model = sherringtonKirkpatrick({ size: 520 }),
    fresh = sherringtonKirkpatrick({ size: 520 });
  for (const method of METHODS.filter((method) => method !== "walk")) {
    const { objective, spins, warnings, stopped, sweeps } = await solve(model, {
      method,
      time: 1e-9,
    });
    assert.deepEqual([objective, stopped], [model.energy(spins), true]);
    assert.equal(/Not one sweep fits/.test(warnings[0]), sweeps === 0, method);
    assert.ok(sweeps <= (method === "tempering" ? 0 : 1), method);
  }
  const options = { sweeps: 5, reads: 1, seed: 1 };
  assert.deepEqual((await solve(model, options)).spins, (await solve(fresh, options)).spins);
  const loop = () => Array.from({ length: 1e5 }, (_, turn) => heedDeadline(turn)).length;
  assert.deepEqual([withDeadline(0, loop), withDeadline(Infinity, loop), loop()], [
    undefined,
    1e5,
    1e5,
  ]);
});
