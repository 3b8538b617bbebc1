// The rest of the samplers' table.
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import {
  ENSEMBLE_SAMPLERS,
  PERCEPTRON_CASES,
  REPLICATED_CASES,
  testAgainst,
} from "../support/sampler_table.ts";

for (const sampler of LOCAL_SAMPLERS) {
  testAgainst(REPLICATED_CASES, { sampler, readable: true });
  if (!ENSEMBLE_SAMPLERS.includes(sampler)) {
    testAgainst([...REPLICATED_CASES, ...PERCEPTRON_CASES], { sampler, readable: false });
  }
}
