// Repeats the runs of a version 1 results folder, whose manifest describes each condition in full.
import { streamKey } from "../../lib/base/random.ts";
import { spectralGap } from "../../lib/exact/spectral_gap.ts";
import type { Results } from "../../lib/study/mod.ts";
import { recordExport } from "../../lib/study/origin.ts";
import type { Run } from "../../lib/study/runs.ts";
import type { AnyStudy, Measured } from "../../lib/study/study.ts";
import { lattice, perceptron, regularGraph, sherringtonKirkpatrick } from "../../mod.ts";
import { rounded } from "./common.ts";
import { type Optimisation, optimise } from "./optimisation.ts";

const GENERATORS = { regularGraph, lattice, sherringtonKirkpatrick, perceptron };

interface Recorded {
  run: (Optimisation | { beta: number }) & { model: { generator: keyof typeof GENERATORS } };
  seed: number;
}

function repeat({ run, seed }: Recorded, { instance }: { instance: number }): Measured {
  const [instanceSeed] = streamKey(seed, "instance", instance);
  const named = { ...run.model, instance }, { instance: _, generator, ...options } = named;
  const model = GENERATORS[generator]({ ...options, seed: instanceSeed } as never);
  if ("method" in run) return optimise(model, run, [seed, named, run.method, run.sampler]);
  const gap = (sampler: "metropolis" | "rrr"): number =>
    spectralGap(model, { beta: run.beta, sampler });
  return rounded({ metropolisGap: gap("metropolis"), rrrGap: gap("rrr") });
}

export const recorded: AnyStudy = { name: "version 1", parameters: {}, measure: repeat };
recordExport(recorded, { module: import.meta.url, name: "recorded" });

/**
 * Rebuilds the study and its runs. Relaxation runs, which have a `budget`, are skipped, because
 * version 1 recorded other rows than `relax` gives.
 */
export function replay(
  { manifest: { parameters, seed }, tables }: Results,
): { study: AnyStudy; runs: Run[] } {
  const runs = tables.conditions().slice(0, parameters.length).flatMap(([, { traces }], index) =>
    "budget" in parameters[index] ? [] : traces.map(({ id, labels }) => ({
      id,
      labels,
      condition: { run: parameters[index], seed },
      instance: Number(labels.instance),
      cost: 1,
    }))
  );
  return { study: recorded, runs };
}
