import { streamKey } from "../base/random.ts";
import { every } from "../base/task.ts";
import { LANES, Lanes } from "../kernels/lanes.ts";
import type { Model } from "../models/model.ts";
import { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { scaleOf } from "./scale.ts";
import { geometric, progressOf } from "./schedule.ts";
import { type Driver, Lowest } from "./search.ts";

/** A float has 24 bits, so weights this far below the largest field would be lost in the lanes. */
const WIDEST_RANGE = 2 ** 20;
/** The couplings visited between two looks at the clock. */
const WORK_PER_LOOK = 2 ** 16;
/** Recounting 16 energies costs as much as some 20 sweeps. */
const SWEEPS_PER_RECOUNT = 512;

export function fitsLanes(model: Model): model is TermModel {
  if (!(model instanceof TermModel)) return false;
  const { order, largestField, unit } = structureOf(model);
  const resolves = (step: number): boolean => largestField <= WIDEST_RANGE * step;
  return order <= 2 && (resolves(unit) || resolves(scaleOf(model).fine));
}

/** Simulated annealing of 16 reads at once. The driver keeps its kernel from batch to batch. */
export function laneAnnealer(model: TermModel): Driver {
  const lanes = new Lanes(model), { size } = model;
  const sweepsPerLook = Math.ceil(WORK_PER_LOOK / (1 + size + model.spinTerms.sites.length));
  return function* ({ schedule, sweeps, name, initial, enough, isOver }) {
    const lowest = Array.from({ length: LANES }, () => new Lowest(size));
    const recount = (): boolean => {
      lowest.forEach((read, lane) => {
        const state = lanes.state(lane);
        read.offer(model.energy(state), state);
      });
      return lowest.some(({ energy }) => energy <= enough);
    };
    lanes.restart(streamKey(name), initial);
    const shouldRecount = every(0.05);
    let sweep = 0, recounted = 0;
    while (sweep < sweeps) {
      lanes.sweep(geometric(schedule.betaRange!, progressOf(sweep++, sweeps)));
      if (sweep % sweepsPerLook !== 0) continue;
      if (isOver()) break;
      // A long read looks at its states now and then, so that a stop or a target finds the best.
      if (sweep - recounted >= SWEEPS_PER_RECOUNT && shouldRecount()) {
        recounted = sweep;
        if (recount()) break;
      }
      yield sweep;
    }
    lanes.descend();
    if (recounted === 0) {
      return { states: lowest.map((_, lane) => lanes.state(lane)), sweeps: sweep };
    }
    recount();
    return { states: lowest.map(({ spins }) => spins), sweeps: sweep };
  };
}
