import { sparsePlusDense } from "../../experiments/paper/long_range_models.ts";
import { streamKey } from "../../lib/base/random.ts";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { LayoutId } from "../../lib/kernels/assembly/choices.ts";
import { chooseLayout, chooseSplitLayout } from "../../lib/kernels/kernel_engine.ts";
import { structureOf } from "../../lib/models/structure.ts";
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { exact, polynomial } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import {
  CASES,
  check,
  ENSEMBLE_SAMPLERS,
  PAIR_CASES,
  PERCEPTRON_CASES,
  POTTS_CASES,
  POTTS_MAGNETS,
  REPLICATED_CASES,
  SPLIT_CASES,
  testAgainst,
} from "../support/sampler_table.ts";

// The replicated cases are run in tests/slow/ensembles_test.ts.
const ALL_CASES = [...CASES, ...REPLICATED_CASES];

for (const sampler of LOCAL_SAMPLERS) {
  const potts = sampler === "heat-bath" ? [] : POTTS_CASES;
  testAgainst([...CASES, ...potts], {
    sampler,
    readable: false,
  });
  const perceptrons = PERCEPTRON_CASES.filter(({ system }) =>
    ENSEMBLE_SAMPLERS.includes(sampler) || !system.replicas
  );
  testAgainst(perceptrons, { sampler, readable: false });
}

testAgainst(SPLIT_CASES, { sampler: "rrr", readable: false });
testAgainst([...PAIR_CASES, ...POTTS_MAGNETS], { sampler: "cluster", readable: false });

Deno.test("the table reaches every layout of a polynomial, alone and in an ensemble", () => {
  const reached = new Set(ALL_CASES.flatMap(({ system }) =>
    LOCAL_SAMPLERS.map((sampler) => {
      const layout = chooseLayout(structureOf(kindOf(system).base), sampler, "replicas" in system);
      return `${LayoutId[layout]}${"replicas" in system ? " replicated" : ""}`;
    })
  ));
  const layouts = Object.keys(LayoutId).filter((key) =>
    Number.isNaN(Number(key)) && key !== "Margins"
  );
  const replicated = layouts.filter((name) => /Real|Matrix/.test(name)).map((name) =>
    `${name} replicated`
  );
  assert.deepEqual([...reached].sort(), [...layouts, ...replicated].sort());
});

Deno.test("the table reaches every representation of a split model", () => {
  const reached = SPLIT_CASES.filter(({ split }) => split)
    .map(({ system }) => LayoutId[chooseSplitLayout(structureOf(system))]);
  assert.deepEqual([...new Set(reached)].sort(), ["IntegerMatrix", "RealMatrix", "RealPairs"]);
});

Deno.test("a split is exact with more spins than can be pending", () => {
  // Three independent blocks still fill enough of the matrix, and their exact values add up.
  const beta = 0.7,
    blocks = [1, 2, 3].map((seed) =>
      polynomial([...sparsePlusDense({ size: 14, strength: 0.5, seed }).terms(), [[0], 0.4]])
    );
  const system = polynomial(
    blocks.flatMap((block, k) =>
      [...block.terms()].map(([sites, weight]) => [sites.map((site) => site + 14 * k), weight])
    ),
  );
  assert.equal(chooseSplitLayout(structureOf(system)), LayoutId.RealMatrix);
  const total = (name) => blocks.reduce((sum, block) => sum + exact(block, { beta })[name], 0);
  const row = { system, energy: total("energy"), magnetization: total("magnetization") / 3 };
  const chain = new MarkovChain(kindOf(system), { sampler: "rrr", split: 0.5, beta, name: 1 });
  check(chain, { ...row, share: 0.25 }, { sampler: "rrr" });
});

Deno.test("lazily kept fields do not drift, even without the restarts of a chain", () => {
  const real = sparsePlusDense({ size: 200, strength: 0.3, seed: 1 });
  const whole = polynomial([...real.terms()].map(([sites, w]) => [sites, Math.round(40 * w) / 40]));
  for (const model of [real, whole]) {
    const kind = kindOf(model), engine = kind.createEngine("rrr", false, 0.5);
    engine.spins.fill(1);
    engine.restart(streamKey("drift"), kind.tuning(1));
    for (const beta of [0.5, 2, 1]) {
      engine.tune(kind.tuning(beta));
      engine.advance(3e5, 3e5);
      // The running energy is the sum of the costs that the fields gave.
      assertClose(engine.energy(0), model.energy(engine.spins), 1e-9);
    }
    assert.ok(engine.moves > 3e5);
  }
});
