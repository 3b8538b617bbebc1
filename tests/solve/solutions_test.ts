import { prepareFallback } from "../../lib/solve/fallback.ts";
import { Problem } from "../../lib/solve/objective.ts";
import { parseModel, regularGraph, solve } from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { largeGraph, triangle } from "../support/solve_cases.ts";

/** An open-ended search that ends after so many reports, however slow the machine. */
function endingAfter(reports) {
  const controller = new AbortController(),
    onProgress = () => --reports === 0 && controller.abort();
  return { time: 1000, jobs: 1, signal: controller.signal, onProgress };
}

Deno.test("solutions are distinct, the best first, with whole counts on any threads", async () => {
  for (const limit of [{}, endingAfter(5)]) {
    const { solutions, objectives, state } = await solve(triangle, {
      solutions: 10,
      seed: 1,
      ...limit,
    });
    assert.deepEqual(solutions.map(({ objective }) => objective), new Array(6).fill(-1));
    assert.equal(new Set(solutions.map(({ state }) => JSON.stringify(state))).size, 6);
    assert.equal(solutions.reduce((sum, { count }) => sum + count, 0), objectives.length);
    assert.deepEqual(solutions[0].state, state);
  }
  const options = { sweeps: 2, reads: 400, seed: 1, maximize: true };
  const small = regularGraph({ size: 14, degree: 3, couplings: "gaussian" });
  const all = await solve(small, { ...options, solutions: 400, jobs: 1 });
  const few = await solve(small, { ...options, solutions: 3, jobs: 2 });
  assert.deepEqual(few.solutions, all.solutions.slice(0, 3));
  assert.deepEqual(
    all.solutions.flatMap(({ state, count }) =>
      new Array(count).fill(small.energy(Int8Array.from(Object.values(state))))
    ),
    all.objectives.toSorted((a, b) => b - a),
  );
  await assertRefuses(() => solve(triangle, { solutions: 0 }), /solutions/);
});

Deno.test("other solutions are found from a given one, and asking for many leaves time to search", async () => {
  const oneHot = parseModel("0 0 -1\n1 1 -1\n2 2 -1\n0 1 2\n0 2 2\n1 2 2\n", { vartype: "binary" });
  const { solutions } = await solve(oneHot, { solutions: 5, initial: [1, 0, 0], seed: 1 });
  assert.deepEqual(solutions.map(({ objective }) => objective), [-1, -1, -1]);
  const hot = { solutions: 2, betaRange: [1e-9, 1e-9], sweeps: 1, seed: 1 };
  const { spins, objective } = await solve(largeGraph, { seed: 1 });
  assert.equal((await solve(largeGraph, { ...hot, initial: spins })).objective, objective);
  const large = new Problem(regularGraph({ size: 10_000, degree: 3 }), false);
  assert.ok(prepareFallback(large, { started: 0, time: 2, states: 10_000, seed: 1 }).deadline > 1);
  const solved = await solve(parseModel("p cnf 3 1\n1 2 0\n"), {
    method: "walk",
    solutions: 3,
    ...endingAfter(3),
  });
  assert.deepEqual([solved.sweeps, solved.warnings], [1, []]);
});

Deno.test("a satisfied formula does not end a search for several solutions", async () => {
  const { solutions } = await solve(parseModel("h 1 2 0\n3 -1 -2 0\n", { format: "wcnf" }), {
    solutions: 2,
    ...endingAfter(12),
    seed: 1,
  });
  assert.deepEqual(solutions.map(({ objective, feasible }) => [objective, feasible]), [[0, true], [
    0,
    true,
  ]]);
});
