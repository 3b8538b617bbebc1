// Public instances are not ours to ship. These tests run if a copy lies beside the project.
import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { wallClock } from "../../lib/base/deadline.ts";
import { exists } from "../../lib/base/files.ts";
import { prepareFallback } from "../../lib/solve/fallback.ts";
import { Problem } from "../../lib/solve/objective.ts";
import { readModel, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { ok, ROOT, rrr } from "../support/command.ts";
import { isLocalMinimum } from "../support/solve_cases.ts";

const FOLDER = join(ROOT, "..", "shared", "instances"), ignore = !exists(FOLDER);
const index = (name = "index.csv") => parseCsv(Deno.readTextFileSync(join(FOLDER, name)));

Deno.test("every public instance loads with its size and objective", { ignore }, async () => {
  for (const { file, variables, objective } of index()) {
    const model = await readModel(join(FOLDER, file));
    const kind = /cut/.test(objective)
      ? "cut"
      : /clauses/.test(objective)
      ? "violated clauses"
      : "energy";
    const vartype = /\{0,1\}|BINARY/.test(objective) ? "binary" : "spin";
    assert.deepEqual(
      [model.size, model.objective, model.vartype],
      [variables, kind, vartype],
      file,
    );
  }
});

Deno.test("proven optima and the easier best-known values are reached", { ignore }, async () => {
  for (const { file, objective, best_known: best, proven } of index()) {
    if (proven !== "yes" && !/\/(G1|G11|G43|bqp1000_1)\./.test(file)) continue;
    // A budget of sweeps, and not of time, so that a slow machine gives the same answer.
    const method = /ising|t2g/.test(file)
      ? { method: "tempering", sweeps: 100_000 }
      : { reads: 1024, sweeps: 2000 };
    const options = { ...method, maximize: objective.startsWith("max"), target: best, seed: 1 };
    assert.equal((await solve(await readModel(join(FOLDER, file)), options)).objective, best, file);
  }
});

Deno.test("a file of every other kind reaches its optimum", { ignore }, async () => {
  for (const { file, flags, variables, objective, best_known: best, proven } of index("more.csv")) {
    // The listed values are rounded. The search stops within that, and must not be better.
    const sign = objective.includes("max ") ? 1 : -1, rounding = Number.isInteger(best) ? 0 : 1e-7;
    const method = /\.qs|\.wcnf|qubo\.txt/.test(file) ? "tabu" : "sa";
    const budget = `--method ${method} --reads 1024 --sweeps 2000 --target ${
      best - sign * rounding
    }`;
    const args = `${flags ?? ""} ${budget} --seed 1 --json`.trim().split(" ");
    const result = JSON.parse(await ok(rrr(FOLDER, "solve", file, ...args)));
    assert.deepEqual([result.model.size, result.feasible], [
      variables,
      /wcnf/.test(file) || undefined,
    ], file);
    const gain = sign * (result.objective - best);
    assertClose(proven === "yes" ? gain : Math.min(0, gain), 0, rounding, file);
  }
});

const qoblib = (name) => readModel(join(FOLDER, "qoblib", `${name}.qs.xz`));

Deno.test(
  "problems with penalties reach their targets in a fixed number of sweeps",
  { ignore },
  async () => {
    const cases = [
      ["uqo_a010_t10_orig_b004_l0.0001", -69_082, { method: "k-opt", sweeps: 500 }],
      ["uqo_a050_t10_orig_b020_l0.0001", -368_400, { method: "k-opt", sweeps: 250 }],
      ["labs020", 46, { method: "k-opt", sweeps: 10_000 }],
      ["ms_05_050_001", 2, { method: "k-opt", sweeps: 200_000 }],
      ["keller6", -56, { method: "sa", sweeps: 30_000, reads: 64 }],
      ["frb45-21-3", -43, { method: "sa", sweeps: 100_000, reads: 64 }],
    ];
    for (const [name, target, budget] of cases) {
      const { objective } = await solve(await qoblib(name), {
        ...budget,
        target,
        seed: 1,
        jobs: 1,
      });
      assert.ok(objective <= target, `${name}: ${objective}`);
    }
    const { objective, proven } = await solve(await qoblib("ms_03_050_002"));
    assert.deepEqual([objective, proven], [0, true]);
  },
);

Deno.test(
  "a million terms have a local minimum in hand before the search is set up",
  { ignore },
  async () => {
    const model = await qoblib("keller6");
    const options = { started: wallClock(), time: 1000, states: 1, seed: 1 };
    const { fallback } = prepareFallback(new Problem(model, false), options);
    assert.ok(fallback.score < 0 && isLocalMinimum(model, fallback.spins));
    // However short the time, the answer is no worse than the empty set.
    assert.ok((await solve(model, { time: 1e-9 })).objective <= 0);
  },
);
