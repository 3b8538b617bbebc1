// The paper's experiment: start from random spins at fixed β, and watch the chain relax.
import * as is from "../../lib/base/options.ts";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { roundCouplings } from "../../lib/models/rounding.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { overlap } from "../../lib/stats/overlap.ts";
import type { Point } from "../../lib/study/tables.ts";
import {
  type Model,
  type Polynomial,
  quantum,
  robust,
  type SamplerName,
  type System,
} from "../../mod.ts";
import { stored } from "./common.ts";
import { instanceOf, type ModelSpec } from "./instances.ts";

/** Attempts (simulated ones for BKL and WTM), or seconds in the sampler. */
type Budget = { steps: number } | { seconds: number };

export interface Relaxation {
  model: ModelSpec;
  ensemble?: { transverseField: number; replicas?: number } | { gamma: number; replicas: number };
  beta: number;
  sampler: SamplerName;
  budget: Budget;
  /** Runs two chains on the instance, and measures their overlaps. */
  paired?: boolean;
  /** Uses the readable sampler, with the paper's own data structures. */
  plain?: boolean;
  /** Proposes from couplings rounded to multiples of this, with the rest as E_d. */
  rounding?: number;
}

/** How a run ends: on the clock, as the paper's do, or repeatably, after steps that take about as long. */
export interface Duration {
  seconds: number;
  until: string;
}

export const RELAXATION_RULES = { beta: is.nonNegative, until: is.oneOf(["steps", "clock"]) };

export const isTimed = ({ until }: Duration): boolean => until === "clock";

export function budgetOf(duration: Duration, stepsPerSecond: number): Budget {
  const { seconds } = duration;
  return isTimed(duration)
    ? { seconds }
    : { steps: Math.max(FEWEST_STEPS, Math.round(stepsPerSecond * seconds)) };
}

const SAMPLES_PER_BIN = 8;
const FEWEST_STEPS = 2 * SAMPLES_PER_BIN;
const SHORTEST_BIN_SECONDS = 1e-4;
const WARM_UP_SECONDS = 0.15;

function systemOf(model: Model, { ensemble, rounding }: Relaxation): System {
  if (rounding) return roundCouplings(model as Polynomial, rounding);
  if (!ensemble) return model;
  return "gamma" in ensemble ? robust(model, ensemble) : quantum(model, ensemble);
}

const warmed = new Set<string>();

/** V8 optimises a kernel only after it has run for a while. Let that happen on a spare chain. */
function warmUp(
  system: System,
  { model, ensemble, beta, sampler, plain, rounding, budget }: Relaxation,
): void {
  const kind = JSON.stringify([
    { ...model, size: 0 },
    Object.keys(ensemble ?? {}),
    !ensemble?.replicas,
    sampler,
    plain,
    !rounding,
  ]);
  if (warmed.has(kind)) return;
  const spare = new MarkovChain(system, { sampler, beta, plain, name: "warm-up" });
  // Runs that are over in a blink are there to try the machinery, not to be timed.
  const most = "steps" in budget
    ? { attempts: budget.steps, seconds: WARM_UP_SECONDS }
    : { attempts: Infinity, seconds: Math.min(WARM_UP_SECONDS, budget.seconds) };
  while (spare.seconds < most.seconds && spare.attempts < most.attempts) spare.advanceSlice(10_000);
  warmed.add(kind);
}

/** The ends of the bins, in the budget's unit. Each bin is the second half of all before its end. */
function binEnds(budget: Budget, spins: number): number[] {
  const [total, shortest] = "steps" in budget
    ? [budget.steps, spins]
    : [budget.seconds, SHORTEST_BIN_SECONDS];
  const count = 1 + Math.max(1, Math.floor(Math.log2(total / shortest)));
  return Array.from({ length: count }, (_, bin) => total / 2 ** (count - 1 - bin));
}

function advanceTo(chain: MarkovChain, mark: number, budget: Budget): void {
  if ("steps" in budget) return chain.advance(Math.round(mark) - chain.attempts);
  // Aim at the mark with the speed so far, but never more than double the run in one go.
  const left = (): number => {
    const share = Math.min(1, (mark - chain.seconds) / chain.seconds);
    return Math.min(Math.ceil(share * Math.max(64, chain.attempts)), 2 ** 52 - chain.attempts);
  };
  // A pause may have carried the clock past the mark, and a bin must not be empty.
  do chain.advanceSlice(Math.max(1, left())); while (left() > 0);
}

function meanSquaredOverlap(pairs: Int8Array[][]): number {
  return mean(pairs.map(([a, b]) => overlap(a, b) ** 2));
}

function overlapsOf(states: Int8Array[][]): Record<string, number> {
  return {
    selfOverlap: meanSquaredOverlap(
      states.flatMap((own) => own.flatMap((a, k) => own.slice(0, k).map((b) => [a, b]))),
    ),
    crossOverlap: meanSquaredOverlap(states[0].map((a, k) => [a, states[1][k]])),
  };
}

/** `seed` names the chains' streams: a number, or a list of what tells the run from others. */
export function relax(
  run: Relaxation,
  { seed, instanceSeed }: { seed: number | unknown[]; instanceSeed: number },
): Point[] {
  const { beta, sampler, plain, budget, paired } = run;
  const model = instanceOf(run.model, instanceSeed), system = systemOf(model, run);
  warmUp(system, run);
  const chains = (paired ? [0, 1] : [0]).map((copy) =>
    new MarkovChain(system, { sampler, beta, plain, name: [seed, copy].flat() })
  );
  const average = (key: "attempts" | "moves" | "seconds"): number =>
    mean(chains.map((chain) => chain[key]));

  return binEnds(budget, chains[0].spins.length).map((end, bin, ends) => {
    const start = ends[bin - 1] ?? 0,
      before = { attempts: average("attempts"), moves: average("moves") };
    const energies: number[] = [];
    const states: Int8Array[][] = chains.map(() => []);
    for (const [copy, chain] of chains.entries()) {
      for (let sample = 1; sample <= SAMPLES_PER_BIN; sample++) {
        advanceTo(chain, start + (end - start) * (sample - 0.5) / SAMPLES_PER_BIN, budget);
        energies.push(chain.energy / model.size);
        if (paired) states[copy].push(chain.spins.slice());
      }
      advanceTo(chain, end, budget);
    }
    return stored({
      step: Math.round(average("attempts")),
      energy: mean(energies),
      acceptance: (average("moves") - before.moves) / (average("attempts") - before.attempts) || 0,
      ...paired && overlapsOf(states),
      seconds: average("seconds"),
    });
  });
}
