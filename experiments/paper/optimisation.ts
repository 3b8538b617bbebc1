// One run of the annealing study: ever longer reads on one instance, each from a fresh start.
import { plansFor } from "../../lib/solve/plans.ts";
import { driverOf } from "../../lib/solve/drivers.ts";
import { scheduleOf } from "../../lib/solve/schedule.ts";
import { Incumbent } from "../../lib/solve/search.ts";
import type { Method } from "../../lib/solve/types.ts";
import type { Point } from "../../lib/study/tables.ts";
import type { Model, SamplerName } from "../../mod.ts";
import { rounded } from "./common.ts";

export interface Optimisation {
  method: Method;
  sampler?: SamplerName;
  /** Overrides the final β of the method's schedule. Extremal optimisation has no β. */
  beta?: number | null;
  /** The number of sweeps of each read. */
  sweeps: number[];
}

/** `seed` names the reads' random streams. It is a number, or a list that identifies the run. */
export function optimise(model: Model, run: Optimisation, seed: number | unknown[]): Point[] {
  const { method, sampler, beta } = run;
  const [plan] = plansFor(model, { method, given: { sampler } });
  const { schedule } = plan;
  if (beta && schedule.betaRange) {
    const [first, last] = schedule.betaRange;
    schedule.betaRange = [first === last ? beta : Math.min(first, beta / 2), beta];
  }
  const driver = driverOf(model, plan);
  function read(sweeps: number, purpose: string): Point {
    const name = [seed, sweeps, purpose].flat(), started = performance.now();
    const search = driver({
      model,
      schedule,
      sweeps,
      name,
      targetEnergy: -Infinity,
      incumbent: new Incumbent(model.size),
      isOver: () => false,
      timeUsed: () => 0,
    });
    let step = search.next();
    while (!step.done) step = search.next();
    // SIMD replicas run many reads in the time of one, so the best of them counts.
    const energy = Math.min(...Array.from(step.value.states, (spins) => model.energy(spins))) /
      model.size;
    return rounded({ step: sweeps, energy, seconds: (performance.now() - started) / 1000 });
  }
  read(run.sweeps[run.sweeps.length >> 1], "warm-up");
  return run.sweeps.map((sweeps) => read(sweeps, "read"));
}

/** The same, with each read's `attempts` per site in all replicas of an ensemble. */
export function optimiseCounting(model: Model, run: Optimisation, seed: number): Point[] {
  const { replicas = 1 } = scheduleOf(run.method, model, {});
  return optimise(model, run, seed).map((point) => ({ ...point, attempts: point.step * replicas }));
}
