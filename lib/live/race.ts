// @ts-types="@types/d3-array"
import { least } from "d3-array";
import { stream } from "../base/random.ts";
import { chooseChain } from "../chains/choice.ts";
import { MarkovChain } from "../chains/markov_chain.ts";
import type { Model } from "../models/model.ts";
import { randomState } from "../models/state.ts";
import { requireSystem } from "../systems/system.ts";
import { type View, viewOf } from "./pictures.ts";
import type { EnsembleName, Setup } from "./scenes.ts";
import { systemOf } from "./systems.ts";
import { TimedChain } from "./timed_chain.ts";
import type { Frame, Picture } from "./types.ts";

/** The time that each sampler gets in all, as in the paper's study of sparse models. */
const MAX_SECONDS = 60;
/** The samplers take turns this long, so that refilling the caches after a switch costs little. */
const TURN_SECONDS = 0.01;
/** WebAssembly is optimised only once it has run for a while. */
const WARM_UP_SECONDS = 0.01;
/** The largest number of sites for which the exact energy is found without a noticeable delay. */
const MAX_EXACT_SITES: Record<EnsembleName, number> = { classical: 20, quantum: 7, robust: 12 };

function warmedUp(chain: MarkovChain): MarkovChain {
  const start = chain.spins.slice();
  while (chain.seconds < WARM_UP_SECONDS) chain.advanceSlice(2 ** 12);
  chain.setState(start);
  return chain;
}

/** A comparison of samplers that start from the same random spins and get equal CPU time. */
export class Race {
  readonly #chains: TimedChain[];
  readonly #view: View;
  readonly #exact?: number;
  #pictures: Picture[] = [];

  constructor(base: Model, setup: Setup & { seed: number }) {
    const { seed, ensemble, values: { beta } } = setup;
    const kind = requireSystem("race", systemOf(base, setup), beta);
    const initial = randomState(kind, stream(seed, "race"));
    // Continuous time has samplers of its own.
    const isOffered = setup.samplers.every((sampler) => kind.samplers.includes(sampler));
    this.#chains = (isOffered ? setup.samplers : kind.samplers).map((sampler) => {
      const split = sampler === "rrr" ? setup.split : undefined, name = [seed, sampler];
      const choice = chooseChain(kind, { beta, sampler, split });
      return new TimedChain(warmedUp(new MarkovChain(kind, { ...choice, beta, initial, name })));
    });
    this.#view = viewOf(kind);
    if (base.size <= MAX_EXACT_SITES[ensemble]) {
      this.#exact = kind.exact(beta).energy / Math.max(1, base.size);
    }
  }

  /** The chain that has had the least time. */
  get #furthestBehind(): TimedChain {
    return least(this.#chains, ({ seconds }) => seconds)!;
  }

  /** The time that every sampler has had. */
  get seconds(): number {
    return this.#furthestBehind.seconds;
  }

  /** Runs until every sampler has had `seconds`, or for about `within` seconds of wall time. */
  run({ seconds, within }: { seconds: number; within: number }): void {
    const goal = Math.min(seconds, MAX_SECONDS), end = performance.now() + 1000 * within;
    while (this.seconds < goal && performance.now() < end) {
      const timed = this.#furthestBehind, until = Math.min(goal, timed.seconds + TURN_SECONDS);
      do timed.step(); while (timed.seconds < until && performance.now() < end);
    }
  }

  frame(): Frame {
    const { seconds } = this, { caption, picture } = this.#view;
    this.#pictures = this.#chains.map(({ chain }, k) => picture(chain.spins, this.#pictures[k]));
    const standings = this.#chains.map((timed, k) => ({
      ...timed.standing(),
      picture: this.#pictures[k],
    }));
    return { seconds, isOver: seconds >= MAX_SECONDS, standings, exact: this.#exact, caption };
  }
}
