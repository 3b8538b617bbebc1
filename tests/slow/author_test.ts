// Our acceptances beside those of the author's own code.
import {
  AUTHOR_ACCEPTANCES,
  AUTHOR_ATTEMPTS,
  AUTHOR_TOLERANCE,
} from "../../experiments/paper/reference_acceptances.ts";
import { lateAcceptance } from "../../experiments/paper/traces.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { quantum, regularGraph, relax, robust, sherringtonKirkpatrick } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";

const SEEDS = [1, 2, 3, 4];
const graph = (couplings) => (beta, seed) => [
  regularGraph({ size: 10_000, degree: 3, couplings, seed }),
  beta,
];
const glasses = new Map(SEEDS.map((seed) => [seed, sherringtonKirkpatrick({ size: 1024, seed })]));
const SYSTEMS = {
  binary: graph("binary"),
  gaussian: graph("gaussian"),
  quantum: (replicas, seed) => [quantum(glasses.get(seed), { transverseField: 0.3, replicas }), 2],
  robust: (gamma, seed) => [robust(glasses.get(seed), { gamma, replicas: 5 }), 0.4],
};

for (const [name, { symbol, values, ...bySampler }] of Object.entries(AUTHOR_ACCEPTANCES)) {
  Deno.test(`the acceptances agree with the author's code: ${name}`, () => {
    for (const [sampler, expected] of Object.entries(bySampler)) {
      for (const [k, value] of values.entries()) {
        const ours = mean(SEEDS.map((seed) => {
          const [system, beta] = SYSTEMS[name](value, seed), steps = AUTHOR_ATTEMPTS[sampler];
          return lateAcceptance(relax(system, { beta, sampler, steps, seed }));
        }));
        const tolerance = AUTHOR_TOLERANCE[sampler] * (sampler === "rrr" ? 1 : expected[k]);
        assertClose(ours, expected[k], tolerance, `${sampler} at ${symbol} = ${value}`);
      }
    }
  });
}
