import { nanosecondsPerStep } from "../../../experiments/bench/timing.ts";
import { MarkovChain } from "../../../lib/chains/markov_chain.ts";
import { polynomial } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";

Deno.test("the benchmark times attempts, but moves for BKL and WTM", () => {
  const { advanceSlice } = MarkovChain.prototype;
  // Every slice takes a microsecond, for 100 attempts and 4 moves.
  MarkovChain.prototype.advanceSlice = function () {
    const { attempts, moves, seconds } = this;
    const after = { attempts: attempts + 100, moves: moves + 4, seconds: seconds + 1e-6 };
    for (const [key, value] of Object.entries(after)) {
      Object.defineProperty(this, key, { value, configurable: true });
    }
  };
  try {
    for (const [sampler, time] of Object.entries({ metropolis: 10, rrr: 10, bkl: 250, wtm: 250 })) {
      const options = { sampler, beta: 1, steps: 1000, seed: 1 };
      assertClose(nanosecondsPerStep(polynomial([[[0, 1], 1]]), options), time, 1e-6, sampler);
    }
  } finally {
    MarkovChain.prototype.advanceSlice = advanceSlice;
  }
});
