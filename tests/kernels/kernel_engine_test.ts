import { LayoutId } from "../../lib/kernels/assembly/choices.ts";
import { chooseLayout } from "../../lib/kernels/kernel_engine.ts";
import { structureOf } from "../../lib/models/structure.ts";
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { assert } from "../support/assert.ts";
import {
  CASES,
  ENSEMBLE_SAMPLERS,
  PAIR_CASES,
  PERCEPTRON_CASES,
  REPLICATED_CASES,
  testAgainst,
} from "../support/sampler_table.ts";

const ALL_CASES = [...CASES, ...REPLICATED_CASES];

for (const sampler of LOCAL_SAMPLERS) {
  testAgainst(ENSEMBLE_SAMPLERS.includes(sampler) ? ALL_CASES : CASES, {
    sampler,
    readable: false,
  });
  const perceptrons = PERCEPTRON_CASES.filter(({ system }) =>
    ENSEMBLE_SAMPLERS.includes(sampler) || !system.replicas
  );
  testAgainst(perceptrons, { sampler, readable: false });
}

testAgainst(PAIR_CASES, { sampler: "cluster", readable: false });

Deno.test("the table reaches every representation of a polynomial, alone and in an ensemble", () => {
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
