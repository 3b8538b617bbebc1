import { hasTime, requireTime } from "../base/deadline.ts";
import { mapped } from "../base/iterables.ts";
import { streamKey } from "../base/random.ts";
import type { Batch } from "../kernels/annealer.ts";
import type { TermModel } from "../models/polynomial.ts";
import { geometric, progressOf } from "./schedule.ts";
import { type Driver, Lowest } from "./search.ts";

/** The couplings visited between two looks at the clock. */
const WORK_PER_LOOK = 2 ** 16;
/** Recounts lie so many sweeps apart at least, and so many looks, and so many sweeps per read. */
const RECOUNT = { sweeps: 2048, looks: 64, perRead: 32 };
/** Guards against cycles from rounding. */
const LONGEST_DESCENT = 1000;

/** Simulated annealing of `width` reads at once. The driver keeps its batch from call to call. */
export function batchAnnealer(model: TermModel, batch: Batch, width: number): Driver {
  const { size } = model, couplings = model.spinTerms.sites.length;
  const sweepsPerLook = Math.ceil(WORK_PER_LOOK / (1 + size + couplings));
  const sweepsPerRecount = Math.max(
    RECOUNT.sweeps,
    RECOUNT.looks * sweepsPerLook,
    RECOUNT.perRead * width,
    // A cold sweep visits only the sites.
    2 * couplings / size,
  );
  return function* (search) {
    const { schedule, sweeps, name, initial, enough, lowest, isOver, timeUsed } = search;
    const reads = Array.from({ length: search.reads ?? width }, () => new Lowest(size));
    const recount = (): void =>
      reads.forEach((read, number) => {
        const state = batch.state(number), energy = model.energy(state);
        for (const record of [read, lowest]) record.offer(energy, state);
        requireTime();
      });
    batch.restart(streamKey(name), initial);
    let made = 0, recounted = 0;
    for (let sweep = 0; sweep < sweeps;) {
      batch.sweep(geometric(schedule.betaRange!, progressOf(sweep++, sweeps)));
      if (++made % sweepsPerLook !== 0) continue;
      if (isOver()) break;
      // A read that is running out of time skips ahead, so that it still ends cold.
      sweep = Math.max(sweep, Math.floor(timeUsed() * sweeps));
      // A long read looks at its states now and then, so that a stop or a target finds the best.
      if (made - recounted >= sweepsPerRecount) {
        recounted = made;
        recount();
        if (lowest.energy <= enough) break;
      }
      yield made;
    }
    for (let pass = 0; pass < LONGEST_DESCENT && batch.sweep(Infinity) && hasTime(); pass++);
    if (recounted > 0) recount();
    // Time may run out before all are counted, and the best must not be among those.
    if (recounted > 0 && isOver()) reads.sort((a, b) => a.energy - b.energy);
    return {
      states: mapped(reads, ({ spins }, read) => recounted > 0 ? spins : batch.state(read)),
      sweeps: made,
    };
  };
}
