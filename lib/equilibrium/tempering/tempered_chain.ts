// Parallel tempering for `sample` and `solve`, with a chain at each temperature. A scan's replicas
// (replicas.ts) hold the model only once, and so can be many. But they rebuild a sampler's cached
// fields in every round, which on a cold dense model costs far more than the sweep.
import { streamKey, uniformAt } from "../../base/random.ts";
import { type ChainRecord, MarkovChain } from "../../chains/markov_chain.ts";
import type { SamplerName } from "../../samplers/engine.ts";
import type { Kind } from "../../systems/kind.ts";
import { fillLadder } from "./ladder.ts";
import { Pilot, type Stoppable } from "./pilot.ts";
import { type Exchangeable, noTraffic, swapNeighbors, type Traffic } from "./swaps.ts";

/** Each chain has its own copy of the model. */
const MOST_CHAINS = 96;
const ONE_STATE = { instances: 1, copies: 1 };

/** A ladder from `hot` to `cold`. If it would need too many chains, the hottest are left out. */
export function* ladderBetween(
  kind: Kind,
  { hot, cold, name }: { hot: number; cold: number; name: unknown },
): Stoppable<number[]> {
  const pilot = new Pilot(kind, { sampler: "metropolis", name: [name, "ladder"] });
  const ladder = yield* fillLadder(pilot, hot < cold ? [hot, cold] : [hot], 2 ** 16);
  // Only the coldest chain is measured, and a near neighbour brings it more fresh states.
  if (ladder.length > 2) ladder.splice(-1, 0, (ladder.at(-2)! + cold) / 2);
  return ladder.slice(-MOST_CHAINS);
}

export interface TemperedRecord {
  traffic: Traffic;
  /** Which chain is at each temperature. */
  order: number[];
  attempts: number;
  moves: number;
  seconds: number;
  chains: ChainRecord[];
}

export interface TemperedSetup {
  /** β, from hot to cold. */
  ladder: readonly number[];
  sampler: SamplerName;
  name: unknown;
  initial?: Int8Array;
}

/** Seen from outside, it is one chain: whichever is at the coldest temperature. */
export class TemperedChain implements Exchangeable {
  /** Attempts and moves are those at the coldest temperature, and seconds those of all. */
  attempts = 0;
  moves = 0;
  seconds = 0;
  readonly chains: readonly MarkovChain[];
  readonly #ladder: readonly number[];
  /**
   * The attempts between swaps: a sweep, or more in a tiny model, which would otherwise be all
   * bookkeeping.
   */
  readonly #attemptsPerRound: number;
  readonly #swapKey: Uint32Array;
  readonly #roundKey: Uint32Array;
  readonly #energies: Float64Array;
  #order: number[];
  #traffic: Traffic;

  constructor(kind: Kind, { ladder, sampler, name, initial }: TemperedSetup) {
    const sweep = Math.max(1, kind.spinCount);
    this.chains = ladder.map((beta, t) =>
      new MarkovChain(kind, { sampler, beta, name: [name, t], initial })
    );
    this.#ladder = ladder;
    this.#attemptsPerRound = Math.max(sweep, Math.min(8 * sweep, 512));
    this.#swapKey = streamKey(name, "swap");
    this.#roundKey = streamKey(name, "rounds");
    this.#energies = new Float64Array(ladder.length);
    this.#order = [...ladder.keys()];
    this.#traffic = noTraffic({ ladder, mixesUpTo: 0 }, ONE_STATE);
  }

  get traffic(): Traffic {
    return structuredClone(this.#traffic);
  }

  get coldest(): MarkovChain {
    return this.chains[this.#order[this.#order.length - 1]];
  }

  /** Advances the coldest chain. At the end of a round the others catch up, and swaps are tried. */
  advanceSlice(attempts: number): number {
    const { coldest } = this, { moves } = coldest, started = performance.now();
    const made = coldest.advanceSlice(
      Math.min(attempts, this.#attemptsPerRound - this.attempts % this.#attemptsPerRound),
    );
    this.moves += coldest.moves - moves;
    this.attempts += made;
    if (this.attempts % this.#attemptsPerRound === 0) {
      this.#finishRound(this.attempts / this.#attemptsPerRound);
    }
    this.seconds += (performance.now() - started) / 1000;
    return made;
  }

  #finishRound(round: number): void {
    const { chains, coldest } = this, energies = this.#energies;
    // A hot chain accepts every flip and would keep its parity, so half of its rounds have one more
    // attempt.
    const extra = Number(uniformAt(this.#roundKey, round) < 0.5);
    for (const chain of chains) {
      if (chain !== coldest) chain.advance(this.#attemptsPerRound + extra);
    }
    for (let t = 0; t < chains.length; t++) energies[t] = chains[this.#order[t]].energy;
    swapNeighbors(this, {
      ladder: this.#ladder,
      mixesUpTo: 0,
      instances: 1,
      copies: 1,
      energies,
      traffic: this.#traffic,
      uniform: (t) => uniformAt(this.#swapKey, round * MOST_CHAINS + t),
    }, { parity: round % 2, copy: 0 });
  }

  /** The two chains trade temperatures, which is cheaper than trading states. */
  exchange(t: number): void {
    const order = this.#order;
    [order[t], order[t + 1]] = [order[t + 1], order[t]];
    this.chains[order[t + 1]].tune({ beta: this.#ladder[t + 1] });
    this.chains[order[t]].tune({ beta: this.#ladder[t] });
  }

  record(): TemperedRecord {
    const { attempts, moves, seconds, traffic } = this;
    const chains = this.chains.map((chain) => chain.record());
    return { order: this.#order.slice(), attempts, moves, seconds, chains, traffic };
  }

  restore({ order, chains, attempts, moves, seconds, traffic }: TemperedRecord): void {
    this.#traffic = structuredClone(traffic);
    this.#order = order.slice();
    chains.forEach((record, index) => this.chains[index].restore(record));
    Object.assign(this, { attempts, moves, seconds });
  }
}
