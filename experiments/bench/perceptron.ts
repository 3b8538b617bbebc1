// The perceptron's kernels beside the same model in TypeScript, and the time that `solve` needs.
import type { Table } from "../../lib/base/display.ts";
import {
  type Model,
  perceptron,
  quantum,
  robust,
  type SamplerName,
  solve,
  type System,
} from "../../mod.ts";
import { formatNumber, medianOf, nanosecondsPerStep } from "./timing.ts";

const SIZE = 1001;

const WORKLOADS: [string, (base: Model) => System, SamplerName[]][] = [
  ["Alone", (base) => base, ["metropolis"]],
  ["Robust, γ = 1, M = 5", (base) => robust(base, { gamma: 1, replicas: 5 }), ["rrr", "heat-bath"]],
  [
    "Quantum, Γ = 0.5, M = 16",
    (base) => quantum(base, { transverseField: 0.5, replicas: 16 }),
    ["rrr", "heat-bath"],
  ],
];

export function perceptronTable({ repeats }: { repeats: number }): Table {
  const model = perceptron({ size: SIZE, patterns: 400, seed: 1 });
  // A copy is a model of one's own, with the same `track`.
  const sides = [model, { ...model }];
  const rows = WORKLOADS.flatMap(([label, systemOf, samplers]) =>
    samplers.map((sampler) => {
      // The sides take turns. The first turn warms V8 up.
      const turns = Array.from(
        { length: repeats + 1 },
        (_, seed) =>
          sides.map((base) =>
            nanosecondsPerStep(systemOf(base), { sampler, beta: 2, steps: 3e5, seed })
          ),
      ).slice(1);
      const [kernel, own] = sides.map((_, side) => medianOf(turns.map((turn) => turn[side])));
      return [label, sampler, ...[kernel, own, own / kernel].map(formatNumber)];
    })
  );
  const header = ["Workload", "Sampler", "Kernel (ns)", "Own model (ns)", "Own / kernel"];
  return { caption: "The perceptron, per attempt", header, rows };
}

/** For each number of patterns, the time limit in seconds. */
const TRAININGS = [[300, 3], [400, 10], [500, 10]];

export async function trainingTable({ repeats }: { repeats: number }): Promise<Table> {
  const rows: string[][] = [];
  for (const [patterns, time] of TRAININGS) {
    const errors: number[] = [], seconds: number[] = [];
    for (let seed = 1; seed <= repeats; seed++) {
      const model = perceptron({ size: SIZE, patterns, seed });
      const result = await solve(model, { time, seed, jobs: 1 });
      errors.push(result.objective);
      seconds.push(result.seconds);
    }
    const solved = `${errors.filter((count) => count === 0).length} of ${repeats}`;
    const figures = [Math.max(...errors), medianOf(seconds)].map(formatNumber);
    rows.push([String(patterns), String(time), solved, ...figures]);
  }
  const header = ["Patterns", "Time limit (s)", "Solved", "Most errors", "Median time (s)"];
  return { caption: `Training ${SIZE} weights on one thread`, header, rows };
}
