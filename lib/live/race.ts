// @ts-types="@types/d3-array"
import { least } from "d3-array";
import { stream } from "../base/random.ts";
import { MarkovChain } from "../chains/markov_chain.ts";
import type { Polynomial } from "../models/polynomial.ts";
import { randomState } from "../models/state.ts";
import { requireSystem } from "../systems/system.ts";
import { type View, viewOf } from "./pictures.ts";
import { Runner } from "./runner.ts";
import type { EnsembleName, Setup } from "./scenes.ts";
import { systemOf } from "./systems.ts";
import type { Frame, Picture } from "./types.ts";

/** For each sampler, as in the paper's sparse study. */
const LAST_SECONDS = 60;
/** Long enough that changing turns, which empties the caches, costs little. */
const TURN_SECONDS = 0.01;
/** WebAssembly is optimised only once it has run for a while. */
const WARM_UP_SECONDS = 0.01;
/** The most sites whose exact sum takes no time that could be felt. */
const MOST_EXACT: Record<EnsembleName, number> = { classical: 20, quantum: 7, robust: 12 };

function warmedUp(chain: MarkovChain): MarkovChain {
  const start = chain.spins.slice();
  while (chain.seconds < WARM_UP_SECONDS) chain.advanceSlice(2 ** 12);
  chain.setState(start);
  return chain;
}

/** Samplers that start from the same random spins, and are given the same time. */
export class Race {
  readonly #runners: Runner[];
  readonly #view: View;
  readonly #exact?: number;
  #pictures: Picture[] = [];

  constructor(base: Polynomial, setup: Setup & { seed: number }) {
    const { seed, ensemble, values: { beta } } = setup;
    const kind = requireSystem("race", systemOf(base, setup), beta);
    const initial = randomState(kind, stream(seed, "race"));
    // Continuous time has samplers of its own.
    const isOffered = setup.samplers.every((sampler) => kind.samplers.includes(sampler));
    this.#runners = (isOffered ? setup.samplers : kind.samplers).map((sampler) =>
      new Runner(
        warmedUp(new MarkovChain(kind, { sampler, beta, initial, name: [seed, sampler] })),
      )
    );
    this.#view = viewOf(kind);
    if (base.size <= MOST_EXACT[ensemble]) {
      this.#exact = kind.exact(beta).energy / Math.max(1, base.size);
    }
  }

  get #last(): Runner {
    return least(this.#runners, ({ seconds }) => seconds)!;
  }

  /** That every sampler has had. */
  get seconds(): number {
    return this.#last.seconds;
  }

  /** Runs until every sampler has had `seconds`, or for about `within` seconds of wall time. */
  run({ seconds, within }: { seconds: number; within: number }): void {
    const goal = Math.min(seconds, LAST_SECONDS), end = performance.now() + 1000 * within;
    while (this.seconds < goal && performance.now() < end) {
      const runner = this.#last, until = Math.min(goal, runner.seconds + TURN_SECONDS);
      do runner.step(); while (runner.seconds < until && performance.now() < end);
    }
  }

  frame(): Frame {
    const { seconds } = this, { caption, picture } = this.#view;
    this.#pictures = this.#runners.map(({ chain }, k) => picture(chain.spins, this.#pictures[k]));
    const standings = this.#runners.map((runner, k) => ({
      ...runner.standing(),
      picture: this.#pictures[k],
    }));
    return { seconds, isOver: seconds >= LAST_SECONDS, standings, exact: this.#exact, caption };
  }
}
