import { stream } from "../../lib/base/random.ts";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { LOCAL_SAMPLERS, tuningAt } from "../../lib/samplers/engine.ts";
import { spinLandscape } from "../../lib/samplers/landscape.ts";
import { ratesOf } from "../../lib/samplers/rates.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { createChain, polynomial } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { EXACT_CASES } from "../support/exact_cases.ts";
import {
  check,
  OWN_CASES,
  PAIR_CASES,
  POTTS_CASES,
  POTTS_MAGNETS,
  SPLIT_CASES,
  testAgainst,
} from "../support/sampler_table.ts";

// The polynomials, on which users get the kernels, are in tests/slow/ensembles_test.ts.
for (const sampler of LOCAL_SAMPLERS) {
  const potts = sampler === "heat-bath" ? [] : POTTS_CASES;
  testAgainst([...OWN_CASES, ...potts], { sampler, readable: true });
}

testAgainst(SPLIT_CASES, { sampler: "rrr", readable: true });
testAgainst([...PAIR_CASES, ...POTTS_MAGNETS], { sampler: "cluster", readable: true });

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

Deno.test("a wrong sampler fails the table: RRR that ignores the split", () => {
  const [row] = SPLIT_CASES;
  const chain = new MarkovChain(kindOf(row.system), { sampler: "rrr", beta: row.beta, name: 0 });
  assert.throws(() => check(chain, row, { sampler: "rrr" }), /acceptance of/);
});

Deno.test("in the staged mode, a rejected move costs the readable RRR no more than an accepted one", () => {
  const costsPerAttempt = (beta) => {
    // At β = 0 every move is accepted, and in the cold nearly none.
    const ring = polynomial([0, 1, 2, 3].map((site) => [[site, (site + 1) % 4], -1]));
    let costs = 0;
    const counted = {
      size: 4,
      energy: (spins) => ring.energy(spins),
      flipCost: (spins, site) => (costs++, ring.flipCost(spins, site)),
    };
    const chain = createChain(counted, { beta, sampler: "rrr", initial: [1, 1, 1, 1], seed: 1 });
    chain.advance(1000);
    costs = 0;
    chain.advance(1000);
    return [costs / 1000, chain.moves / chain.attempts];
  };
  const [[hot, accepted], [cold, acceptance]] = [0, 3].map(costsPerAttempt);
  assert.ok(accepted === 1 && acceptance < 0.01);
  // Undoing would evaluate every cost a second time.
  assertClose(cold / hot, 1, 0.3);
});
