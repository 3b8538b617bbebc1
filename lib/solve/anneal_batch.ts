import { hasTime, requireTime } from "../base/deadline.ts";
import { mapped } from "../base/iterables.ts";
import { streamKey } from "../base/random.ts";
import type { Batch } from "../kernels/annealer.ts";
import type { TermModel } from "../models/polynomial.ts";
import { MAX_DESCENT_SWEEPS } from "./descent.ts";
import { geometric, progressOf } from "./schedule.ts";
import { type Driver, Incumbent } from "./search.ts";

/** The number of sites and couplings visited between two checks of the clock. */
const WORK_PER_CLOCK_CHECK = 2 ** 16;
/**
 * A batch does not track its energies, and evaluating them is slow. Two evaluations are therefore
 * at least this far apart: in sweeps, in checks of the clock, and in sweeps per read.
 */
const EVALUATION_GAP = { sweeps: 2048, clockChecks: 64, perRead: 32 };

/** Simulated annealing of `batchSize` reads at once. The driver reuses its batch in every call. */
export function batchAnnealer(model: TermModel, batch: Batch, batchSize: number): Driver {
  const { size } = model, couplings = model.spinTerms.sites.length;
  const sweepsPerClockCheck = Math.ceil(WORK_PER_CLOCK_CHECK / (1 + size + couplings));
  const sweepsPerEvaluation = Math.max(
    EVALUATION_GAP.sweeps,
    EVALUATION_GAP.clockChecks * sweepsPerClockCheck,
    EVALUATION_GAP.perRead * batchSize,
    // A cold sweep visits only the sites.
    2 * couplings / size,
  );
  return function* (search) {
    const { schedule, sweeps, name, initial, targetEnergy, incumbent, isOver, timeUsed } = search;
    const reads = Array.from({ length: search.reads ?? batchSize }, () => new Incumbent(size));
    const evaluate = (): void =>
      reads.forEach((read, number) => {
        const state = batch.state(number), energy = model.energy(state);
        for (const record of [read, incumbent]) record.offer(energy, state);
        requireTime();
      });
    batch.restart(streamKey(name), initial);
    let sweepsDone = 0, lastEvaluated = 0;
    for (let sweep = 0; sweep < sweeps;) {
      batch.sweep(geometric(schedule.betaRange!, progressOf(sweep++, sweeps)));
      if (++sweepsDone % sweepsPerClockCheck !== 0) continue;
      if (isOver()) break;
      // A read that is running out of time skips ahead, so that it still ends cold.
      sweep = Math.max(sweep, Math.floor(timeUsed() * sweeps));
      // A long read evaluates its states now and then, to notice a target and to keep its best.
      if (sweepsDone - lastEvaluated >= sweepsPerEvaluation) {
        lastEvaluated = sweepsDone;
        evaluate();
        if (incumbent.energy <= targetEnergy) break;
      }
      yield sweepsDone;
    }
    for (let pass = 0; pass < MAX_DESCENT_SWEEPS && batch.sweep(Infinity) && hasTime(); pass++);
    if (lastEvaluated > 0) evaluate();
    // The caller may run out of time before it has scored every read, so the best go first.
    if (lastEvaluated > 0 && isOver()) reads.sort((a, b) => a.energy - b.energy);
    return {
      states: mapped(reads, ({ spins }, read) => lastEvaluated > 0 ? spins : batch.state(read)),
      sweeps: sweepsDone,
    };
  };
}
