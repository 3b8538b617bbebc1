// The paper's open question: where does RRR help an optimiser?
import { round } from "../lib/base/display.ts";
import { runAsScript } from "../lib/cli/program.ts";
import { type Curve, curvePanel } from "../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry } from "../lib/figures/figure.ts";
import { COLORS, SAMPLER_STYLES } from "../lib/figures/palette.ts";
import { type Clock, overTime } from "../lib/study/analysis.ts";
import type { Claim } from "../lib/study/claims.ts";
import { OPTIMISATION, type Optimisation } from "../lib/study/optimisation.ts";
import { grid, type Profile, range, type Run, type Study } from "../lib/study/study.ts";
import { Tables } from "../lib/study/tables.ts";
import { leadInEqualTime } from "./races.ts";

/** Each optimiser, with about the nanoseconds that a sweep takes per site on a lattice. */
const OPTIMISERS = {
  "sa lanes": { method: "sa", nanoseconds: 20 },
  "sa metropolis": { method: "sa", sampler: "metropolis", nanoseconds: 30 },
  "sa bkl": { method: "sa", sampler: "bkl", nanoseconds: 45 },
  "sa rrr": { method: "sa", sampler: "rrr", nanoseconds: 180 },
  "tempering": { method: "tempering", nanoseconds: 500 },
  "extremal": { method: "extremal", nanoseconds: 700 },
  "sqa metropolis": { method: "sqa", sampler: "metropolis", nanoseconds: 200 },
  "sqa rrr": { method: "sqa", sampler: "rrr", nanoseconds: 700 },
  "sqa heat-bath": { method: "sqa", sampler: "heat-bath", nanoseconds: 400 },
  "robust metropolis": { method: "robust", sampler: "metropolis", nanoseconds: 120 },
  "robust rrr": { method: "robust", sampler: "rrr", nanoseconds: 400 },
  "robust heat-bath": { method: "robust", sampler: "heat-bath", nanoseconds: 180 },
} as const;
type Optimiser = keyof typeof OPTIMISERS;

const GLASSES = ["Gaussian lattice", "±1 graph"];
/** The same for the perceptron, which has no kernel. */
const PERCEPTRON_NANOSECONDS: Partial<Record<Optimiser, number>> = {
  "sa metropolis": 300,
  "robust metropolis": 3500,
  "robust rrr": 11_000,
  "robust heat-bath": 2500,
};
const SCALES = {
  smoke: { instances: 3, length: 4, weights: 31, seconds: 0.004 },
  default: { instances: 16, length: 10, weights: 301, seconds: 0.2 },
  paper: { instances: 40, length: 16, weights: 1001, seconds: 30 },
};

function runs(profile: Profile): Run<Optimisation>[] {
  const { instances, length, weights, seconds } = SCALES[profile];
  const families = {
    "Gaussian lattice": { generator: "lattice", length, dimension: 3, couplings: "gaussian" },
    "±1 graph": { generator: "regularGraph", size: length ** 3, degree: 3 },
    perceptron: { generator: "perceptron", size: weights, patterns: Math.round(0.55 * weights) },
  } as const;
  return grid({
    instance: range(instances),
    family: Object.keys(families) as (keyof typeof families)[],
  }).flatMap(({ instance, family }) => {
    const isPerceptron = family === "perceptron", budget = isPerceptron ? 3 * seconds : seconds;
    const work = isPerceptron ? weights : length ** 3;
    return (Object.keys(isPerceptron ? PERCEPTRON_NANOSECONDS : OPTIMISERS) as Optimiser[]).map(
      (optimiser) => {
        const { nanoseconds, ...choice } = OPTIMISERS[optimiser];
        const longest = 1e9 * budget / work /
          (isPerceptron ? PERCEPTRON_NANOSECONDS[optimiser]! : nanoseconds);
        const sweeps = [81, 27, 9, 3, 1].map((share) => Math.ceil(longest / share));
        return {
          labels: { family, optimiser, instance },
          parameters: {
            model: { ...families[family], instance },
            ...choice,
            sweeps: [...new Set(sweeps)],
          },
          cost: 1.6 * budget,
        };
      },
    );
  });
}

const clock: Clock = (points, index) => points[index].seconds;

/** Energies above the lowest that any run found on the instance; for the perceptron, above 0. */
function residuals(tables: Tables): Tables {
  return new Tables(tables.traces.map((trace) => {
    const { family, instance } = trace.labels;
    const found = tables.where({ family, instance }).traces.flatMap(({ points }) =>
      points.map(({ energy }) => energy)
    );
    const lowest = family === "perceptron" ? 0 : Math.min(...found);
    return {
      ...trace,
      points: trace.points.map((point) => ({ ...point, energy: point.energy - lowest })),
    };
  }));
}

const STYLES: Record<string, LegendEntry> = {
  ...Object.fromEntries(Object.entries(SAMPLER_STYLES).filter(([name]) => name !== "wtm")),
  lanes: { label: "16 reads in lanes", color: "#000000" },
  tempering: { label: "Tempering", color: COLORS[5], dashed: true },
  extremal: { label: "Extremal", color: COLORS[4], dashed: true },
};

function annealingFigure(tables: Tables): Figure {
  const all = residuals(tables);
  const kinds = {
    "annealing": /^(sa|temp|ext)/,
    "quantum annealing": /^sqa/,
    "scoping": /^robust/,
  };
  const panels = all.values<string>("family").flatMap((family) => {
    const runs = all.where({ family });
    const isPerceptron = family === "perceptron";
    const curves = runs.values<string>("optimiser").map((
      optimiser,
    ): [string, Curve] => [optimiser, {
      style: STYLES[optimiser.split(" ").at(-1)!],
      points: overTime(runs.where({ optimiser }), ({ energy }) => energy, clock)
        .map(({ time, mean, deviation }) => ({
          x: time,
          y: mean,
          spread: deviation / Math.sqrt(runs.values("instance").length),
        })),
    }]);
    const domainOf = (axis: "x" | "y"): [number, number] => {
      const values = curves.flatMap(([, { points }]) => points.map((point) => point[axis])).filter((
        value,
      ) => value > 0);
      return [Math.min(...values, 1), Math.max(...values, 1e-9)];
    };
    return Object.entries(kinds).flatMap(([kind, pattern]) => {
      const shown = curves.filter(([optimiser]) => pattern.test(optimiser)).map(([, curve]) =>
        curve
      );
      return shown.length === 0 ? [] : [{
        ...curvePanel(shown, {
          title: `${family}: ${kind}`,
          x: { label: "Wall time of a read (s)", log: true, domain: domainOf("x") },
          y: isPerceptron
            ? { label: "Errors per weight", domain: [0, domainOf("y")[1]] }
            : { label: "Residual energy per spin", log: true, domain: domainOf("y") },
        }),
        width: 340,
      }];
    });
  });
  const title = `Optimisers, by the chain inside them: mean ± standard error over ${
    tables.values("instance").length
  } instances`;
  return figure(panels, { title, columns: 3, legend: Object.values(STYLES) });
}

function wins(
  id: string,
  statement: string,
  race: { families: string[]; pair: [Optimiser, Optimiser] },
): Claim {
  const { families, pair } = race;
  return {
    id,
    paper: statement,
    rule: `Energy per spin of ${pair.join(" less that of ")}, in equal time, is below 0`,
    figure: "figure-annealing",
    timed: true,
    checks: (tables) =>
      families.map((family) => {
        const runs = pair.flatMap((optimiser) => tables.where({ family, optimiser }).traces);
        const bySampler = new Tables(
          runs.map((trace) => ({ ...trace, labels: { sampler: trace.labels.optimiser } })),
        );
        return { label: family, value: leadInEqualTime(bySampler, pair, { clock }), below: 0 };
      }),
  };
}

export const annealingStudy: Study<Optimisation> = {
  name: "annealing",
  title: "RRR inside optimisers",
  method: OPTIMISATION,
  runs,
  summary: (tables) =>
    residuals(tables).conditions().flatMap(([labels, runs]) =>
      overTime(runs, ({ energy }) => energy, clock).map(({ time, mean, deviation }, index) => ({
        ...labels,
        instances: runs.traces.length,
        sweeps: runs.traces[0].points[index].step,
        seconds: round(time, 3),
        residual: round(mean, 4),
        residualError: round(deviation / Math.sqrt(runs.traces.length), 2),
      }))
    ),
  claims: [
    wins("A", "RRR helps simulated annealing", {
      families: GLASSES,
      pair: ["sa rrr", "sa metropolis"],
    }),
    wins("B", "RRR helps simulated quantum annealing", {
      families: GLASSES,
      pair: ["sqa rrr", "sqa metropolis"],
    }),
    wins("C", "RRR helps scoping", {
      families: [...GLASSES, "perceptron"],
      pair: ["robust rrr", "robust metropolis"],
    }),
    wins("D", "The heat-bath beats RRR in quantum annealing", {
      families: GLASSES,
      pair: ["sqa heat-bath", "sqa rrr"],
    }),
    wins("E", "Annealing in lanes beats quantum annealing", {
      families: GLASSES,
      pair: ["sa lanes", "sqa heat-bath"],
    }),
    wins("F", "Scoping beats plain annealing on the perceptron", {
      families: ["perceptron"],
      pair: ["robust heat-bath", "sa metropolis"],
    }),
  ],
  figures: { "figure-annealing": annealingFigure },
  choices: [
    "The paper leaves this to future work, so statements A to F, the models and the sizes are ours.",
    "Every method runs on its default schedule. The perceptron stores 0.55 patterns per weight.",
  ],
};

if (import.meta.main) runAsScript(annealingStudy);
