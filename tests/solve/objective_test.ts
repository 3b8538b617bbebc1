import fc from "fast-check";
import { exact, parseModel, solve } from "../../mod.ts";
import { allStates, PROPERTY } from "../support/arbitraries.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { lines, wcnf } from "../support/files.ts";

/** The violated hard clauses and the violated soft weight, in whole numbers of any size. */
function violations(clauses, spins) {
  const broken = clauses.filter(([, literals]) =>
    !literals.some((x) => x * spins[Math.abs(x) - 1] > 0)
  );
  const soft = broken.filter(([weight]) => weight !== "h");
  return [broken.length - soft.length, soft.reduce((sum, [weight]) => sum + BigInt(weight), 0n)];
}

Deno.test("solve finds the least soft weight among feasible states, exactly up to 2⁵³", async () => {
  const literal = fc.constantFrom(1, 2, 3, 4, 5, -1, -2, -3, -4, -5);
  const weight = fc.oneof(
    fc.constant("h"),
    fc.integer({ min: 0, max: 9 }),
    fc.integer({ min: 1, max: 9 }).map((less) => 2 ** 50 - less),
  );
  const formulas = fc.array(
    fc.tuple(
      weight,
      fc.oneof(
        { arbitrary: fc.array(literal, { maxLength: 3 }), weight: 9 },
        fc.array(literal, { minLength: 6 }),
      ),
    ),
    { minLength: 1, maxLength: 8 },
  );
  await fc.assert(
    fc.asyncProperty(formulas, async (clauses) => {
      const model = wcnf(clauses.map((clause) => [...clause.flat(), 0].join(" ")).join(" / "));
      const { objective, feasible, spins } = await solve(model, {
        seed: 1,
        jobs: 1,
        sweeps: 60,
        reads: 16,
      });
      const [hard, soft] = violations(clauses, spins);
      assert.deepEqual([BigInt(objective), feasible], [soft, hard === 0]);
      const allowed = allStates(model.size).map((state) => violations(clauses, state)).filter((
        [hard],
      ) => !hard);
      assert.equal(feasible, allowed.length > 0);
      assert.ok(allowed.every(([, other]) => other >= soft));
    }),
    PROPERTY,
  );
});

Deno.test("the last unit of a weight near 2⁵³ decides, and a target is met only by a feasible state", async () => {
  const half = 2 ** 52;
  const close = await solve(wcnf(`${half} 1 0 / ${half - 1} -1 0 / h 2 0 / 1 -2 0`), { seed: 1 });
  assert.deepEqual([close.objective, close.state], [half, { 1: 1, 2: 1 }]);
  assert.match(String(close), /4503599627370496/);
  const below = wcnf("p wcnf 1 2 9007199254740993 / 9007199254740992 1 0 / 9007199254740993 -1 0");
  assert.deepEqual([...below.formula.weights], [2 ** 53, Infinity]);
  const met = await solve(wcnf("h 1 0 / 1 -1 0"), { target: 99, initial: [-1], seed: 1 });
  assert.deepEqual([met.objective, met.feasible], [1, true]);
});

Deno.test("hard clauses that cannot hold are reported, and cannot be maximised", async () => {
  const model = wcnf("h 1 0 / h -1 0 / 2 2 0"), result = await solve(model, { seed: 1 });
  assert.deepEqual([result.objective, result.feasible], [0, false]);
  assert.match(String(result), /feasible +NO/);
  await assertRefuses(() => solve(model, { maximize: true }), /hard clauses/);
});

Deno.test("a profit is maximised with or without being asked, and β applies to its negative", async () => {
  const model = parseModel(lines("1 / 2 3 / 1 1 4 / 2 2 3 / 1 2 -1"));
  for (const maximize of [false, true]) {
    assert.equal((await solve(model, { maximize, seed: 1, jobs: 1 })).objective, 5);
  }
  assert.equal(exact(model, { beta: 1 }).groundEnergy, -5);
});

Deno.test("a cut is maximised and recounted, and a solved formula ends an open search", async () => {
  const triangle = parseModel("3 3\n1 2 0.1\n2 3 0.2\n1 3 0.4\n");
  for (const maximize of [false, true]) {
    assert.equal((await solve(triangle, { maximize })).objective, 0.2 + 0.4);
  }
  assert.equal((await solve(parseModel("p cnf 2 2\n1 2 0\n-1 0\n"), { time: 1000 })).objective, 0);
});
