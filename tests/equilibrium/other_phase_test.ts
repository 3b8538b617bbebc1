import { otherPhaseOf } from "../../lib/equilibrium/other_phase.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { assert } from "../support/assert.ts";
import { criticalBeta, pottsMagnet } from "../support/potts_cases.ts";

Deno.test("chains in one phase miss the other at Q = 10, and at Q = 3 there is none", () => {
  const otherPhase = (states, perSite, spread) =>
    otherPhaseOf(kindOf(pottsMagnet(32, states)), {
      ...{ beta: criticalBeta(states), seed: 1, sweeps: 2000, isTempered: false },
      ...{ energy: 1024 * perSite, spread },
    });
  // These are Baxter's energies of the two phases, with about their spreads on this lattice.
  assert.equal(otherPhase(10, -1.664, 90), "disordered");
  assert.equal(otherPhase(10, -0.968, 90), "ordered");
  assert.equal(otherPhase(3, -1.602, 75), undefined);
});
