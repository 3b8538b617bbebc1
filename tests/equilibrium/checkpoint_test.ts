// Checkpoints of release f875e22. fixtures/v2/continued.json is what that release made of them.
import { join } from "node:path";
import { sample } from "../../mod.ts";
import * as rrr from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { exactModel, fixture } from "../support/exact_cases.ts";
import { releasedRuns } from "../support/released_runs.ts";
import { timeless } from "../support/runs.ts";
import { ALL_SAMPLERS, cubic } from "../support/sample_cases.ts";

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

testInFolder(
  "released checkpoints of a lattice's file go on, with that file or with one that knows its lattice",
  async (folder) => {
    const checkpoint = join(folder, "run.json"),
      old = await rrr.readModel(fixture("v2/lattice.rrr"));
    const continued = (name, run) => {
      Deno.copyFileSync(fixture(`v2/${name}.json`), checkpoint);
      return run({ sweeps: 130, checkpoint, jobs: 1 });
    };
    for (const model of [old, rrr.lattice({ length: 3, dimension: 2, seed: 1 })]) {
      const { points, sweeps } = await continued(
        "scan-lattice-file",
        (options) => rrr.scan(model, { betas: [0.4, 1.5], ...options }),
      );
      assert.deepEqual([sweeps, points[0].correlationLength], [170, undefined]);
      // This is what the release made of it.
      assertClose(points[0].energy.mean, -6, 1e-12);
      const { distances, pairs } = await continued(
        "sample-lattice-file",
        (options) => sample(model, { beta: 0.4, ...options }),
      );
      assert.deepEqual([pairs.length, distances?.length], [18, model === old ? undefined : 2]);
    }
  },
);

testInFolder(
  "100 sweeps, save, load, 100 more: the same as 200, on every sampler",
  async (folder) => {
    for (const sampler of ALL_SAMPLERS) {
      const options = { beta: 1, sampler, seed: 3 }, checkpoint = join(folder, sampler);
      await sample(cubic, { ...options, sweeps: 100, checkpoint });
      const continued = await sample(cubic, { beta: 1, sweeps: 100, checkpoint });
      assert.deepEqual(
        timeless(continued),
        timeless(await sample(cubic, { ...options, sweeps: 200 })),
        sampler,
      );
    }
  },
);

testInFolder(
  "repeating an interrupted run finishes it, as if it had never stopped",
  async (folder) => {
    const options = { beta: 1, seed: 3, sweeps: 5000 };
    const checkpoint = join(folder, "run.json");
    const controller = new AbortController();
    const onSample = ({ chain, sweep }) => chain === 1 && sweep === 1234 && controller.abort();
    assert.ok(
      (await sample(cubic, { ...options, checkpoint, onSample, signal: controller.signal }))
        .stopped,
    );
    assert.deepEqual(
      timeless(await sample(cubic, { ...options, checkpoint })),
      timeless(await sample(cubic, options)),
    );
  },
);

testInFolder(
  "a version 1 checkpoint continues, and one that does not fit is refused untouched",
  async (folder) => {
    for (const sampler of ["rrr", "tempering"]) {
      const checkpoint = join(folder, sampler);
      const stored = Deno.readTextFileSync(fixture(`v1/checkpoint-${sampler}.json`));
      Deno.writeTextFileSync(checkpoint, stored);
      await assertRefuses(
        () => sample(exactModel("cubic-binary.coo"), { beta: 1, checkpoint }),
        /another model/,
      );
      await assertRefuses(() => sample(cubic, { beta: 2, checkpoint }), /beta 1, not 2/);
      assert.equal(Deno.readTextFileSync(checkpoint), stored);
      const result = await sample(cubic, { beta: 1, sweeps: 3000, checkpoint });
      assert.deepEqual([result.sweeps, result.sampler, result.chains], [3020, sampler, 2]);
      assertAgrees(result.energy, -6.55713431206);
    }
  },
);

testInFolder("a run of zero sweeps leaves no sample in its checkpoint", async (folder) => {
  const checkpoint = join(folder, "run.json"), run = RUNS["sample-rrr"];
  await run({ sweeps: 0, seed: 1, checkpoint });
  const [continued, whole] = [
    await run({ sweeps: 100, checkpoint }),
    await run({ sweeps: 100, seed: 1 }),
  ];
  assert.deepEqual([continued.sweeps, continued.energy], [100, whole.energy]);
});

Deno.test("a ladder that had to be cut short of β = 0 is warned of", async () => {
  const warningsAt = async (beta) =>
    (await RUNS["sample-tempering"]({ beta, sweeps: 1, burnIn: 0, chains: 1, seed: 1 })).warnings
      .join();
  assert.match(await warningsAt(1e40), /more than 96 temperatures, so it starts at β = \d/);
  assert.equal(await warningsAt(2), "");
});
