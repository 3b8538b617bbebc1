import type { SpinPolynomial } from "../models/incidence.ts";
import { realPairs } from "../models/pair_lists.ts";
import type { PottsTerms } from "../models/potts.ts";
import type { Clusters } from "../samplers/cluster_engine.ts";
import { instantiate, type KernelExports } from "./instance.ts";

/** The exports of Wolff's move on spins, in assembly/samplers/wolff.ts. */
const ON_SPINS = {
  create: "createWolff",
  rebuild: "rebuildWolff",
  tune: "tuneWolff",
  flip: "flipWolff",
  redraw: "redrawSpins",
  energy: "wolffEnergy",
} as const;

/** The same on Potts variables, in assembly/potts/wolff.ts. */
const ON_POTTS = {
  create: "createPottsWolff",
  rebuild: "rebuildPottsWolff",
  tune: "tunePottsWolff",
  flip: "flipPottsWolff",
  redraw: "redrawStates",
  energy: "pottsWolffEnergy",
} as const;

/** Runs a kernel of Wolff's move. With `potts`, the model holds the couplings of such variables. */
export function kernelClusters(
  model: SpinPolynomial,
  potts?: Pick<PottsTerms, "states" | "fields">,
): Clusters {
  const { size } = model, names = potts ? ON_POTTS : ON_SPINS;
  const arrays = { unit: 1, ...realPairs(model), ...potts && { linear: potts.fields } };
  const replicas = potts ? potts.states - 1 : 1;
  const { spins, exports, seed } = instantiate({ size, replicas, arrays }, {
    spins: size,
    create: (kernel: KernelExports) => kernel[names.create](),
  });
  return {
    spins,
    restart(key: Uint32Array): void {
      seed.set(key);
      exports[names.rebuild]();
    },
    // β is capped so that it stays finite in products: 0 × ∞ would be NaN.
    tune: (beta) => exports[names.tune](Math.min(beta, 1e190)),
    flipCluster: exports[names.flip],
    redraw: exports[names.redraw],
    energy: () => model.spinTerms.offset + exports[names.energy](),
    spinSum: exports.spinSum,
  };
}
