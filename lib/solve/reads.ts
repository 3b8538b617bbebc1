// One piece of a search, on any thread: a read, or a batch of them.
import { before, wallClock } from "../base/deadline.ts";
import { memoize } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import { type Board, every, type Task } from "../base/task.ts";
import type { Model } from "../models/model.ts";
import type { TermModel } from "../models/polynomial.ts";
import { randomSpins } from "../models/state.ts";
import { structureOf } from "../models/structure.ts";
import { type Packed, unpack } from "../systems/transfer.ts";
import { descendByClusters } from "./cluster_descent.ts";
import { driverOf, UNSCHEDULED } from "./drivers.ts";
import { merge } from "./merge.ts";
import { energyAtScore, scoreOf } from "./objective.ts";
import { hasTimeToSpare, isSmallAndUneven, longestShareOf, type Plan, widthOf } from "./plans.ts";
import { type Found, Lowest, type Search } from "./search.ts";
import { bestDistinct, type Counted } from "./solutions.ts";
import type { Limits } from "./standby.ts";
import { nextTrack, Track } from "./track.ts";

/** Merging takes at most this share of the time that its reads took. */
const MERGING_SHARE = 0.25;

export interface SolveJob extends Limits {
  model: Packed;
  /** Several plans share the time. */
  plans: Plan[];
  /** Left out if the reads are to be fitted to the time. */
  sweeps?: number;
  /** Whether a read may end in more work than its sweeps, as the caller did not count them. */
  polishes: boolean;
  reads: number;
  /** How many distinct states to keep. */
  solutions: number;
  time: number;
  /** The score that ends a read, and the one that ends the whole search. */
  enough: number;
  target: number;
  initial?: Counted;
  seed: number;
}

export interface PieceResult {
  /** One per read. */
  scores: number[];
  best: Counted;
  /** The best distinct states, if any were asked for. */
  states: Counted[];
  plan: Plan;
  sweeps: number;
  /** Whether it ended short of what was asked. */
  stopped: boolean;
}

/** `score` is the best of a piece under way. */
export type SolveReport = { fraction: number; score?: number; result?: PieceResult };

/** What a thread keeps between its pieces of one job. */
interface Thread {
  model: Model;
  enough: number;
  tracks: Track[];
  /** What merging has made of all its reads. */
  merged?: Int8Array;
}

const threadOf = memoize((job: SolveJob): Thread => {
  const model = unpack(job.model) as Model;
  const tracks = job.plans.map((plan) => new Track(plan));
  return { model, enough: energyAtScore(model, job.enough), tracks };
});

/** Runs a driver to its end, or to the cutoff, which leaves only the lowest state that it saw. */
function* drive(
  track: Track,
  { cutoff, ...search }: Search & { cutoff: number },
): Generator<SolveReport | undefined, Found> {
  const { model, lowest, sweeps } = search, shouldReport = every(0.1);
  const steps = before(cutoff, () => (track.driver ??= driverOf(model, track.plan))(search));
  let made = 0, reported = Infinity;
  for (let step; (step = before(cutoff, () => steps?.next()));) {
    if (step.done) return step.value;
    made = step.value;
    if (!shouldReport()) yield undefined;
    else if (lowest.energy >= reported) yield { fraction: made / sweeps };
    else {
      reported = lowest.energy;
      yield { fraction: made / sweeps, score: scoreOf(model, lowest.spins) };
    }
  }
  return { states: lowest.energy < Infinity ? [lowest.spins] : [], sweeps: Math.floor(made) };
}

/** Lets the best read take what is better in the others, and in the thread's earlier ones. */
function mergeReads(thread: Thread, reads: Counted[], until: number): void {
  const model = thread.model as TermModel;
  const [best, ...others] = reads.toSorted((a, b) => a.score - b.score);
  const spins = best.spins.slice();
  if (thread.merged) merge(model, spins, thread.merged);
  for (const other of others) if (wallClock() < until) merge(model, spins, other.spins);
  thread.merged = spins;
  const score = scoreOf(model, spins);
  // Merely to inherit the thread's best is no find of this read's.
  if (score < Math.min(best.score, ...thread.tracks.map(({ score }) => score))) {
    Object.assign(best, { score, spins });
  }
}

export function* runPiece(
  job: SolveJob,
  { index, board }: { index: number; board: Board },
): Generator<SolveReport | undefined, void> {
  const { initial, deadline, cutoff } = job, started = wallClock();
  const thread = threadOf(job), { model, enough } = thread;
  const track = nextTrack(thread.tracks), { plan } = track, width = widthOf(plan);
  const isOpenEnded = job.sweeps === undefined, name = [job.seed, "read", index];
  const count = isOpenEnded ? width : Math.min(width, job.reads - index * width);
  // Many solutions need many reads, so for half of the time they are kept short.
  const wanted = deadline - started > job.time / 2 ? Math.max(1, job.solutions) : 1;
  const longest = longestShareOf(plan) * job.time / Math.ceil(wanted / width);
  const isEndless = job.solutions <= 1 && job.plans.every(({ method }) => method in UNSCHEDULED);
  const sweeps = job.sweeps ??
    (isEndless ? Infinity : track.sweepsWithin(Math.min(longest, 0.9 * (deadline - started))));
  const isOver = (): boolean => board.stopped || deadline < Infinity && wallClock() >= deadline;
  const timeUsed = (): number => isOpenEnded ? (wallClock() - started) / (deadline - started) : 0;

  const random = stream(name);
  const found: Found = sweeps === 0 || model.size === 0
    ? {
      states: Array.from({ length: count }, () => initial?.spins ?? randomSpins(model, random)),
      sweeps,
    }
    : yield* drive(track, {
      ...{ model, schedule: plan.schedule, sweeps, name, initial: initial?.spins, enough },
      ...{ reads: count, lowest: new Lowest(model.size), isOver, timeUsed, cutoff },
      ...job.solutions <= 1 && track.reheating(),
    });
  const searched = wallClock() - started;

  const reads: Counted[] = [];
  const polishes = job.polishes && sweeps > 0 && isSmallAndUneven(model) &&
    structureOf(model).order === 2 && hasTimeToSpare(model, job.time);
  for (const spins of found.states) {
    if (polishes && !isOver()) descendByClusters(model, spins);
    const score = scoreOf(model, spins);
    // A read never ends worse than it began, unless other states are what is wanted.
    const returns = initial && initial.score <= score && job.solutions <= 1;
    reads.push(returns ? { ...initial } : { score, spins, count: 1 });
    if (wallClock() > cutoff) break;
  }
  if (isOpenEnded && width > 1 && reads.length > 0 && !structureOf(model as TermModel).dense) {
    const until = Math.min(deadline, wallClock() + MERGING_SHARE * searched);
    if (wallClock() < deadline) before(cutoff, () => mergeReads(thread, reads, until));
  }

  const scores = reads.map(({ score }) => score), score = Math.min(...scores);
  const best: Counted | undefined = reads[scores.indexOf(score)];
  track.record({ sweeps: found.sweeps, seconds: wallClock() - started, best });
  const isProven = isOpenEnded && found.isSolved && job.solutions <= 1;
  if (score <= job.target || isProven || isOver()) board.stop();
  if (!best) return;
  const states = bestDistinct(reads, job.solutions);
  const stopped = reads.length < count || found.sweeps !== job.sweeps && !found.isSolved;
  yield { fraction: 1, result: { scores, best, states, plan, sweeps: found.sweeps, stopped } };
}

export const SOLVE_TASK: Task<SolveJob, SolveReport> = { module: import.meta.url, work: runPiece };
