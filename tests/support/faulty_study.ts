import { quantumStudy } from "../../experiments/quantum.ts";
import { WORKER_NAME } from "../../lib/base/worker.ts";
import { relax } from "../../lib/study/relaxation.ts";

/** The quantum study's own method, except that workers crash while a flag is set in the environment. */
export function* crashInWorkers(parameters, context) {
  if (globalThis.name === WORKER_NAME && Deno.env.get("RRR_TEST_CRASH")) {
    throw new Error("out of luck");
  }
  return yield* relax(parameters, context);
}

export const faultyStudy = {
  ...quantumStudy,
  method: { module: import.meta.url, measure: crashInWorkers },
};
