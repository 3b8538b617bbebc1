// The paper's experiment (section 5): start from random spins at fixed β, and record the relaxation
// against time.
import { displayAs, rowsTable } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { type Random, stream } from "../base/random.ts";
import { chainText } from "../models/conditions.ts";
import { mean } from "../stats/autocorrelation.ts";
import { overlap } from "../stats/overlap.ts";
import { requireSystem, type System } from "../systems/system.ts";
import { CHAIN_RULES, type ChainOptions, setupOf } from "./chain.ts";
import { MarkovChain } from "./markov_chain.ts";
import { type Observables, observe, OWN_OBSERVABLES } from "./observables.ts";
import { warmUp } from "./warm_up.ts";

/** Options of {@linkcode relax}. Give either `steps` or `seconds`. */
export interface RelaxOptions extends ChainOptions {
  /** The attempts to make, or for BKL and WTM to simulate. With a seed, the run is repeatable. */
  steps?: number;
  /** The time to spend in the sampler. */
  seconds?: number;
  /** More quantities to record, by name. A binary variable is −1 here where it is 0. */
  observables?: Observables;
  /** Runs the readable sampler, which has the paper's data structures, in place of the kernel. */
  readable?: boolean;
  /**
   * Runs two chains, of which a row holds the mean, and adds ⟨q²⟩ within a chain as `selfOverlap`
   * and between the two as `crossOverlap`. As in the paper, these cover the last doubling of the
   * run.
   */
  overlaps?: boolean;
}

/** A row of {@linkcode relax}. Its values are means since the row before. */
export interface RelaxRow {
  /** The attempts so far. */
  step: number;
  /** The time in the sampler so far. */
  seconds: number;
  /** The total: the energy, the quantum estimator, or the mean over replicas. */
  energy: number;
  /** Accepted moves per attempt. */
  acceptance: number;
  /** The overlaps, and each observable. */
  [name: string]: number;
}

type Unit = "attempts" | "seconds";

const ROWS_PER_DOUBLING = 4;
/**
 * The first row ends after about one sweep, or sooner if the run would otherwise span fewer
 * doublings than this.
 */
const FEWEST_DOUBLINGS = 6;
/**
 * In a shorter row, integer steps could not be evenly spaced, and the time measured would be mostly
 * the timer's own overhead.
 */
const SHORTEST_ROW = { attempts: 16, seconds: 1e-5 };
const TYPICAL_SWEEP_SECONDS = 1e-4;
const FEWEST_READINGS = 4, MOST_READINGS = 1024;
/**
 * BKL and WTM simulate any number of attempts at no cost once a chain is frozen. The run stops
 * here, while a double still counts them exactly.
 */
const MOST_ATTEMPTS = 2 ** 52;
const COLUMNS = ["step", "seconds", "energy", "acceptance", "selfOverlap", "crossOverlap"];

/** Where the rows end, evenly spaced in the logarithm. */
function rowEnds(length: number, { unit, spins }: { unit: Unit; spins: number }): number[] {
  const sweep = unit === "attempts" ? spins : TYPICAL_SWEEP_SECONDS;
  const first = Math.max(SHORTEST_ROW[unit], Math.min(sweep, length / 2 ** FEWEST_DOUBLINGS));
  const last = Math.max(0, Math.floor(ROWS_PER_DOUBLING * Math.log2(length / first)));
  return Array.from({ length: last + 1 }, (_, row) => {
    const end = length / 2 ** ((last - row) / ROWS_PER_DOUBLING);
    return unit === "attempts" ? Math.round(end) : end;
  });
}

function advanceTo(chain: MarkovChain, mark: number, unit: Unit): void {
  if (unit === "attempts") return chain.advance(Math.ceil(mark) - chain.attempts);
  // Estimate the attempts left from the speed so far, but at most double the run in one call.
  while (chain.seconds < mark && chain.attempts < MOST_ATTEMPTS) {
    const share = Math.min(1, (mark - chain.seconds) / chain.seconds);
    const attempts = Math.ceil(share * Math.max(16, chain.attempts));
    chain.advanceSlice(Math.min(attempts, MOST_ATTEMPTS - chain.attempts));
  }
}

/** Follows one chain, row by row. */
class Recorder {
  /** A state from the middle of each row in the last doubling, if overlaps are wanted. */
  readonly states: Int8Array[] = [];
  #readings = FEWEST_READINGS;

  constructor(
    readonly chain: MarkovChain,
    readonly options: { unit: Unit; random: Random; observables: Observables; overlaps?: boolean },
  ) {}

  rowUntil(end: number): RelaxRow {
    const { chain, states } = this, { unit, random, observables, overlaps } = this.options;
    const { attempts, moves, [unit]: start } = chain, count = this.#readings;
    const own = Object.entries(observables);
    // A pause of the process may have taken the time past the row's end, and a row must not be
    // empty.
    chain.advance(1);
    const readings = Array.from({ length: count }, (_, reading) => {
      // The times are jittered. A chain that accepts every flip alternates in parity, so even
      // intervals would see only half of its states.
      advanceTo(chain, start + (end - start) * (reading + random.uniform()) / count, unit);
      if (overlaps && reading === count >> 1) states.push(chain.spins.slice());
      return [chain.energy, ...own.map((named) => observe("relax", named, chain.spins.slice()))];
    });
    advanceTo(chain, end, unit);
    if (states.length > ROWS_PER_DOUBLING) states.shift();
    // A reading costs about as much as a sweep, so the next row takes one per four flips of each
    // spin.
    const worthwhile = Math.floor((chain.moves - moves) / (4 * chain.spins.length + 32));
    this.#readings = Math.min(MOST_READINGS, Math.max(FEWEST_READINGS, worthwhile));
    const meanOf = (column: number): number => mean(readings.map((values) => values[column]));
    return {
      step: chain.attempts,
      seconds: chain.seconds,
      energy: meanOf(0),
      acceptance: (chain.moves - moves) / (chain.attempts - attempts),
      ...Object.fromEntries(own.map(([name], index) => [name, meanOf(index + 1)])),
    };
  }
}

/** The mean row of two chains, with the overlaps within and between them. */
function pairedRow(pair: Recorder[], end: number): RelaxRow {
  const [one, other] = pair.map((recorder) => recorder.rowUntil(end));
  const means = Object.keys(one).map((name) => [name, (one[name] + other[name]) / 2]);
  const { count } = pair[0].chain.kind.values;
  const squared = (a: Int8Array, b: Int8Array): number => overlap(a, b, count) ** 2;
  // The first row has one state, which is compared with the one that the row ends in.
  const within = pair.flatMap(({ states, chain }) =>
    (states.length > 1 ? states : [...states, chain.spins])
      .flatMap((a, k, all) => all.slice(0, k).map((b) => squared(a, b)))
  );
  return {
    ...Object.fromEntries(means),
    step: Math.ceil((one.step + other.step) / 2),
    selfOverlap: mean(within),
    crossOverlap: mean(pair[0].states.map((a, k) => squared(a, pair[1].states[k]))),
  };
}

/**
 * Runs a chain from random spins, or from `initial`, and records how it relaxes. There are four
 * rows to each doubling of the run. The sampler is warmed up first, and the time spent on
 * measurements is not counted.
 *
 * @example
 * ```ts
 * import { regularGraph, relax } from "@rrr/monte-carlo";
 *
 * const model = regularGraph({ size: 1000, degree: 3 });
 * for (const { seconds, energy } of relax(model, { beta: 2, sampler: "rrr", steps: 1e5 })) {
 *   console.log(seconds, energy / model.size);
 * }
 * ```
 */
export function relax(system: System, options: RelaxOptions): RelaxRow[] {
  const { steps, seconds, observables, readable, overlaps, ...given } = is.parseOptions(
    "relax",
    options,
    {
      ...CHAIN_RULES,
      steps: is.optional(is.integer(1, MOST_ATTEMPTS)),
      seconds: is.optional(is.positive),
      observables: is.optional(OWN_OBSERVABLES, {}),
      readable: is.optional(is.flag),
      overlaps: is.optional(is.flag),
    },
  );
  if ((steps === undefined) === (seconds === undefined)) {
    const got = steps === undefined ? "neither" : "both";
    throw new InputError(`Cannot relax as it needs either steps or seconds: got ${got}`);
  }
  const taken = Object.keys(observables).find((name) => COLUMNS.includes(name));
  if (taken) {
    throw new InputError(`Cannot relax as the observable ${quote(taken)} has the name of a column`);
  }
  const unit = steps === undefined ? "seconds" : "attempts", length = steps ?? seconds!;
  const kind = requireSystem("relax", system, given.beta);
  const setup = { ...setupOf("relax", kind, given), readable };
  warmUp(kind, setup, (spare) => spare[unit] >= length);
  const recorders = (overlaps ? [setup.name, [setup.name, "second"]] : [setup.name]).map((name) =>
    new Recorder(new MarkovChain(kind, { ...setup, name }), {
      random: stream(name, "readings"),
      ...{ unit, observables, overlaps },
    })
  );
  const rows = rowEnds(length, { unit, spins: recorders[0].chain.spins.length })
    .map((end) => overlaps ? pairedRow(recorders, end) : recorders[0].rowUntil(end));
  return displayAs(
    rows,
    () => rowsTable(`${chainText(setup.sampler, setup.split)} at β = ${setup.beta}`, rows),
  );
}
