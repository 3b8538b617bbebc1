// Repeats the runs of a version 1 results folder, whose manifest describes each condition in full.
import { streamKey } from "../../lib/base/random.ts";
import { spectralGap } from "../../lib/exact/spectral_gap.ts";
import { recordExport } from "../../lib/study/origin.ts";
import type { Run } from "../../lib/study/runs.ts";
import type { AnyStudy, Measured } from "../../lib/study/study.ts";
import type { Results } from "../../lib/study/mod.ts";
import { stored } from "./common.ts";
import { instanceOf, type ModelSpec } from "./instances.ts";
import { type Optimisation, optimise } from "./optimisation.ts";
import { relax, type Relaxation } from "./relaxation.ts";

interface Recorded {
  run: Relaxation | Optimisation | { model: ModelSpec; beta: number };
  seed: number;
}

function repeat({ run, seed }: Recorded, { instance }: { instance: number }): Measured {
  const [instanceSeed] = streamKey(seed, "instance", instance);
  const named = { ...run.model, instance }, { instance: _, ...model } = named;
  if ("budget" in run) {
    const { budget: _, paired: __, ...identity } = { ...run, model: named };
    return relax({ ...run, model }, { instanceSeed, seed: [seed, identity] });
  }
  if ("method" in run) {
    return optimise({ ...run, model }, {
      instanceSeed,
      seed: [seed, named, run.method, run.sampler],
    });
  }
  const gap = (sampler: "metropolis" | "rrr"): number =>
    spectralGap(instanceOf(model, instanceSeed), { beta: run.beta, sampler });
  return stored({ metropolisGap: gap("metropolis"), rrrGap: gap("rrr") });
}

export const recorded: AnyStudy = {
  name: "version 1",
  parameters: {},
  measure: repeat,
  timed: ({ run }: Recorded) => "budget" in run && "seconds" in run.budget,
};
recordExport(recorded, { module: import.meta.url, name: "recorded" });

export function replay(
  { manifest: { parameters, seed }, tables }: Results,
): { study: AnyStudy; runs: Run[] } {
  const runs = tables.conditions().slice(0, parameters.length).flatMap(([, { traces }], index) =>
    traces.map(({ id, labels }) => ({
      id,
      labels,
      condition: { run: parameters[index], seed },
      instance: Number(labels.instance),
      cost: 1,
    }))
  );
  return { study: recorded, runs };
}
