import { stream, streamKey, uniformAt } from "../../base/random.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import { variance } from "../../stats/autocorrelation.ts";
import { kindOf, type System } from "../../systems/system.ts";
import { type ChainRecord, MarkovChain } from "../../chains/markov_chain.ts";

/** Neighbouring rungs differ by this many standard deviations of βE; then about 40% of swaps pass. */
const SPACING = 1.2;
const MOST_RUNGS = 96;
const PILOT_SAMPLES = 48;
/** A running energy drifts by this share. Steps fitted to that would never reach a huge β. */
const ROUNDING = 1e-12;

/**
 * Attempts between swaps: a sweep, but enough that a tiny model is not all bookkeeping.
 * A hot chain accepts every flip, and would keep its parity, so half of its rounds have one more.
 */
function roundOf(system: System): number {
  const sweep = Math.max(1, kindOf(system).spinCount);
  return Math.max(sweep, Math.min(8 * sweep, 512));
}

/**
 * Finds rungs from `hot` to `cold` by cooling a pilot chain and measuring how its energy fluctuates.
 * If too many are needed the hottest are left out. It yields between rungs, so it can be stopped.
 */
export function* findLadder(
  system: System,
  { hot, cold, name }: { hot: number; cold: number; name: unknown },
): Generator<undefined, number[]> {
  const pilot = new MarkovChain(system, {
    sampler: "metropolis",
    beta: hot,
    name: [name, "ladder"],
  });
  const betas = [hot], round = roundOf(system), random = stream(name, "rounds");
  for (let beta = hot; beta < cold; betas.push(beta)) {
    pilot.tune({ beta });
    const energies: number[] = [];
    for (let sample = 0; sample < 2 * PILOT_SAMPLES; sample++) {
      pilot.advance(round + random.below(2));
      energies.push(pilot.energy);
      yield;
    }
    const settled = energies.slice(PILOT_SAMPLES),
      rounding = ROUNDING * Math.abs(settled[0] - pilot.kind.offset);
    const isFrozen = Math.max(...settled) - Math.min(...settled) <= rounding;
    const step = isFrozen ? Infinity : SPACING / Math.sqrt(variance(settled));
    // A frozen pilot shows no fluctuation, but other valleys may still matter: at most double β.
    beta = Math.min(cold, beta + Math.min(step, beta || Infinity));
  }
  return betas.slice(-MOST_RUNGS);
}

/** How states have travelled. */
export interface Traffic {
  /** Between each rung and the next. */
  tries: number[];
  swaps: number[];
  /** From the hottest rung to the coldest, and back. */
  roundTrips: number;
}

/** Which end of the ladder a state was at last. It counts as cold only if it came from the hot end. */
type End = "hot" | "cold" | null;

export interface TemperingRecord {
  /** Neither is in a version 1 checkpoint. */
  traffic?: Traffic;
  ends?: End[];
  /** Which chain is on each rung. */
  order: number[];
  attempts: number;
  moves: number;
  seconds: number;
  chains: ChainRecord[];
}

export interface TemperingSetup {
  /** From hot to cold. */
  betas: readonly number[];
  sampler: SamplerName;
  name: unknown;
  initial?: Int8Array;
}

/** Parallel tempering. Seen from outside it is one chain: the one on the coldest rung. */
export class Tempering {
  /** Attempts and moves are those of the coldest rung, and seconds those of all. */
  attempts = 0;
  moves = 0;
  seconds = 0;
  readonly chains: readonly MarkovChain[];
  readonly #setup: TemperingSetup;
  readonly #round: number;
  readonly #swapKey: Uint32Array;
  readonly #roundKey: Uint32Array;
  #order: number[];
  #traffic: Traffic;
  #ends: End[];

  constructor(system: System, setup: TemperingSetup) {
    const { betas, sampler, name, initial } = setup;
    this.chains = betas.map((beta, rung) =>
      new MarkovChain(system, { sampler, beta, name: [name, rung], initial })
    );
    this.#setup = setup;
    this.#swapKey = streamKey(name, "swap");
    this.#round = roundOf(system);
    this.#order = betas.map((_, rung) => rung);
    this.#roundKey = streamKey(name, "rounds");
    this.#ends = betas.map(() => null);
    const none = betas.slice(1).map(() => 0);
    this.#traffic = { tries: none, swaps: none.slice(), roundTrips: 0 };
  }

  get traffic(): Traffic {
    return structuredClone(this.#traffic);
  }

  get coldest(): MarkovChain {
    return this.chains[this.#order[this.#order.length - 1]];
  }

  advanceSlice(attempts: number): number {
    const { coldest } = this;
    const { moves } = coldest;
    const started = performance.now();
    const made = coldest.advanceSlice(
      Math.min(attempts, this.#round - this.attempts % this.#round),
    );
    this.moves += coldest.moves - moves;
    this.attempts += made;
    if (this.attempts % this.#round === 0) {
      const round = this.attempts / this.#round;
      const extra = Number(uniformAt(this.#roundKey, round) < 0.5);
      for (const chain of this.chains) if (chain !== coldest) chain.advance(this.#round + extra);
      this.#swap(round);
      this.#countTrips();
    }
    this.seconds += (performance.now() - started) / 1000;
    return made;
  }

  /** Even and odd pairs take turns, so that a state which starts to travel keeps its direction. */
  #swap(round: number): void {
    const { betas } = this.#setup, order = this.#order;
    for (let rung = round % 2; rung + 1 < order.length; rung += 2) {
      const hotter = this.chains[order[rung]], colder = this.chains[order[rung + 1]];
      const action = (betas[rung + 1] - betas[rung]) * (hotter.energy - colder.energy);
      this.#traffic.tries[rung]++;
      if (uniformAt(this.#swapKey, round * MOST_RUNGS + rung) >= Math.exp(-action)) continue;
      this.#traffic.swaps[rung]++;
      [order[rung], order[rung + 1]] = [order[rung + 1], order[rung]];
      hotter.tune({ beta: betas[rung + 1] });
      colder.tune({ beta: betas[rung] });
    }
  }

  #countTrips(): void {
    const ends = this.#ends, hottest = this.#order[0], coldest = this.#order.at(-1)!;
    if (hottest === coldest) return;
    if (ends[hottest] === "cold") this.#traffic.roundTrips++;
    ends[hottest] = "hot";
    if (ends[coldest] === "hot") ends[coldest] = "cold";
  }

  record(): TemperingRecord {
    const { attempts, moves, seconds, traffic } = this;
    const chains = this.chains.map((chain) => chain.record());
    return {
      order: this.#order.slice(),
      attempts,
      moves,
      seconds,
      chains,
      traffic,
      ends: this.#ends.slice(),
    };
  }

  restore({ order, chains, attempts, moves, seconds, traffic, ends }: TemperingRecord): void {
    this.#traffic = structuredClone(traffic) ?? this.#traffic;
    this.#ends = ends?.slice() ?? this.#ends;
    this.#order = order.slice();
    chains.forEach((record, index) => this.chains[index].restore(record));
    Object.assign(this, { attempts, moves, seconds });
  }
}
