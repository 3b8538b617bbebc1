// Two known phase transitions, found again by finite-size scaling: that of the square Ising
// ferromagnet, and that of the cubic ±1 spin glass. The Binder ratio and ξ/L do not depend on the
// size L at a transition, so their curves for different L cross there.
import { lattice, scan } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";
import { checkTransitions } from "./paper/parameter_checks.ts";
import { rounded, runAsScript } from "./paper/common.ts";
import { REPORT } from "./paper/transitions_report.ts";

// These lie around Onsager's β = 0.4407, and around the glass's T ≈ 1.10.
const MAGNET_BETAS = [0.43, 0.432, 0.434, 0.436, 0.438, 0.44, 0.442, 0.444, 0.446, 0.448, 0.45];
const GLASS_TEMPERATURES = [1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.45, 1.5];

export default study({
  name: "transitions",
  title: "Phase transitions, beside the published values",
  paper: "Onsager (1944) and Baity-Jesi et al. (2013)",

  parameters: {
    magnetLength: [8, 16, 32],
    glassLength: [4, 6, 8, 10],
    // For the glass at L = 4. The sweeps of all other runs are multiples of it.
    sweeps: 500,
    // The number of disorder realisations that one run of the glass averages over, at L = 8.
    disorders: 256,
    // The independent runs of each model and size. Each is a whole scan.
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

  // This is called for each combination of the listed values, and equal conditions are run once.
  conditions(given) {
    checkTransitions(given);
    const { magnetLength, glassLength, sweeps, disorders } = given;
    // A larger glass needs far longer to equilibrate. Smaller ones are cheap, and get more
    // realisations. Above L = 8, a run has at most the 128 that are swept at once.
    const glass = {
      sweeps: Math.ceil(sweeps * (glassLength / 4) ** 3),
      disorders: glassLength > 8
        ? Math.min(disorders, 128)
        : Math.ceil((8 / glassLength) ** 2) * disorders,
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
        instances: disorders,
        sweeps,
        seed,
      })
      : await scan(lattice({ length, dimension: 2, couplings: "ferromagnetic" }), {
        betas: MAGNET_BETAS,
        chains: 2,
        sweeps,
        burnIn: Math.ceil(sweeps / 10),
        seed,
      });
    return points.map((point, index) => {
      const binder = model === "glass" ? point.overlapBinder : point.binder;
      const { mean, error } = point.correlationLength!;
      return rounded({
        step: index + 1,
        beta: point.beta,
        temperature: point.temperature,
        binder: binder.mean,
        binderError: binder.error,
        lengthRatio: mean / length,
        lengthRatioError: error / length,
        converged: Number(point.converged),
      });
    });
  },

  // The comparisons with the published values (questions G to I), their figure, and the tables.
  ...REPORT,
});

if (import.meta.main) runAsScript();
