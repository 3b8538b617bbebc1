import fc from "fast-check";
import { traceFigure } from "../../lib/figures/mod.ts";
import { solveTable } from "../../lib/solve/table.ts";
import { METHODS } from "../../lib/solve/types.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import { exact, perceptron, polynomial, regularGraph, solve } from "../../mod.ts";
import { allStates, models, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertClose, assertRefuses } from "../support/assert.ts";
import { largeGraph, triangle } from "../support/solve_cases.ts";

const WAYS = [{}, ...METHODS.filter((method) => method !== "walk").map((method) => ({ method })), {
  method: "sa",
  sampler: "rrr",
}, {
  method: "sa",
  sampler: "bkl",
}];
const graph = regularGraph({ size: 60, degree: 3, couplings: "gaussian" });
const qubo = polynomial([[[0], -5], [[1], -5], [[2], -5], [[0, 1], 0.1], [[0, 2], 0.1], [
  [1, 2],
  0.1,
]], { vartype: "binary" });

for (const way of WAYS) {
  const run = (model, options) => solve(model, { seed: 1, ...way, ...options });
  const order = way.method === "k-opt" ? 2 : 3;
  const test = (name, body) =>
    Deno.test(`${Object.values(way).join(" over ") || "auto"}: ${name}`, body);

  test("uncoupled spins in weak fields, at any scale", async () => {
    for (const scale of [1, 1e-6, 1e6]) {
      const model = polynomial(
        Array.from({ length: 50 }, (_, i) => [[i], (i % 2 ? 0.002 : -0.002) * scale]),
      );
      assertClose((await run(model, { reads: 2 })).objective / scale, -0.1, 1e-12);
    }
  });

  test("one spin, with a finite schedule", async () => {
    const { objective, schedule } = await run(polynomial([[[0], 2]]));
    assert.equal(objective, -2);
    assert.ok(
      (schedule.betaRange ?? Object.values(schedule)).every((value) =>
        value > 0 && value < Infinity
      ),
    );
  });

  test("no variables, or no coefficients", async () => {
    const empty = await run(polynomial([], { offset: 7 }));
    assert.deepEqual([empty.objective, empty.state], [7, {}]);
    const counted = await run(polynomial([], { offset: 7 }), { sweeps: 10 });
    assert.deepEqual([counted.objective, counted.sweeps, counted.stopped], [7, 10, false]);
    const flat = await run(polynomial([[[0, 1], 0], [[2], 0]]), { time: 1000 });
    assert.deepEqual([flat.objective, flat.sweeps], [0, 0]);
  });

  test("a coupling of 10⁻³⁵ beside one of −1", async () => {
    assert.equal((await run(polynomial([[[0, 1], 1e-35], [[1, 2], -1]]))).objective, -1);
  });

  test("seed 0 gives the same five different reads on any number of threads", async () => {
    const large = regularGraph({ size: 400, degree: 3, couplings: "gaussian" });
    const [one, two] = [
      await run(large, { seed: 0, reads: 5, sweeps: 100, jobs: 1 }),
      await run(large, { seed: 0, reads: 5, sweeps: 100, jobs: 2 }),
    ];
    assert.deepEqual({ ...one, seconds: 0 }, { ...two, seconds: 0 });
    assert.equal(new Set(one.objectives).size, 5);
  });

  test("a QUBO from a given state", async () => {
    const { state, objective } = await run(qubo, { initial: [1, 0, 1] });
    assert.deepEqual(state, { 0: 1, 1: 1, 2: 1 });
    assertClose(objective, -14.7, 1e-12);
  });

  test("zero sweeps return the given state; 2,345 are 2,345", async () => {
    const { state, objective } = await run(qubo, { initial: { 0: 1, 1: 0, 2: 1 }, sweeps: 0 });
    assert.deepEqual([state, objective], [{ 0: 1, 1: 0, 2: 1 }, -9.9]);
    const { sweeps, stopped } = await run(qubo, { sweeps: 2345, reads: 1 });
    assert.deepEqual([sweeps, stopped], [2345, false]);
  });

  test("a time limit, a signal or a target ends 10⁹ sweeps with the best state so far", async () => {
    for (
      const [cause, limit] of [
        ["time", () => ({ time: 0.1 })],
        ["signal", () => ({ signal: AbortSignal.timeout(100) })],
        ["signal", () => ({ signal: AbortSignal.abort() })],
        ["target", () => ({ target: -20 })],
      ]
    ) {
      const { stopped, stoppedBy, objective, spins, sweeps } = await run(graph, {
        sweeps: 1e9,
        ...limit(),
      });
      assert.equal(stoppedBy, cause);
      assert.ok(stopped && sweeps < 1e9 && objective <= -20);
      assert.equal(objective, graph.energy(spins));
    }
  });

  test("a start that meets the target is returned without a sweep", async () => {
    const chain = polynomial(Array.from({ length: 1999 }, (_, i) => [[i, i + 1], -1]));
    const initial = new Array(2000).fill(-1);
    const result = await run(chain, { initial, target: -1999, time: 1000 });
    assert.deepEqual([[...result.spins], result.sweeps, result.warnings], [initial, 0, []]);
  });

  test("labels come back as they went in", async () => {
    const model = polynomial([[[0], 1], [[1], -1], [[2], 1], [[3], 1]], {
      labels: [[0, 1], "a", 4, "__proto__"],
    });
    assert.equal(
      JSON.stringify((await run(model)).state),
      '{"4":-1,"[0,1]":-1,"a":1,"__proto__":-1}',
    );
  });

  test("the optimum of any small polynomial, from either side", async () => {
    await fc.assert(
      fc.asyncProperty(models({ order, tame: true }), fc.boolean(), async (model, maximize) => {
        const best = (maximize ? Math.max : Math.min)(
          ...allStates(model.size).map((spins) => model.energy(spins)),
        );
        assertClose(
          (await run(model, { maximize, sweeps: 60, reads: 32, jobs: 1 })).objective,
          best,
          1e-9,
        );
      }),
      { ...PROPERTY, numRuns: 30 },
    );
  });

  test("a model of one's own", async () => {
    const model = { ...perceptron({ size: 15, patterns: 12 }) };
    if (order === 2) return await assertRefuses(() => run(model), /only for a polynomial/);
    assert.equal(
      (await run(model, { sweeps: 200 })).objective,
      exact(model, { beta: 1 }).groundEnergy,
    );
  });
}

Deno.test("a hub whose field would overflow a byte is solved", async () => {
  const star = polynomial(Array.from({ length: 300 }, (_, leaf) => [[0, leaf + 1], 1]));
  assert.deepEqual(new Set((await solve(star, { seed: 1 })).objectives), new Set([-300]));
});

Deno.test("a small objective under huge penalties is still optimised", async () => {
  // A maximum-weight independent set on a path, whose optimum follows by dynamic programming.
  const gains = Array.from({ length: 24 }, (_, i) => 2 + Math.sin(i * i));
  const [best] = gains.reduce(([any, free], gain) => [Math.max(any, free + gain), any], [0, 0]);
  const terms = gains.flatMap((gain, i) => [[[i], -gain], ...i > 0 ? [[[i - 1, i], 1e8]] : []]);
  assertClose(
    (await solve(polynomial(terms, { vartype: "binary" }), { seed: 1, sweeps: 5000 })).objective,
    -best,
    1e-9,
  );
});

Deno.test("a given schedule is used and reported; a wrong one is refused", async () => {
  const hot = await solve(graph, { betaRange: [1e-9, 1e-9], seed: 1 });
  const cold = await solve(graph, { seed: 1 });
  assert.deepEqual(hot.schedule, { betaRange: [1e-9, 1e-9] });
  assert.ok(estimate(hot.objectives).mean > estimate(cold.objectives).mean);
  await assertRefuses(() => solve(graph, { swepes: 1 }), /"swepes" is unknown/);
  await assertRefuses(() => solve(graph, { betaRange: [2, 1] }), /hot ≤ cold/);
  await assertRefuses(() => solve(graph, { method: "sa", tau: 1.2 }), /tau does not apply/);
  await assertRefuses(() => solve(graph, { method: "sqa", replicas: 1 }), /at least 2/);
  await assertRefuses(() => solve(graph, { initial: [1] }), /60 values/);
});

Deno.test("one long read reports its best so far, and the trace falls to the result", async () => {
  const controller = new AbortController();
  const { trace, objective, stopped } = await solve(largeGraph, {
    ...{ sweeps: 1e9, reads: 1, seed: 1, trace: true, signal: controller.signal },
    onProgress: (_, best) => best !== undefined && controller.abort(),
  });
  assert.deepEqual([stopped, trace.at(-1).objective], [true, objective]);
  trace.slice(1).forEach((row, k) =>
    assert.ok(row.objective < trace[k].objective && row.seconds >= trace[k].seconds)
  );
  const untraced = await solve(triangle);
  await assertRefuses(() => traceFigure(untraced), /trace: true/);
});

Deno.test("the result and its table say why a search stopped, and what is proven", async () => {
  const chain = polynomial(Array.from({ length: 99 }, (_, i) => [[i, i + 1], -1]));
  const cases = [
    [graph, { reads: 1 }, null, false, undefined],
    [graph, { time: 0.02 }, "time", false, "Stopped by the time limit."],
    [graph, { time: 1000, target: -20 }, "target", false, "Stopped on reaching the target."],
    [graph, { signal: AbortSignal.abort() }, "signal", false, "Stopped by an interruption."],
    [chain, { time: 1000 }, "optimum", true, "Stopped on reaching the optimum."],
    [chain, { sweeps: 1, initial: new Array(100).fill(1) }, null, true, undefined],
    [triangle, { time: 1000 }, "optimum", true, "Stopped on reaching the optimum."],
    [triangle, {}, null, true, undefined],
    [triangle, { reads: 4 }, null, false, undefined],
  ];
  for (const [model, options, stoppedBy, proven, note] of cases) {
    const result = await solve(model, { ...options, seed: 1, jobs: 1 });
    const { rows, notes } = solveTable(result, "energy");
    assert.deepEqual(
      [result.stoppedBy, result.stopped, result.proven, notes[0], rows[1]],
      [stoppedBy, !!stoppedBy, proven, note, [
        "optimal",
        proven ? "yes: no better state exists" : "not proven",
      ]],
    );
  }
});
