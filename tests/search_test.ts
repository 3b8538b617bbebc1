// What a search offers beyond its best state, and focused search on clauses.
import fc from "fast-check";
import { join } from "node:path";
import { parseCsv } from "../lib/base/csv.ts";
import { heedDeadline, withDeadline } from "../lib/base/deadline.ts";
import { stream } from "../lib/base/random.ts";
import { traceFigure } from "../lib/figures/mod.ts";
import { energyOf } from "../lib/models/formula.ts";
import { randomSpins } from "../lib/models/state.ts";
import { Assignment } from "../lib/solve/assignment.ts";
import { Problem } from "../lib/solve/objective.ts";
import { prepareFallback } from "../lib/solve/fallback.ts";
import { METHODS } from "../lib/solve/types.ts";
import {
  parseModel,
  polynomial,
  randomSat,
  regularGraph,
  sherringtonKirkpatrick,
  solve,
} from "../mod.ts";
import { allStates, PROPERTY } from "./support/arbitraries.ts";
import { assert, assertRefuses } from "./support/assert.ts";
import { ok, rrr, testInFolder } from "./support/command.ts";

const triangle = polynomial([[[0, 1], 1], [[1, 2], 1], [[0, 2], 1]]);
const graph = regularGraph({ size: 200, degree: 3, couplings: "gaussian" });

/** An open-ended search that ends after so many reports, however slow the machine. */
function endingAfter(reports) {
  const controller = new AbortController(),
    onProgress = () => --reports === 0 && controller.abort();
  return { time: 1000, jobs: 1, signal: controller.signal, onProgress };
}

const literal = fc.integer({ min: -8, max: 8 }).filter(Boolean);
const formulas = fc.array(
  fc.tuple(fc.constantFrom("h", 1, 2, 7, 1000), fc.array(literal, { minLength: 1, maxLength: 9 })),
  { minLength: 1, maxLength: 30 },
).map((clauses) =>
  parseModel(clauses.map((clause) => `${clause.flat().join(" ")} 0\n`).join(""), { format: "wcnf" })
);

Deno.test("an assignment follows its energy and its best state through any flips", () => {
  fc.assert(
    fc.property(formulas, fc.array(fc.nat(), { maxLength: 60 }), (model, flips) => {
      const spins = randomSpins(model, stream(flips)), state = new Assignment(model.formula, spins);
      let lowest = state.energy;
      for (const draw of flips) {
        state.flip(draw % model.size);
        lowest = Math.min(lowest, energyOf(model.formula, spins));
        assert.equal(state.energy, energyOf(model.formula, spins));
      }
      const fresh = new Assignment(model.formula, spins);
      assert.deepEqual([state.hardBreaks, state.softBreaks], [fresh.hardBreaks, fresh.softBreaks]);
      assert.deepEqual([state.bestEnergy, energyOf(model.formula, state.best)], [lowest, lowest]);
    }),
    PROPERTY,
  );
});

Deno.test("walk finds the optimum of any small formula, and a solution of a large one", async () => {
  await fc.assert(
    fc.asyncProperty(formulas, async (model) => {
      const best = Math.min(
        ...allStates(model.size).map((spins) => energyOf(model.formula, spins)),
      );
      const { spins } = await solve(model, { method: "walk", sweeps: 100, seed: 1, jobs: 1 });
      assert.equal(energyOf(model.formula, spins), best);
    }),
    PROPERTY,
  );
  const large = randomSat({ size: 1000, clauses: 4000, seed: 1 });
  const { objective, stopped } = await solve(large, { method: "walk", reads: 1, seed: 1 });
  assert.deepEqual([objective, stopped], [0, false]);
  await assertRefuses(() => solve(graph, { method: "walk" }), /only for satisfying clauses/);
  await assertRefuses(() => solve(large, { method: "walk", maximize: true }), /only for/);
});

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
  const { spins, objective } = await solve(graph, { seed: 1 });
  assert.equal((await solve(graph, { ...hot, initial: spins })).objective, objective);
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

Deno.test("a time too short for setting up gives a valid state, says so, and spoils nothing", async () => {
  const model = sherringtonKirkpatrick({ size: 520 }),
    fresh = sherringtonKirkpatrick({ size: 520 });
  for (const method of METHODS.filter((method) => method !== "walk")) {
    const { objective, spins, warnings, stopped, sweeps } = await solve(model, {
      method,
      time: 1e-9,
    });
    assert.deepEqual([objective, stopped], [model.energy(spins), true]);
    assert.equal(/Not one sweep fits/.test(warnings[0]), sweeps === 0, method);
    assert.ok(sweeps <= (method === "tempering" ? 0 : 1), method);
  }
  const options = { sweeps: 5, reads: 1, seed: 1 };
  assert.deepEqual((await solve(model, options)).spins, (await solve(fresh, options)).spins);
  const loop = () => Array.from({ length: 1e5 }, (_, turn) => heedDeadline(turn)).length;
  assert.deepEqual([withDeadline(0, loop), withDeadline(Infinity, loop), loop()], [
    undefined,
    1e5,
    1e5,
  ]);
});

Deno.test("one long read reports its best so far, and the trace falls to the result", async () => {
  const controller = new AbortController();
  const { trace, objective, stopped } = await solve(graph, {
    ...{ sweeps: 1e9, reads: 1, seed: 1, trace: true, signal: controller.signal },
    onProgress: (_, best) => best !== undefined && controller.abort(),
  });
  assert.deepEqual([stopped, trace.at(-1).objective], [true, objective]);
  trace.slice(1).forEach((row, k) =>
    assert.ok(row.objective < trace[k].objective && row.seconds >= trace[k].seconds)
  );
  const plain = await solve(triangle);
  await assertRefuses(() => traceFigure(plain), /trace: true/);
});

testInFolder(
  "rrr solve writes its solutions, its trace and its figure, but not over the model",
  async (folder) => {
    Deno.writeTextFileSync(join(folder, "a<b.txt"), "3 3\n1 2 1\n2 3 1\n1 3 1\n");
    const flags = ["--solutions", "2", "--trace", "t.csv", "--plot", "t.svg", "--json"];
    const { solutions } = JSON.parse(await ok(rrr(folder, "solve", "a<b.txt", ...flags)));
    assert.deepEqual(
      solutions.map(Object.keys),
      new Array(2).fill(["objective", "state", "count"]),
    );
    assert.equal(parseCsv(Deno.readTextFileSync(join(folder, "t.csv"))).at(-1).objective, 2);
    assert.match(
      Deno.readTextFileSync(join(folder, "t.svg")),
      /a&#60;b.txt: cut[\s\S]*Best so far/,
    );
    assert.match(
      (await rrr(folder, "solve", "a<b.txt", "--trace", "./a<b.txt")).stderr,
      /overwrite/,
    );
  },
);
