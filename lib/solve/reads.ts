import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import { type Board, every, type Task } from "../base/task.ts";
import { LANES } from "../kernels/lanes.ts";
import type { Model } from "../models/model.ts";
import type { TermModel } from "../models/polynomial.ts";
import { structureOf } from "../models/structure.ts";
import { randomSpins } from "../models/state.ts";
import { type Packed, unpack } from "../systems/transfer.ts";
import { anneal } from "./anneal.ts";
import { fitsLanes, laneAnnealer } from "./anneal_lanes.ts";
import { descendByClusters } from "./cluster_descent.ts";
import { extremal } from "./extremal.ts";
import { energyAtScore, scoreOf } from "./objective.ts";
import type { Driver, Found } from "./search.ts";
import { tabu } from "./tabu.ts";
import { temper } from "./temper.ts";
import { isSmallAndUneven, type Plan } from "./plans.ts";
import type { Method } from "./types.ts";

const FIRST_SWEEPS = 32;
const GROWTH = 2;
/** Long anneals find deeper states, but a few are safer than one. */
const LONGEST_SHARE = 1 / 3;

/** The methods that can go on for any length of time. The others are kinds of annealing. */
const UNSCHEDULED: Partial<Record<Method, Driver>> = { tempering: temper, extremal, tabu };

export interface SolveJob {
  model: Packed;
  /** Several plans share the time equally. */
  plans: Plan[];
  /** Left out if the reads are to be fitted to the time. */
  sweeps?: number;
  /** Whether a read may end in more work than its sweeps, as the caller did not count them. */
  polishes: boolean;

  reads: number;
  time: number;
  /** On the clock of {@linkcode wallClock}. */
  deadline: number;
  /** The score that ends the whole search. */
  target: number;
  initial?: Int8Array;
  seed: number;
}

/** A piece is one read, or a batch of them in lanes. */
export interface PieceResult {
  scores: number[];
  /** The state with the lowest of them. */
  spins: Int8Array;
  plan: Plan;
  sweeps: number;
}

export type SolveReport = { fraction: number; result?: PieceResult };

/** Seconds on a clock that all threads share. */
export function wallClock(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

export function readsPerPiece(
  model: Model,
  { method, schedule }: Plan,
): number {
  return method === "sa" && !schedule.sampler && fitsLanes(model) ? LANES : 1;
}

export function driverOf(model: Model, plan: Plan): Driver {
  if (readsPerPiece(model, plan) > 1) return laneAnnealer(model as TermModel);
  return UNSCHEDULED[plan.method] ?? anneal;
}

/** What a thread keeps between its pieces of one job. */
const threadOf = memoize((job: SolveJob) => {
  const model = unpack(job.model) as Model;
  const enough = energyAtScore(model, job.target);
  const tracks = job.plans.map((plan) => ({
    plan,
    driver: driverOf(model, plan),
    spent: 0,
    latest: { sweeps: 0, seconds: 0 },
  }));
  return { model, enough, tracks };
});

/** Sweeps for a read that has only a time to go by: longer and longer, but ending in time. */
function fittedSweeps(job: SolveJob, latest: { sweeps: number; seconds: number }): number {
  if (job.plans.every(({ method }) => method in UNSCHEDULED)) return Infinity;
  if (latest.sweeps === 0) return FIRST_SWEEPS;
  const seconds = Math.min(LONGEST_SHARE * job.time, 0.9 * (job.deadline - wallClock()));
  const affordable = Math.floor(latest.sweeps * seconds / latest.seconds);
  return Math.max(FIRST_SWEEPS, Math.min(GROWTH * latest.sweeps, affordable));
}

export function* runPiece(
  job: SolveJob,
  { index, board }: { index: number; board: Board },
): Generator<SolveReport | undefined, void> {
  const { initial, deadline } = job;
  const { model, enough, tracks } = threadOf(job);
  const track = tracks.reduce((a, b) => b.spent < a.spent ? b : a);
  const { plan, plan: { schedule }, driver, latest } = track;
  const width = readsPerPiece(model, plan);
  const reads = Math.min(width, job.reads - index * width);
  const sweeps = job.sweeps ?? fittedSweeps(job, latest);
  const name = [job.seed, "read", index];
  const isOver = (): boolean => board.stopped || deadline < Infinity && wallClock() >= deadline;
  const started = wallClock(), shouldReport = every(0.1);
  let found: Found;
  if (sweeps === 0 || model.size === 0) {
    const random = stream(name);
    found = {
      states: Array.from({ length: reads }, () => initial ?? randomSpins(model, random)),
      sweeps,
    };
  } else {
    const search = driver({ model, schedule, sweeps, name, initial, enough, isOver });
    let step = search.next();
    for (; !step.done; step = search.next()) {
      yield shouldReport() ? { fraction: step.value / sweeps } : undefined;
    }
    // Lanes beyond the reads that were asked for are dropped before any more work is spent on them.
    found = { ...step.value, states: step.value.states.slice(0, reads) };
    if (job.polishes && isSmallAndUneven(model) && structureOf(model).order === 2) {
      for (const state of found.states) if (!isOver()) descendByClusters(model, state);
    }
  }
  Object.assign(latest, { sweeps: found.sweeps, seconds: wallClock() - started });
  track.spent += latest.seconds;

  // A read never ends worse than it began.
  const startScore = initial ? scoreOf(model, initial) : Infinity;
  const scores = found.states.map((state) => Math.min(startScore, scoreOf(model, state)));
  const score = Math.min(...scores);
  const best = score === startScore ? initial! : found.states[scores.indexOf(score)];
  if (score <= job.target || isOver()) board.stop();
  yield { fraction: 1, result: { scores, spins: best, plan, sweeps: found.sweeps } };
}

export const SOLVE_TASK: Task<SolveJob, SolveReport> = { module: import.meta.url, work: runPiece };
