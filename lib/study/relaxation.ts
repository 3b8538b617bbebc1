// The paper's experiment: start from random spins at fixed β, and watch the chain relax.
import type { Board } from "../base/task.ts";
import { MarkovChain } from "../chains/markov_chain.ts";
import { overlap } from "../chains/observables.ts";
import { quantum, robust } from "../models/ensembles.ts";
import type { Polynomial } from "../models/polynomial.ts";
import { roundCouplings } from "../models/rounding.ts";
import { spinCount, type System } from "../models/system.ts";
import type { SamplerName } from "../samplers/engine.ts";
import { mean } from "../stats/autocorrelation.ts";
import { instanceOf, type ModelSpec } from "./instances.ts";
import { type Point, type Profile, range, type Run, type Study } from "./study.ts";

export interface Relaxation {
  model: ModelSpec;
  ensemble?: { replicas: number } & ({ transverseField: number } | { gamma: number });
  beta: number;
  sampler: SamplerName;
  /** Attempts (simulated ones for BKL and WTM), or seconds in the sampler. */
  budget: { steps: number } | { seconds: number };
  /** Runs two chains on the instance, and measures their overlaps. */
  paired?: boolean;
  /** Uses the readable sampler, with the paper's own data structures. */
  plain?: boolean;
  /** Proposes from couplings rounded to multiples of this, with the rest as E_d. */
  rounding?: number;
}

const SAMPLES_PER_BIN = 8;
const SHORTEST_BIN_SECONDS = 1e-4;
const WARM_UP_SECONDS = 0.15;

function systemOf({ model: spec, ensemble, rounding }: Relaxation, seed: number): System {
  const model = instanceOf(spec, seed);
  if (rounding) return roundCouplings(model as Polynomial, rounding);
  if (!ensemble) return model;
  return "gamma" in ensemble ? robust(model, ensemble) : quantum(model, ensemble);
}

const warmed = new Set<string>();

/** V8 optimises a kernel only after it has run for a while. Let that happen on a spare chain. */
function* warmUp(
  system: System,
  { model, ensemble, beta, sampler, plain }: Relaxation,
): Generator<undefined> {
  const kind = JSON.stringify([
    { ...model, instance: 0, size: 0 },
    Object.keys(ensemble ?? {}),
    sampler,
    plain,
  ]);
  if (warmed.has(kind)) return;
  const spare = new MarkovChain(system, { sampler, beta, plain, name: "warm-up" });
  for (const end = performance.now() + 1000 * WARM_UP_SECONDS; performance.now() < end; yield) {
    spare.advanceSlice(10_000);
  }
  warmed.add(kind);
}

/** The ends of the bins, in the budget's unit. Each bin is the second half of all before its end. */
function binEnds(budget: Relaxation["budget"], spins: number): number[] {
  const [total, shortest] = "steps" in budget
    ? [budget.steps, spins]
    : [budget.seconds, SHORTEST_BIN_SECONDS];
  const count = 1 + Math.max(1, Math.floor(Math.log2(total / shortest)));
  return range(count).map((bin) => total / 2 ** (count - 1 - bin));
}

function meanSquaredOverlap(pairs: [Int8Array, Int8Array][]): number {
  return mean(pairs.map(([a, b]) => overlap(a, b) ** 2));
}

export function* relax(
  run: Relaxation,
  { seed, board }: { seed: number; board: Board },
): Generator<undefined, Point[]> {
  const { budget, paired, ...identity } = run, { beta, sampler, plain } = run;
  const system = systemOf(run, seed);
  const sites = instanceOf(run.model, seed).size;
  yield* warmUp(system, run);
  const chains = range(paired ? 2 : 1).map((copy) =>
    new MarkovChain(system, { sampler, beta, plain, name: [seed, identity, copy] })
  );
  function* advanceTo(chain: MarkovChain, mark: number): Generator<undefined> {
    const left = (): number => {
      if ("steps" in budget) return Math.round(mark) - chain.attempts;
      // Aim at the mark with the speed so far, but never more than double the run in one go.
      const share = Math.min(1, (mark - chain.seconds) / chain.seconds);
      return Math.min(Math.ceil(share * Math.max(64, chain.attempts)), 2 ** 52 - chain.attempts);
    };
    for (; left() > 0 && !board.stopped; yield) chain.advanceSlice(left());
  }
  const average = (key: "attempts" | "moves" | "seconds"): number =>
    mean(chains.map((chain) => chain[key]));

  const points: Point[] = [];
  let start = 0;
  for (const end of binEnds(budget, spinCount(system))) {
    const before = { attempts: average("attempts"), moves: average("moves") };
    const energies: number[] = [];
    const states: Int8Array[][] = chains.map(() => []);
    for (const [copy, chain] of chains.entries()) {
      for (let sample = 1; sample <= SAMPLES_PER_BIN; sample++) {
        yield* advanceTo(chain, start + (end - start) * (sample - 0.5) / SAMPLES_PER_BIN);
        energies.push(chain.energy / sites);
        if (paired) states[copy].push(chain.spins.slice());
      }
      yield* advanceTo(chain, end);
    }
    const overlaps = (): Record<string, number> => ({
      selfOverlap: meanSquaredOverlap(
        states.flatMap((own) =>
          own.flatMap((a, k) => own.slice(0, k).map((b): [Int8Array, Int8Array] => [a, b]))
        ),
      ),
      crossOverlap: meanSquaredOverlap(states[0].map((a, k) => [a, states[1][k]])),
    });
    points.push({
      step: Math.round(average("attempts")),
      energy: mean(energies),
      acceptance: (average("moves") - before.moves) / (average("attempts") - before.attempts) || 0,
      ...paired ? overlaps() : {},
      seconds: average("seconds"),
    });
    start = end;
  }
  return points;
}

export const RELAXATION: Study<Relaxation>["method"] = { module: import.meta.url, measure: relax };

/** How long a run lasts. */
export interface Duration {
  /** The attempts that take about a second. */
  stepsPerSecond: number;
  /** Per chain. Only the paper profile reads the clock; the others turn this into steps. */
  seconds: number;
  profile: Profile;
}

export function relaxation(
  labels: Run["labels"],
  { stepsPerSecond, seconds, profile, ...parameters }: Omit<Relaxation, "budget"> & Duration,
): Run<Relaxation> {
  const budget = profile === "paper"
    ? { seconds }
    : { steps: Math.round(stepsPerSecond * seconds) };
  const cost = seconds * (parameters.paired ? 2 : 1);
  return { labels, parameters: { ...parameters, budget }, cost, timed: profile === "paper" };
}
