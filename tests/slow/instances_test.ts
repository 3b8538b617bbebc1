// Public instances are not ours to ship. These tests run if a copy lies beside the project.
import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { exists } from "../../lib/base/files.ts";
import { readModel, solve } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";
import { ok, ROOT, rrr } from "../support/command.ts";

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
