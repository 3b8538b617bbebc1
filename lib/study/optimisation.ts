// An optimiser's experiment: ever longer reads on one instance, each from a fresh start.
import type { Board } from "../base/task.ts";
import type { SamplerName } from "../samplers/engine.ts";
import { plansFor } from "../solve/plans.ts";
import { driverOf } from "../solve/reads.ts";
import type { Method } from "../solve/types.ts";
import { instanceOf, type ModelSpec } from "./instances.ts";
import type { Point, Study } from "./study.ts";

export interface Optimisation {
  model: ModelSpec;
  method: Method;
  sampler?: SamplerName;
  /** The lengths of the reads. */
  sweeps: number[];
}

export function* optimise(
  run: Optimisation,
  { seed, board }: { seed: number; board: Board },
): Generator<undefined, Point[]> {
  const { method, sampler } = run;
  const model = instanceOf(run.model, seed);
  const [plan] = plansFor(model, { method, given: { sampler }, isOpenEnded: false });
  const driver = driverOf(model, plan);
  const isOver = (): boolean => board.stopped;
  function* read(sweeps: number, purpose: string): Generator<undefined, Point> {
    const name = [seed, run.model, method, sampler, sweeps, purpose];
    const started = performance.now();
    const search = driver({
      model,
      schedule: plan.schedule,
      sweeps,
      name,
      enough: -Infinity,
      isOver,
    });
    let step = search.next(), paused = 0;
    for (let turn = 1; !step.done; step = search.next(), turn++) {
      if (turn % 64 !== 0) continue;
      const pause = performance.now();
      yield;
      paused += performance.now() - pause;
    }
    // Reads that share the lanes take the time of one, so the best of them counts.
    const energy = Math.min(...step.value.states.map((spins) => model.energy(spins))) / model.size;
    return { step: sweeps, energy, seconds: (performance.now() - started - paused) / 1000 };
  }
  yield* read(run.sweeps[run.sweeps.length >> 1], "warm-up");
  const points: Point[] = [];
  for (const sweeps of run.sweeps) points.push(yield* read(sweeps, "read"));
  return points;
}

export const OPTIMISATION: Study<Optimisation>["method"] = {
  module: import.meta.url,
  measure: optimise,
};
