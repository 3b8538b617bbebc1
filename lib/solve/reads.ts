// Runs one piece of a search on any thread of the pool. A piece is one read, or one batch of reads.
import { wallClock, withDeadline } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import { every, type JobControl, type Task } from "../base/task.ts";
import type { Model } from "../models/model.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { type Packed, unpack } from "../systems/transfer.ts";
import type { Quota } from "./budget.ts";
import { descendByClusters } from "./cluster_descent.ts";
import { partitionCrossover } from "./crossover.ts";
import { ANYTIME_METHODS, driverOf } from "./drivers.ts";
import type { Deadlines } from "./fallback.ts";
import { energyAtScore, scoreOf } from "./objective.ts";
import { batchSizeOf, longestShareOf, type Plan, suitsClusterDescent } from "./plans.ts";
import { nextEntry, PortfolioEntry } from "./portfolio.ts";
import { Incumbent, type Search, type SearchResult } from "./search.ts";
import { bestDistinct, type ScoredState } from "./solutions.ts";

/** Crossover may take at most this share of the time that its reads took. */
const CROSSOVER_SHARE = 0.25;

export interface SolveJob extends Deadlines {
  model: Packed;
  plans: Plan[];
  /** The work of each plan. Unset in an open-ended search, in which the plans share the time. */
  quotas?: Quota[];
  /** Whether a read may end with cluster descent. It may not if the caller fixed the sweeps. */
  usesClusterDescent: boolean;
  /** How many distinct states to keep. */
  solutions: number;
  time: number;
  /** A read ends when it reaches this score. */
  readTarget: number;
  /** The whole search ends when a read reaches this score. */
  searchTarget: number;
  initial?: ScoredState;
  seed: number;
}

export interface PieceResult {
  /** The score of each read. */
  scores: number[];
  best: ScoredState;
  /** The best distinct states, if any were asked for. */
  states: ScoredState[];
  plan: Plan;
  sweeps: number;
  /** Whether the piece ended before it had made all its reads and sweeps. */
  stopped: boolean;
  /** Whether the method proved that no better state exists. */
  isOptimal?: boolean;
}

/** A piece reports its progress and best `score` while it runs, and its `result` at the end. */
export type SolveReport = { fraction: number; score?: number; result?: PieceResult };

/** What a thread keeps between its pieces of one job. */
interface ThreadState {
  model: Model;
  targetEnergy: number;
  portfolio: PortfolioEntry[];
  /** The state that crossover has built from all of this thread's reads. */
  offspring?: Int8Array;
}

/** What one piece does: `count` reads of one plan. */
interface PieceWork {
  entry: PortfolioEntry;
  count: number;
  sweeps: number;
}

const threadStateOf = memoize((job: SolveJob): ThreadState => {
  const model = unpack(job.model) as Model;
  const portfolio = job.plans.map((plan) => new PortfolioEntry(plan));
  return { model, targetEnergy: energyAtScore(model, job.readTarget), portfolio };
});

/**
 * Runs a driver to its end and reports progress. If the cutoff interrupts it, the result is the
 * best state that it saw.
 */
function* runDriver(
  entry: PortfolioEntry,
  { cutoff, ...search }: Search & { cutoff: number },
): Generator<SolveReport | undefined, SearchResult> {
  const { model, incumbent, sweeps } = search, shouldReport = every(0.1);
  const steps = withDeadline(cutoff, () => (entry.driver ??= driverOf(model, entry.plan))(search));
  let sweepsDone = 0, reported = Infinity;
  for (let step; (step = withDeadline(cutoff, () => steps?.next()));) {
    if (step.done) return step.value;
    sweepsDone = step.value;
    if (!shouldReport()) yield undefined;
    else if (incumbent.energy >= reported) yield { fraction: sweepsDone / sweeps };
    else {
      reported = incumbent.energy;
      yield { fraction: sweepsDone / sweeps, score: scoreOf(model, incumbent.spins) };
    }
  }
  return {
    states: incumbent.energy < Infinity ? [incumbent.spins] : [],
    sweeps: Math.floor(sweepsDone),
  };
}

/** Improves the best read by crossover with the other reads and the thread's earlier result. */
function recombineReads(thread: ThreadState, reads: ScoredState[], until: number): void {
  const model = thread.model as TermModel;
  const [best, ...others] = reads.toSorted((a, b) => a.score - b.score);
  const spins = best.spins.slice();
  if (thread.offspring) partitionCrossover(model, spins, thread.offspring);
  for (const other of others) {
    if (wallClock() < until) partitionCrossover(model, spins, other.spins);
  }
  thread.offspring = spins;
  const score = scoreOf(model, spins);
  // The read is credited only with a new best for the thread, not with one that it inherited.
  if (score < Math.min(best.score, ...thread.portfolio.map(({ score }) => score))) {
    Object.assign(best, { score, spins });
  }
}

/** The plan and the work of a piece. The pieces of each plan follow those of the one before. */
function workOf(quotas: Quota[], portfolio: PortfolioEntry[], index: number): PieceWork {
  let number = 0;
  while (index >= quotas[number].pieces) index -= quotas[number++].pieces;
  const entry = portfolio[number], { reads, sweeps } = quotas[number];
  const batchSize = batchSizeOf(entry.plan);
  return { entry, count: Math.min(batchSize, reads - index * batchSize), sweeps };
}

/** The plan whose turn it is in an open-ended search, with as many sweeps as suit the time left. */
function openEndedWork(job: SolveJob, portfolio: PortfolioEntry[], timeLeft: number): PieceWork {
  const entry = nextEntry(portfolio), count = batchSizeOf(entry.plan);
  if (job.solutions <= 1 && job.plans.every(({ method }) => ANYTIME_METHODS.includes(method))) {
    return { entry, count, sweeps: Infinity };
  }
  // Many solutions need many reads, so reads are kept short in the first half of the time.
  const readsWanted = timeLeft > job.time / 2 ? Math.max(1, job.solutions) : 1;
  const longestSeconds = longestShareOf(entry.plan) * job.time / Math.ceil(readsWanted / count);
  return { entry, count, sweeps: entry.sweepsWithin(Math.min(longestSeconds, 0.9 * timeLeft)) };
}

export function* runPiece(
  job: SolveJob,
  { index, control }: { index: number; control: JobControl },
): Generator<SolveReport | undefined, void> {
  const { initial, deadline, cutoff } = job, started = wallClock();
  const thread = threadStateOf(job), { model, targetEnergy } = thread;
  const { entry, count, sweeps } = job.quotas
    ? workOf(job.quotas, thread.portfolio, index)
    : openEndedWork(job, thread.portfolio, deadline - started);
  const { plan } = entry, isOpenEnded = !job.quotas, name = [job.seed, "read", index];
  const isOver = (): boolean => control.stopped || deadline < Infinity && wallClock() >= deadline;
  const timeUsed = (): number => isOpenEnded ? (wallClock() - started) / (deadline - started) : 0;

  const random = stream(name);
  const found: SearchResult = sweeps === 0 || model.size === 0
    ? {
      states: Array.from({ length: count }, () => initial?.spins ?? randomSpins(model, random)),
      sweeps,
    }
    : yield* runDriver(entry, {
      ...{ model, schedule: plan.schedule, sweeps, name, initial: initial?.spins, targetEnergy },
      ...{ reads: count, incumbent: new Incumbent(model.size), isOver, timeUsed, cutoff },
      ...job.solutions > 1 ? { solutions: job.solutions } : entry.reheating(),
    });
  const searchSeconds = wallClock() - started;

  const reads: ScoredState[] = [];
  const usesClusterDescent = job.usesClusterDescent && sweeps > 0 && plan.method !== "exact" &&
    suitsClusterDescent(model, job.time);
  for (const spins of found.states) {
    if (usesClusterDescent && !isOver()) descendByClusters(model, spins);
    const score = scoreOf(model, spins);
    // A read that found nothing better returns the initial state, unless many states are wanted.
    const keepsInitial = initial && initial.score <= score && job.solutions <= 1;
    reads.push(keepsInitial ? { ...initial } : { score, spins, count: 1 });
    if (wallClock() > cutoff) break;
  }
  const runsOnKernel = plan.annealer || plan.method === "k-opt";
  if (isOpenEnded && runsOnKernel && reads.length > 0 && !structureOf(model as TermModel).dense) {
    const until = Math.min(deadline, wallClock() + CROSSOVER_SHARE * searchSeconds);
    if (wallClock() < deadline) withDeadline(cutoff, () => recombineReads(thread, reads, until));
  }

  const scores = reads.map(({ score }) => score), score = Math.min(...scores);
  const best: ScoredState | undefined = reads[scores.indexOf(score)];
  entry.record({ sweeps: found.sweeps, seconds: wallClock() - started, best });
  const isProven = isOpenEnded && found.isOptimal && job.solutions <= 1;
  if (score <= job.searchTarget || isProven || isOver()) control.stop();
  if (!best) return;
  const states = bestDistinct(reads, job.solutions);
  const { isOptimal } = found;
  const stopped = isOpenEnded || reads.length < count || found.sweeps !== sweeps && !isOptimal;
  yield {
    fraction: 1,
    result: { scores, best, states, plan, sweeps: found.sweeps, stopped, isOptimal },
  };
}

export const SOLVE_TASK: Task<SolveJob, SolveReport> = { module: import.meta.url, work: runPiece };
