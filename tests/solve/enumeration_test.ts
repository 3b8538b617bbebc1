import fc from "fast-check";
import { knapsack, pick } from "../../experiments/bench/problems.ts";
import {
  exact,
  parseModel,
  perceptron,
  polynomial,
  potts,
  pSpin,
  regularGraph,
  solve,
} from "../../mod.ts";
import { allStates, models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { isLocalMinimum } from "../support/solve_cases.ts";

const SIX_OF_TWELVE = pick(Array.from({ length: 12 }, (_, i) => i + 1), 6, 100);

Deno.test("small problems with penalties are solved exactly with default options", async () => {
  const packing = knapsack({
    weights: [10, 58, 90, 16, 16, 90, 58, 10, 36, 46],
    values: [17, 99, 49, 95, 15, 37, 29, 39, 25, 35],
    capacity: 215,
  }, 100);
  for (const [model, optimum] of [[SIX_OF_TWELVE, -57], [packing, -329]]) {
    for (const seed of [1, 2, 3]) {
      const { objective, proven, method } = await solve(model, { seed });
      assert.deepEqual([objective, proven, method], [optimum, true, "exact"]);
    }
  }
});

Deno.test("a method, a parameter, or a count of reads or sweeps asks for a search", async () => {
  const requests = [{ method: "sa" }, { betaRange: [1, 2] }, { reads: 32 }, { sweeps: 1000 }];
  for (const request of requests) {
    const { method, proven, objectives, sweeps } = await solve(SIX_OF_TWELVE, request);
    assert.deepEqual([method, proven, objectives.length, sweeps], ["sa", false, 32, 1000]);
  }
});

Deno.test("enumeration finds the optimum of any small polynomial, from either side", async () => {
  await fc.assert(
    fc.asyncProperty(models({ order: 4, tame: true }), fc.boolean(), async (model, maximize) => {
      const energies = allStates(model.size).map((spins) => model.energy(spins));
      const { objective, proven } = await solve(model, { maximize });
      assertClose(objective, (maximize ? Math.max : Math.min)(...energies), 1e-9);
      assert.ok(proven);
    }),
    PROPERTY,
  );
});

Deno.test("a model of many blocks has the ground energy that `exact` finds", async () => {
  const couplings = "gaussian", spin = pSpin({ size: 15, order: 3, degree: 5, couplings });
  const binary = parseModel(
    `{${[...spin.terms()].map(([sites, weight]) => `(${sites}): ${weight}`)}}`,
  );
  const longClauses = parseModel(
    "2 1 2 3 4 5 6 7 0\n3 -1 0\nh -2 0\n1 -3 0\n1 -4 0\n4 -5 0\n5 -6 0\n2 -7 0\n",
    { format: "wcnf" },
  );
  const own = perceptron({ size: 13, patterns: 20 });
  assert.equal(binary.vartype, "binary");
  for (const model of [spin, binary, longClauses, own]) {
    const { objective, method } = await solve(model);
    assert.equal(method, "exact");
    assertClose(objective, exact(model, { beta: 1 }).groundEnergy, 1e-9);
  }
});

Deno.test("a small Potts model is enumerated over all its states", async () => {
  const model = potts(regularGraph({ size: 8, degree: 5, couplings: "gaussian" }), { states: 3 });
  const { objective, proven, solutions } = await solve(model, { solutions: 6 });
  assertClose(objective, exact(model, { beta: 1 }).groundEnergy, 1e-9);
  // The six relabellings of the ground state are all listed.
  assert.deepEqual([proven, solutions.map((each) => each.objective)], [
    true,
    new Array(6).fill(objective),
  ]);
});

Deno.test("the solutions of an enumeration are the lowest local minima", async () => {
  const model = regularGraph({ size: 14, degree: 3, couplings: "gaussian" });
  const minima = allStates(14).filter((spins) => isLocalMinimum(model, spins))
    .map((spins) => model.energy(spins)).sort((a, b) => a - b);
  assert.ok(minima.length > 5);
  for (const count of [1, 5, 1000]) {
    const { solutions } = await solve(model, { solutions: count });
    assert.deepEqual(solutions.map(({ objective }) => objective), minima.slice(0, count));
  }
});

Deno.test("a stopped enumeration proves nothing; a whole one may prove infeasibility", async () => {
  const model = regularGraph({ size: 20, degree: 5, couplings: "gaussian" });
  for (
    const [stoppedBy, limit] of [["signal", { signal: AbortSignal.abort() }], ["target", {
      target: 0,
    }]]
  ) {
    const result = await solve(model, limit);
    assert.deepEqual([result.method, result.stoppedBy, result.proven], ["exact", stoppedBy, false]);
    assert.ok(isLocalMinimum(model, result.spins));
  }
  const { feasible, proven } = await solve(
    parseModel("h 1 0\nh -1 0\n1 2 0\n", { format: "wcnf" }),
  );
  assert.deepEqual([feasible, proven], [false, true]);
  const broken = { size: 3, energy: (spins) => spins[2] > 0 ? NaN : 0, flipCost: () => 0 };
  await assertRefuses(() => solve(broken), /energy .* NaN/);
});

Deno.test("a result's method can be asked for, also where it is exact", async () => {
  const model = regularGraph({ size: 26, degree: 3, couplings: "gaussian" });
  const { method, proven, objective } = await solve(model, { method: "exact", sweeps: 5 });
  assert.deepEqual([method, proven], ["exact", true]);
  assertClose(objective, (await solve(model, { reads: 64, seed: 1 })).objective, 1e-9);
  await assertRefuses(
    () => solve(regularGraph({ size: 32, degree: 3 }), { method }),
    /at most 2\^30 states: the model has 2\^32/,
  );
  await assertRefuses(
    () => solve(potts(regularGraph({ size: 10, degree: 3 }), { states: 9 }), { method }),
    /the model has 9\^10/,
  );
  await assertRefuses(() => solve(model, { method, tau: 2 }), /tau does not apply/);
});

Deno.test("an offset that swallows the weights neither hides the optimum nor proves one", async () => {
  const glassOf = (size) => regularGraph({ size, degree: 3, couplings: "gaussian" });
  const shifted = (model, offset) => polynomial(model.terms(), { offset });
  const small = glassOf(14), { spins, proven } = await solve(shifted(small, 1e18));
  assertClose(small.energy(spins), exact(small, { beta: 1 }).groundEnergy, 1e-9);
  assert.ok(proven);
  assert.ok(!(await solve(shifted(glassOf(60), 1e18), { sweeps: 1, seed: 1 })).proven);
  const aimed = await solve(shifted(glassOf(20), 1000), { target: 980 });
  assert.deepEqual([aimed.objective <= 980, aimed.stoppedBy], [true, "target"]);
});

Deno.test("an enumeration that runs out of time says so in its own terms", async () => {
  const model = regularGraph({ size: 30, degree: 3, couplings: "gaussian" });
  const { proven, stoppedBy, warnings } = await solve(model, { method: "exact", time: 0.01 });
  assert.deepEqual([proven, stoppedBy], [false, "time"]);
  assert.match(warnings.join(), /^Only some of the states could be evaluated in 0.01 s/);
});

Deno.test("rounding does not drop a state that ties with its neighbour from the solutions", async () => {
  for (const size of [10, 14]) {
    const edges = [...regularGraph({ size, degree: 3 }).terms()];
    const terms = [
      ...Array.from({ length: size }, (_, site) => [[site], -1 - site % 3]),
      ...edges.map(([sites], edge) => [sites, 1 + edge % 3]),
    ];
    const listed = async (divisor) => {
      const scaled = terms.map(([sites, weight]) => [sites, weight / divisor]);
      const model = polynomial(scaled, { vartype: "binary" });
      const { solutions } = await solve(model, { solutions: 10_000 });
      return new Set(solutions.map(({ state }) => JSON.stringify(state)));
    };
    assert.deepEqual(await listed(10), await listed(1));
  }
});
