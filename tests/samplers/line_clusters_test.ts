import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { polynomial, quantum } from "../../mod.ts";
import { assertAgrees } from "../support/assert.ts";
import { measureInBatches } from "../support/batches.ts";

Deno.test("readable clusters of world lines give free spins in two fields their magnetization", () => {
  const fields = polynomial(Array.from({ length: 8 }, (_, site) => [[site], 0.8]));
  const kind = kindOf(quantum(fields, { transverseField: 0.6 }));
  const chain = new MarkovChain(kind, { sampler: "cluster", readable: true, beta: 1, name: 1 });
  const { magnetization } = measureInBatches(chain, { samples: 200, gap: 8 });
  // The two fields add up to one of length 1.
  assertAgrees(magnetization, -0.8 * Math.tanh(1));
});
