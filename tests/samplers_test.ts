import { stream } from "../lib/base/random.ts";
import { MarkovChain } from "../lib/chains/markov_chain.ts";
import { kindOf } from "../lib/systems/system.ts";
import { LOCAL_SAMPLERS, tuningAt } from "../lib/samplers/engine.ts";
import { spinLandscape } from "../lib/samplers/landscape.ts";
import { ratesOf } from "../lib/samplers/rates.ts";
import { assert } from "./support/assert.ts";
import { EXACT_CASES } from "./support/exact_cases.ts";
import {
  CASES,
  check,
  OWN_CASES,
  PAIR_CASES,
  POTTS_CASES,
  testAgainst,
} from "./support/sampler_table.ts";

for (const sampler of LOCAL_SAMPLERS) {
  const potts = sampler === "heat-bath" ? [] : POTTS_CASES;
  testAgainst([...CASES, ...OWN_CASES, ...potts], { sampler, readable: true });
}

testAgainst(PAIR_CASES, { sampler: "cluster", readable: true });

Deno.test("a wrong sampler fails the table: RRR that accepts every proposal", () => {
  const row = EXACT_CASES.find(({ file, beta }) => file === "cubic-binary.coo" && beta === 1);
  const spins = new Int8Array(10).fill(1), random = stream("wrong");
  const landscape = spinLandscape(row.system, { spins, tuning: tuningAt(1) });
  const rates = ratesOf(landscape, landscape.sparse);
  const wrong = {
    magnetization: 0,
    get energy() {
      return row.system.energy(spins);
    },
    advance(attempts) {
      while (attempts--) rates.apply(rates.pick(random));
    },
  };
  assert.throws(() => check(wrong, row, { sampler: "rrr", readable: true }), /energy of/);
});

Deno.test("a wrong sampler fails the table: the right distribution by another chain", () => {
  const [row] = EXACT_CASES;
  const chain = new MarkovChain(kindOf(row.system), {
    sampler: "metropolis",
    beta: row.beta,
    name: 0,
  });
  assert.throws(() => check(chain, row, { sampler: "rrr" }), /acceptance of/);
});
