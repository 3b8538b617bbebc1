import { racePanels } from "../../lib/figures/race.ts";
import { Race } from "../../lib/live/race.ts";
import { sceneAt } from "../../lib/live/scenes.ts";
import { scenesOf } from "../../lib/live/systems.ts";
import { polynomial } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";

Deno.test("a frozen or empty model races on, with axes that can be drawn", () => {
  for (const model of [polynomial([[[0], 1e6]]), polynomial([])]) {
    const race = new Race(model, { ...sceneAt(scenesOf(model)[0], { beta: 1 }), seed: 1 });
    race.run({ seconds: 0.02, within: Infinity });
    const frame = race.frame();
    for (const { energy } of frame.standings) assertClose(energy.mean, frame.exact, 1e-3);
    for (const { y: { domain: [low, high] } } of racePanels(frame)) {
      assert.ok(low < high && high < Infinity);
    }
  }
});

Deno.test("the energy axis shows where every sampler is, whatever the offset", () => {
  const rangeOf = (...curves) =>
    racePanels({
      seconds: 1,
      standings: curves.map((energies) => ({
        sampler: "rrr",
        trace: energies.map((energy, k) => ({ seconds: (k + 1) / 4, energy, acceptance: 1 })),
      })),
    })[0].y.domain;
  const [low, high] = rangeOf([-9, -6, -4], [-8, -0.5, -0.6]);
  assert.ok(low > -8 && low < -4 && high > -0.5);
  const [unshifted, offset] = [0, 1e5].map((shift) => rangeOf([3, 2, 1].map((y) => y + shift)));
  assertClose(offset[1] - offset[0], unshifted[1] - unshifted[0], 1e-9);
});
