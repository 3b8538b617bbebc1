import { roundCouplings } from "../../experiments/paper/rounding.ts";
import { checkModel, perceptron, regularGraph } from "../../mod.ts";
import { assertRefuses } from "../support/assert.ts";

Deno.test("the checker passes sound models and names each kind of fault", async () => {
  const sound = perceptron({ size: 12, patterns: 9 });
  const graph = regularGraph({ size: 12, degree: 3, couplings: "gaussian" });
  checkModel(sound);
  checkModel(roundCouplings(graph, 0.5));
  const offAtSeven = (spins, site) => sound.flipCost(spins, site) + Number(site === 7);
  await assertRefuses(
    () => checkModel({ ...sound, flipCost: offAtSeven }),
    /flipCost gives .* site 7/,
  );
  const stale = (spins) => ({ ...sound.track(spins), flipped() {} });
  await assertRefuses(() => checkModel({ ...sound, track: stale }), /track gives/);
  await assertRefuses(
    () => checkModel({ ...sound, neighbors: () => [] }),
    /neighbors of site \d+ lacks/,
  );
  await assertRefuses(
    () => checkModel({ ...sound, split: { sparse: graph, dense: sound } }),
    /do not add up/,
  );
});
