// Two phase transitions that others have located, found again from the crossings of small lattices.
import * as is from "../lib/base/options.ts";
import { runAsScript } from "../lib/cli/script.ts";
import { study } from "../lib/study/mod.ts";
import { lattice, scan } from "../mod.ts";
import { requireValid, stored } from "./paper/common.ts";
import { TRANSITION_QUESTIONS, transitionsFigure, transitionsSummary } from "./paper/crossings.ts";
import { storyOf } from "./paper/story.ts";

const steps = (from: number, step: number): number[] =>
  Array.from({ length: 11 }, (_, k) => Number((from + k * step).toFixed(3)));
const MAGNET_BETAS = steps(0.43, 0.002);
const GLASS_TEMPERATURES = steps(1, 0.05);

export default study({
  name: "transitions",
  title: "Phase transitions, beside the published values",
  paper: "Onsager (1944) and Baity-Jesi et al. (2013)",
  parameters: {
    magnetLength: [8, 16, 32],
    glassLength: [4, 6, 8],
    sweeps: 500,
    disorders: 256,
    instances: 20,
  },
  profiles: {
    smoke: { magnetLength: [4, 8], glassLength: [3, 4], sweeps: 64, disorders: 32, instances: 3 },
    paper: {
      magnetLength: [8, 16, 32, 64, 128],
      glassLength: [4, 6, 8, 12, 16],
      sweeps: 16_000,
      disorders: 128,
      instances: 160,
    },
  },
  conditions(given) {
    const { magnetLength, glassLength, sweeps, disorders } = given;
    requireValid(given, {
      magnetLength: is.integer(3, 1024),
      glassLength: is.integer(3, 64),
      sweeps: is.integer(16),
      disorders: is.integer(1, 2 ** 16),
    });
    // A larger glass needs far longer to settle. The smaller ones are cheap, and get more disorder.
    const glass = {
      sweeps: Math.ceil(sweeps * (glassLength / 4) ** 3),
      disorders: Math.ceil((8 / glassLength) ** 2) * disorders,
    };
    return [
      { model: "ferromagnet", length: magnetLength, sweeps: 8 * sweeps, disorders: 1 },
      { model: "glass", length: glassLength, ...glass },
    ];
  },
  async measure({ model, length, sweeps, disorders }, { seed }) {
    const { points } = model === "glass"
      ? await scan((seed) => lattice({ length, dimension: 3, seed }), {
        temperatures: GLASS_TEMPERATURES,
        ...{ instances: disorders, sweeps, seed },
      })
      : await scan(lattice({ length, dimension: 2, couplings: "ferromagnetic" }), {
        betas: MAGNET_BETAS,
        ...{ chains: 2, sweeps, burnIn: Math.ceil(sweeps / 10), seed },
      });
    return points.map((point, place) =>
      stored({
        step: place + 1,
        beta: point.beta,
        temperature: point.temperature,
        binder: (model === "glass" ? point.overlapBinder : point.binder).mean,
        lengthRatio: point.correlationLength!.mean / length,
        converged: Number(point.converged),
      })
    );
  },
  cost: ({ model, length, sweeps, disorders }) =>
    sweeps * (model === "glass" ? 1.7e-8 * disorders * length ** 3 : 5e-7 * length ** 2),
  summary: transitionsSummary,
  claims: TRANSITION_QUESTIONS,
  figures: { "figure-transitions": transitionsFigure },
  story: storyOf("transitions"),
  notes: [
    "This study is not in Baldassi's paper. A run is one scan, of a square ferromagnet or of so many disorders of the cubic ±1 glass, and errors are over runs. Two sizes cross where a cubic fitted to their difference is zero.",
    "Small lattices cross away from the transition, and no extrapolation is made. For the glass, Baity-Jesi et al. (2013) find T_c = 1.1019(29), and Katzgraber, Körner and Young (2006) 1.120(4) from smaller sizes.",
  ],
});

if (import.meta.main) runAsScript();
