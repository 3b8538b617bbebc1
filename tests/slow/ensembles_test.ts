// The rest of the samplers' table.
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import {
  CASES,
  ENSEMBLE_SAMPLERS,
  PERCEPTRON_CASES,
  REPLICATED_CASES,
  testAgainst,
} from "../support/sampler_table.ts";

for (const sampler of LOCAL_SAMPLERS) {
  testAgainst([...CASES, ...REPLICATED_CASES], { sampler, readable: true });
  const perceptrons = ENSEMBLE_SAMPLERS.includes(sampler) ? [] : PERCEPTRON_CASES;
  testAgainst([...REPLICATED_CASES, ...perceptrons], { sampler, readable: false });
}
