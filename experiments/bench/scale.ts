// Benchmarks scaling with size and cores. Each size runs in a subprocess that runs this script, so
// that its peak memory is measured alone.

import { fileURLToPath } from "node:url";
import type { Table } from "../../lib/base/display.ts";
import { createChain, quantum, regularGraph, sample, sherringtonKirkpatrick } from "../../mod.ts";
import type { Baseline } from "./baseline.ts";
import { formatNumber, medianOf, nanosecondsPerStep, outputOf, peakMemory } from "./timing.ts";

type Kind = "binary" | "gaussian" | "sk";
const NAMES: Record<Kind, string> = {
  binary: "±1 graph",
  gaussian: "Gaussian graph",
  sk: "Quantum SK, M = 16",
};

const spinsOf = (kind: Kind, size: number): number => kind === "sk" ? 16 * size : size;
const rrrSteps = (kind: Kind, size: number): number => Math.max(3e6, 5 * spinsOf(kind, size));

function measure(kind: Kind, size: number): string[] {
  createChain(regularGraph({ size: 10, degree: 3 }), { beta: 2, sampler: "rrr" });
  const idle = peakMemory(), started = performance.now();
  const system = kind === "sk"
    ? quantum(sherringtonKirkpatrick({ size }), { transverseField: 0.3, replicas: 16 })
    : regularGraph({ size, degree: 3, couplings: kind });
  createChain(system, { beta: 2, sampler: "rrr" });
  const setUp = (performance.now() - started) / 1000;
  const terms = kind === "sk" ? size * (size - 1) / 2 : 1.5 * size;
  const spins = spinsOf(kind, size);
  const rrr = nanosecondsPerStep(system, {
    sampler: "rrr",
    beta: 2,
    steps: rrrSteps(kind, size),
    seed: 1,
  });
  const metropolis = nanosecondsPerStep(system, {
    sampler: "metropolis",
    beta: 2,
    steps: Math.max(3e7, 60 * spins),
    seed: 1,
  });
  return [
    NAMES[kind],
    String(size),
    ...[
      metropolis,
      rrr,
      setUp,
      1e9 * setUp / terms,
      (peakMemory() - idle) / spins,
      peakMemory() / 1e6,
    ].map(
      formatNumber,
    ),
  ];
}

export async function scaleTable({ baseline }: { baseline?: Baseline }): Promise<Table> {
  const cases: [Kind, number][] = [
    ...[1e4, 1e5, 1e6].flatMap((size): [Kind, number][] => [["binary", size], ["gaussian", size]]),
    ["sk", 1024],
    ["sk", 10_240],
  ];
  const rows: string[][] = [];
  for (const [kind, size] of cases) {
    const output = await outputOf(Deno.execPath(), [
      "run",
      "--allow-all",
      fileURLToPath(import.meta.url),
      kind,
      String(size),
    ]);
    const row: string[] = output ? JSON.parse(output) : [NAMES[kind], String(size), "failed"];
    const model = { binary: "rrg-binary", gaussian: "rrg-gauss", sk: "quantum" }[kind];
    const steps = rrrSteps(kind, size);
    rows.push(
      row.toSpliced(
        4,
        0,
        formatNumber(
          await baseline?.(model, "rrr", `n=${size}`, `warm=${steps}`, `steps=${steps}`),
        ),
      ),
    );
  }
  const header = [
    "Model",
    "N",
    "Metropolis (ns)",
    "RRR (ns)",
    "RRR in C (ns)",
    "Set-up (s)",
    "Set-up per term (ns)",
    "Bytes per spin",
    "Peak (MB)",
  ];
  return { caption: "Scale", header, rows };
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The speed-up on two cores: the time of two chains in sequence over their time in parallel. */
export async function coreTable(
  { baseline, repeats }: { baseline?: Baseline; repeats: number },
): Promise<Table> {
  const model = regularGraph({ size: 10_000, degree: 3 });
  const ours: number[] = [];
  const theirs: number[] = [];
  const chains = (jobs: number): Promise<number> =>
    secondsOf(() =>
      sample(model, { beta: 2, sampler: "rrr", sweeps: 12_000, burnIn: 0, chains: 2, jobs })
    );
  const inC = (): Promise<number> => baseline!("rrg-binary", "rrr", "warm=0", "steps=1e8");
  for (let repeat = 0; repeat < Math.ceil(repeats / 3); repeat++) {
    ours.push(await chains(1) / await chains(2));
    if (!baseline) continue;
    theirs.push(
      await secondsOf(() => inC().then(inC)) / await secondsOf(() => Promise.all([inC(), inC()])),
    );
  }
  return {
    caption: "Two cores",
    header: ["RRR on the ±1 graph", "Gain"],
    rows: [["Two threads of ours", formatNumber(medianOf(ours))], [
      "Two processes in C",
      formatNumber(medianOf(theirs)),
    ]],
  };
}

if (import.meta.main) {
  console.log(JSON.stringify(measure(Deno.args[0] as Kind, Number(Deno.args[1]))));
}
