// Benchmarks the samplers' kernels against the C code in baseline.c.
import type { Table } from "../../lib/base/display.ts";
import { modelChunks } from "../../lib/formats/write.ts";
import type { TermModel } from "../../lib/models/polynomial.ts";
import {
  type Couplings,
  parseModel,
  type Polynomial,
  quantum,
  regularGraph,
  robust,
  type SamplerName,
  sherringtonKirkpatrick,
  type System,
} from "../../mod.ts";
import type { Baseline } from "./baseline.ts";
import { formatNumber, geometricMean, medianOf, nanosecondsPerStep } from "./timing.ts";

interface Workload {
  label: string;
  system: () => System;
  beta: number;
  samplers: readonly SamplerName[];
  /** The same workload for the baseline, if it has it. */
  args?: string[];
}

const GRAPH_SAMPLERS = ["metropolis", "bkl", "wtm", "rrr"] as const,
  ENSEMBLE_SAMPLERS = ["metropolis", "rrr"] as const;
const graph = (couplings: Couplings, degree: number = 3): Polynomial =>
  regularGraph({ size: 10_000, degree, couplings });
const slices = (base: Polynomial, replicas: number): System =>
  quantum(base, { transverseField: 0.3, replicas });
const sk = (size: number): Polynomial => sherringtonKirkpatrick({ size });
const reread = (model: Polynomial): Polynomial =>
  parseModel([...modelChunks(model as TermModel, { format: "coo", notes: [] })].join(""));

const PAPER: Workload[] = [
  {
    label: "±1 graph",
    system: () => graph("binary"),
    beta: 2,
    samplers: GRAPH_SAMPLERS,
    args: ["rrg-binary"],
  },
  {
    label: "Gaussian graph",
    system: () => graph("gaussian"),
    beta: 2,
    samplers: GRAPH_SAMPLERS,
    args: ["rrg-gauss"],
  },
  {
    label: "Quantum SK, M = 16",
    system: () => slices(sk(1024), 16),
    beta: 2,
    samplers: ENSEMBLE_SAMPLERS,
    args: ["quantum"],
  },
  {
    label: "Robust SK, γ = 4",
    system: () => robust(sk(1024), { gamma: 4, replicas: 5 }),
    beta: 0.4,
    samplers: ENSEMBLE_SAMPLERS,
    args: ["robust"],
  },
];

const OTHER_SHAPES: Workload[] = [
  {
    label: "Quantum SK, N = 1000, M = 12",
    system: () => slices(sk(1000), 12),
    beta: 2,
    samplers: ENSEMBLE_SAMPLERS,
    args: ["quantum", "n=1000", "m=12"],
  },
  {
    label: "The same, read from a file",
    system: () => slices(reread(sk(1000)), 12),
    beta: 2,
    samplers: ENSEMBLE_SAMPLERS,
    args: ["quantum", "n=1000", "m=12"],
  },
  {
    label: "±1 graph, read from a file",
    system: () => reread(graph("binary")),
    beta: 2,
    samplers: ["rrr"],
    args: ["rrg-binary"],
  },
  {
    label: "±1 graph of degree 4",
    system: () => graph("binary", 4),
    beta: 2,
    samplers: GRAPH_SAMPLERS,
  },
  {
    label: "Gaussian graph of degree 4",
    system: () => graph("gaussian", 4),
    beta: 2,
    samplers: ["rrr"],
  },
];

async function race(
  workloads: Workload[],
  { baseline, repeats }: { baseline?: Baseline; repeats: number },
): Promise<{ rows: string[][]; ratios: number[] }> {
  const rows: string[][] = [], ratios: number[] = [];
  for (const { label, system: build, beta, samplers, args } of workloads) {
    const system = build();
    for (const sampler of samplers) {
      const steps = sampler === "metropolis" ? 2e7 : 1.5e6;
      const ours: number[] = [];
      const theirs: number[] = [];
      // Alternate between ours and C, since a core's speed drifts. The first round warms V8 up.
      for (let seed = 0; seed <= repeats; seed++) {
        const time = nanosecondsPerStep(system, { sampler, beta, steps, seed });
        if (seed === 0) continue;
        ours.push(time);
        if (baseline && args) {
          theirs.push(
            await baseline(
              args[0],
              sampler,
              ...args.slice(1),
              `warm=${steps}`,
              `steps=${steps}`,
              `seed=${seed}`,
            ),
          );
        }
      }
      ratios.push(medianOf(theirs) / medianOf(ours));
      rows.push([
        label,
        sampler,
        formatNumber(medianOf(ours)),
        formatNumber(medianOf(theirs)),
        formatNumber(ratios.at(-1)),
      ]);
    }
  }
  return { rows, ratios };
}

const HEADER = ["Workload", "Sampler", "Ours (ns per step)", "C (ns per step)", "C / ours"];

export async function kernelTable(
  options: { baseline?: Baseline; repeats: number },
): Promise<Table> {
  const { rows, ratios } = await race(PAPER, options);
  const note = options.baseline
    ? `Geometric mean: ${formatNumber(geometricMean(ratios))}. Lowest: ${
      formatNumber(Math.min(...ratios))
    }.`
    : "No C compiler was found (set CC), so there is no baseline.";
  return { caption: "The paper's kernels beside C", header: HEADER, rows, notes: [note] };
}

export async function shapeTable(
  options: { baseline?: Baseline; repeats: number },
): Promise<Table> {
  return {
    caption: "Other sizes and sources",
    header: HEADER,
    rows: (await race(OTHER_SHAPES, options)).rows,
  };
}
