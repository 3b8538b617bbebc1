// Checkpoints of release f875e22. fixtures/v2/continued.json is what that release made of them.
import { join } from "node:path";
import * as rrr from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { fixture } from "../support/exact_cases.ts";
import { releasedRuns } from "../support/released_runs.ts";

const RUNS = releasedRuns(rrr);
const CONTINUED = JSON.parse(Deno.readTextFileSync(fixture("v2/continued.json")));

function assertAsReleased(result, { sweeps, swapRates, roundTrips, values }) {
  assert.deepEqual([result.sweeps, result.swapRates, result.roundTrips], [
    sweeps,
    swapRates,
    roundTrips,
  ]);
  for (const [place, point] of (result.points ?? [result]).entries()) {
    for (const [name, mean] of Object.entries(values[place])) {
      assertClose(point[name].mean, mean, 1e-9, name);
    }
  }
}

for (const [name, run] of Object.entries(RUNS)) {
  testInFolder(
    `a released checkpoint goes on exactly as that release would: ${name}`,
    async (folder) => {
      const checkpoint = join(folder, "run.json");
      Deno.copyFileSync(fixture(`v2/${name}.json`), checkpoint);
      // In two calls, so that the upgraded file is read too.
      await run({ sweeps: 70, checkpoint });
      assertAsReleased(await run({ sweeps: 130, checkpoint }), CONTINUED[name]);
    },
  );
}

testInFolder(
  "a released scan that was interrupted is finished by repeating its call",
  async (folder) => {
    const checkpoint = join(folder, "run.json");
    Deno.copyFileSync(fixture("v2/scan-interrupted.json"), checkpoint);
    assertAsReleased(
      await RUNS["scan-cluster"]({ sweeps: 200, checkpoint }),
      CONTINUED["scan-cluster"],
    );
  },
);
