// The summary, the figure and the questions of the annealing study.
import type { Row } from "../../lib/base/csv.ts";
import { round } from "../../lib/base/display.ts";
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import { COLORS } from "../../lib/figures/palette.ts";
import type { Claim } from "../../lib/study/mod.ts";
import { Tables } from "../../lib/study/tables.ts";
import type { Report } from "./common.ts";
import { differenceAtEqualTime } from "./paired.ts";
import { spreadNote } from "./panels.ts";
import { LOADS, PERCEPTRON_QUESTIONS, perceptronFigure } from "./perceptron_report.ts";
import { storyOf } from "./story.ts";
import { type Clock, energyOf, overTime } from "./traces.ts";

export const GLASSES = ["Gaussian lattice", "±1 graph"] as const;

const clock: Clock = (points, index) => points[index].seconds;

/**
 * Residual energies: relative to the lowest that any run found on the instance, or to 0 for the
 * perceptron.
 */
function residuals(all: Tables): Tables {
  // Use only the instances that all optimisers ran on. The others have a worse lowest energy.
  const shared = Math.min(...all.conditions().map(([, { traces }]) => traces.length));
  const tables = all.where(({ instance }) => Number(instance) < shared);
  return new Tables(tables.traces.map((trace) => {
    const { family, instance } = trace.labels;
    const found = tables.where({ family, instance }).traces.flatMap(({ points }) =>
      points.map(energyOf)
    );
    const lowest = family === "perceptron" ? 0 : Math.min(...found);
    return {
      ...trace,
      points: trace.points.map((point) => ({ ...point, energy: point.energy - lowest })),
    };
  }));
}

const STYLES: Record<string, LegendEntry> = {
  ...SAMPLER_STYLES,
  lanes: { label: "16 reads as SIMD replicas", color: "#000000" },
  tempering: { label: "Tempering", color: COLORS[5], dashed: true },
  extremal: { label: "Extremal", color: COLORS[4], dashed: true },
};

const styleOf = (optimiser: string): LegendEntry => STYLES[optimiser.split(" ").at(-1)!];

/** Samplers are compared on the perceptron's heaviest load, where their errors differ most. */
function atHeaviestLoad(tables: Tables): Tables {
  const heaviest = Math.max(...tables.where({ family: "perceptron" }).values<number>("load"));
  return tables.where(({ load }) => !load || load === heaviest);
}

function annealingFigure(tables: Tables): Figure {
  const all = residuals(atHeaviestLoad(tables));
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
      style: styleOf(optimiser),
      points: overTime(runs.where({ optimiser }), energyOf, clock)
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
          title: `${family}${isPerceptron ? `, α = ${runs.values("load")}` : ""}: ${kind}`,
          x: { label: "Wall time of a read (s)", log: true, domain: domainOf("x") },
          y: isPerceptron
            ? { label: "Errors per weight", domain: [0, domainOf("y")[1]] }
            : { label: "Residual energy per spin", log: true, domain: domainOf("y") },
        }),
        width: 340,
      }];
    });
  });
  const title = `Optimisers, by the chain inside them: ${spreadNote(all, "standard error")}`;
  const legend = [...new Set(all.values<string>("optimiser").map(styleOf))];
  return figure(panels, { title, columns: 3, legend });
}

function annealingSummary(tables: Tables): Row[] {
  return residuals(tables).conditions().flatMap(([labels, runs]) =>
    overTime(runs, energyOf, clock).map(({ time, mean, deviation }, index) => ({
      ...labels,
      instances: runs.traces.length,
      sweeps: runs.traces[0].points[index].step,
      seconds: round(time, 3),
      residual: round(mean, 4),
      residualError: round(deviation / Math.sqrt(runs.traces.length), 2),
    }))
  );
}

/** The residual energy per spin after the longest read. */
function annealingOverview(tables: Tables): Row[] {
  const all = residuals(tables);
  return all.values<string>("optimiser").map((optimiser) => ({
    "residual energy of": optimiser,
    ...Object.fromEntries(
      all.where({ optimiser }).conditions()
        .map((
          [{ family, load }, runs],
        ) => [load ? `${family}, α = ${load}` : family, round(runs.estimate("energy").mean, 2)]),
    ),
  }));
}

function question(
  id: string,
  statement: string,
  [first, second]: string[],
  families: readonly string[] = GLASSES,
): Claim {
  return {
    id,
    statement,
    rule: `Energy per spin of ${first} less that of ${second}, in equal time, is below 0`,
    figure: "figure-annealing",
    timed: true,
    checks: (tables) =>
      families.map((family) => ({
        label: `${family}, difference in energy`,
        value: differenceAtEqualTime(
          atHeaviestLoad(tables).where({ family, optimiser: first }),
          atHeaviestLoad(tables).where({ family, optimiser: second }),
          { clock },
        ),
        below: 0,
      })),
  };
}

const QUESTIONS: Claim[] = [
  question("A", "Does RRR help simulated annealing", ["sa rrr", "sa metropolis"]),
  question("B", "Does RRR help simulated quantum annealing", ["sqa rrr", "sqa metropolis"]),
  question("C", "Does RRR help scoping", ["robust rrr", "robust metropolis"], [
    ...GLASSES,
    "perceptron",
  ]),
  question("D", "Does the heat-bath beat RRR in quantum annealing", ["sqa heat-bath", "sqa rrr"]),
  question("E", "Does annealing 16 SIMD replicas beat quantum annealing", [
    "sa lanes",
    "sqa heat-bath",
  ]),
  question("F", "Does scoping beat plain annealing on the perceptron", [
    "robust heat-bath",
    "sa metropolis",
  ], ["perceptron"]),
];

export const REPORT: Report = {
  cost: ({ seconds }: { seconds: number }) => 1.6 * seconds,
  summary: annealingSummary,
  overview: annealingOverview,
  claims: [...QUESTIONS, ...PERCEPTRON_QUESTIONS],
  figures: { "figure-annealing": annealingFigure, "figure-perceptron": perceptronFigure },
  story: storyOf("annealing"),
  notes: [
    "The paper leaves this to future work, so questions A to F, the models and the sizes are ours.",
    "Every method runs on its default schedule, unless beta says where it ends.",
    `The perceptron has α = ${LOADS.heavy} patterns per weight in questions C and F, and ` +
    `${LOADS.light} in T1 to T3.`,
    "T1 to T3 ask whether a published result holds at one size: that plain annealing gets stuck " +
    "on the perceptron, while replicated annealing (Baldassi et al., PNAS 113, E7655) and " +
    "quantum annealing (Baldassi and Zecchina, PNAS 115, 1457) find solutions. The loads, " +
    "schedules and samplers are ours. How the effort grows with N is not tested.",
  ],
};
