import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { createChain, polynomial, restoreChain } from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";

Deno.test("a chain refuses to count beyond 2^53 attempts", async () => {
  const spin = polynomial([[[0], -1]]);
  for (const sampler of LOCAL_SAMPLERS) {
    const chain = createChain(spin, { beta: 30, sampler, initial: [1], seed: 1 });
    // Only these two can skip so far.
    const skips = ["bkl", "wtm"].includes(sampler);
    for (let turn = 0; turn < 7; turn++) chain.advance(skips ? 2 ** 50 : 1);
    const { attempts } = chain;
    for (const each of [chain, restoreChain(spin, chain.save())]) {
      await assertRefuses(() => each.advance(2 ** 53 - attempts), /2\^53 attempts/);
      each.advance(1);
      assert.equal(each.attempts, attempts + 1);
    }
  }
});
