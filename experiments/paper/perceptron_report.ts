// The annealing study's figure and questions on training the binary perceptron. Baldassi et al.
// (PNAS 113, E7655) and Baldassi and Zecchina (PNAS 115, 1457) found that plain annealing gets
// stuck on it, while replicated and quantum annealing find solutions.
import { type Axis, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry } from "../../lib/figures/mod.ts";
import { COLORS } from "../../lib/figures/palette.ts";
import type { Claim } from "../../lib/study/mod.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import { spreadNote } from "./panels.ts";
import { overTime } from "./traces.ts";

/** Patterns per weight. The ensembles can learn the first load, and leave errors at the second. */
export const LOADS = { light: 0.4, heavy: 0.55 } as const;

/** Each method, on the sampler that `solve` gives it. */
const METHODS: Record<string, LegendEntry> = {
  "sa metropolis": { label: "Plain annealing", color: COLORS[0] },
  "robust rrr": { label: "Scoping", color: COLORS[1] },
  "sqa heat-bath": { label: "Quantum annealing", color: COLORS[2] },
};

const EFFORTS: Record<string, string> = {
  attempts: "Attempts per weight, in all replicas",
  seconds: "Wall time of a read (s)",
};

export function perceptronFigure(tables: Tables): Figure {
  const all = tables.where({ family: "perceptron" });
  const shown = Object.keys(METHODS).filter((name) =>
    all.values<string>("optimiser").includes(name)
  );
  if (shown.length === 0) return figure([], { title: "None of these runs trains a perceptron" });
  const panels = all.values<number>("load").flatMap((load) =>
    Object.entries(EFFORTS).map(([effort, label]) => {
      const curves = shown.map((optimiser) => {
        const runs = all.where({ load, optimiser });
        const [size] = runs.values<number>("size");
        const points = overTime(
          runs,
          ({ energy }) => size * energy,
          (points, row) => points[row][effort],
        )
          .map(({ time, mean, deviation }) => ({
            x: time,
            y: mean,
            spread: deviation / Math.sqrt(runs.traces.length),
          }));
        return { style: METHODS[optimiser], points };
      });
      const most = Math.max(1, ...curves.flatMap(({ points }) => points.map(({ y }) => y)));
      const y: Axis = { label: "Training errors", domain: [0, 1.1 * most] };
      return curvePanel(curves, {
        title: `${load} patterns per weight`,
        x: { label, log: true },
        y,
      });
    })
  );
  const weights = all.values("size").join(", ");
  return figure(panels, {
    title: `Training a perceptron of ${weights} weights: ${spreadNote(all, "standard error")}`,
    columns: 2,
    legend: shown.map((optimiser) => METHODS[optimiser]),
  });
}

function runsOf(tables: Tables, optimiser: string): Tables {
  return tables.where({ family: "perceptron", load: LOADS.light, optimiser });
}

const isSolved = (points: Point[]): number => Number(points.at(-1)!.energy === 0);

function learns(id: string, name: string, optimiser: string): Claim {
  return {
    id,
    statement: `Does ${name} train the perceptron without errors`,
    rule: `At ${LOADS.light} patterns per weight, the longest read solves over half the instances`,
    figure: "figure-perceptron",
    checks: (tables) => [{
      label: "share of instances solved",
      value: runsOf(tables, optimiser).estimate(isSolved),
      above: 0.5,
    }],
  };
}

export const PERCEPTRON_QUESTIONS: Claim[] = [
  {
    id: "T1",
    statement: "Does plain annealing get stuck on the perceptron",
    rule: `At ${LOADS.light} patterns per weight, the longest read solves under half the ` +
      "instances, and keeps over half the errors of a read that is 9 times shorter",
    figure: "figure-perceptron",
    checks(tables) {
      const runs = runsOf(tables, "sa metropolis");
      const kept = (points: Point[]): number =>
        points.at(-1)!.energy / ((points.at(-3) ?? points[0]).energy || 1);
      return [
        { label: "share of instances solved", value: runs.estimate(isSolved), below: 0.5 },
        { label: "share of errors kept", value: runs.estimate(kept), above: 0.5 },
      ];
    },
  },
  learns("T2", "scoping", "robust rrr"),
  learns("T3", "quantum annealing", "sqa heat-bath"),
];
