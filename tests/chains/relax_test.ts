import fc from "fast-check";
import { estimate } from "../../lib/stats/estimate.ts";
import {
  createChain,
  exact,
  lattice,
  potts,
  quantum,
  regularGraph,
  relax,
  robust,
} from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { exactOverlap } from "../support/exact_cases.ts";

const GLASS = regularGraph({ size: 8, degree: 3, couplings: "gaussian", seed: 1 });
const SEEDS = Array.from({ length: 16 }, (_, seed) => seed);
const withoutClock = (rows) => rows.map(({ seconds: _, ...row }) => row);

/** The last row of a run with each seed. */
const ends = (system, options) => SEEDS.map((seed) => relax(system, { ...options, seed }).at(-1));
const over = (rows, name) => estimate(rows.map((row) => row[name]));

Deno.test("relax's rows are evenly spaced in the logarithm, and the last is at steps", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 50_000 }), (steps) => {
      const rows = relax(GLASS, { beta: 1, sampler: "rrr", steps, seed: 1 });
      assert.equal(rows.at(-1).step, steps);
      for (const [k, row] of rows.slice(1).entries()) {
        assertClose(row.step, rows[k].step * 2 ** 0.25, 1.1);
        assert.ok(row.step > rows[k].step && row.seconds >= rows[k].seconds);
      }
      assert.ok(rows.length > 4 * Math.log2(steps / 16));
    }),
    { seed: 1, numRuns: 30 },
  );
});

Deno.test("relax ends at the exact energy, on kernels and readable samplers, in any system", () => {
  const ring = potts({ size: 3, states: 3, couplings: [[0, 1, -1], [1, 2, 0.5], [2, 0, -1]] });
  const small = regularGraph({ size: 4, degree: 3, couplings: "gaussian", seed: 1 });
  const cases = [
    ...["metropolis", "bkl", "wtm", "rrr"].map((sampler) => [GLASS, { sampler }]),
    [GLASS, { sampler: "rrr", readable: true }],
    [quantum(small, { transverseField: 1, replicas: 4 }), { sampler: "rrr" }],
    [quantum(small, { transverseField: 1 }), {}],
    [robust(small, { gamma: 1, replicas: 3 }), { sampler: "heat-bath" }],
    [ring, { sampler: "rrr" }],
  ];
  for (const [system, options] of cases) {
    const energy = over(ends(system, { beta: 0.7, steps: 40_000, ...options }), "energy");
    assertAgrees(energy, exact(system, { beta: 0.7 }).energy, JSON.stringify(options));
    assert.ok(energy.error < 0.15);
  }
});

Deno.test("a row holds the means since the row before, of the chain that createChain gives", () => {
  const options = { beta: 1, sampler: "rrr", seed: 3 }, chain = createChain(GLASS, options);
  const observables = { twice: (spins) => 2 * GLASS.energy(spins) };
  for (const row of relax(GLASS, { ...options, steps: 3000, observables })) {
    const { attempts, moves } = chain;
    chain.advance(row.step - attempts);
    assert.equal(row.acceptance, (chain.moves - moves) / (row.step - attempts));
    assertClose(row.twice, 2 * row.energy, 1e-9);
  }
  const [one, again, other] = [1, 1, 2].map((seed) =>
    withoutClock(relax(GLASS, { ...options, steps: 500, seed }))
  );
  assert.deepEqual(one, again);
  assert.notDeepEqual(one, other);
});

Deno.test("a chain that accepts every flip is read in both halves of its states", () => {
  const observables = { parity: (spins) => spins.reduce((a, b) => a * b) };
  const rows = ends(GLASS, { beta: 0, sampler: "metropolis", steps: 2 ** 14, observables });
  assertAgrees(over(rows, "parity"), 0);
  assert.ok(over(rows, "parity").error < 0.1);
});

Deno.test("the overlaps agree in equilibrium, and differ in a frozen glass", () => {
  const warm = ends(GLASS, { beta: 0.6, sampler: "rrr", steps: 5000, overlaps: true });
  for (const name of ["selfOverlap", "crossOverlap"]) {
    assertAgrees(over(warm, name), exactOverlap(GLASS, 0.6), name);
  }
  const large = regularGraph({ size: 1000, degree: 3, couplings: "gaussian", seed: 1 });
  const { selfOverlap, crossOverlap } = relax(large, {
    beta: 50,
    sampler: "metropolis",
    steps: 1e5,
    overlaps: true,
    seed: 1,
  }).at(-1);
  assert.ok(selfOverlap > 0.9 && crossOverlap < 0.05);
});

Deno.test("relax starts from initial, and a frozen chain's timed run ends", () => {
  const magnet = lattice({ length: 4, dimension: 2, couplings: "ferromagnetic" });
  const initial = new Int8Array(16).fill(1);
  for (const length of [{ steps: 1000 }, { seconds: 0.002 }]) {
    for (const sampler of ["rrr", "bkl"]) {
      const rows = relax(magnet, { beta: 500, sampler, initial, ...length });
      assert.ok(rows.every(({ energy, acceptance }) => energy === -32 && acceptance === 0));
    }
  }
  assert.ok(relax(GLASS, { beta: 1, seconds: 0.004 }).at(-1).seconds >= 0.004);
});

Deno.test("relax refuses bad options by name", async () => {
  const cases = [
    [{}, /either steps or seconds: got neither/],
    [{ steps: 10, seconds: 1 }, /got both/],
    [{ steps: 1.5 }, /steps must be/],
    [{ steps: 10, sweeps: 1 }, /"sweeps" is unknown/],
    [{ steps: 10, sampler: "tempering" }, /sampler/],
    [{ steps: 10, observables: { energy: () => 1 } }, /"energy" has the name of a column/],
    [{ steps: 10, observables: { x: () => NaN } }, /observable "x" gave NaN/],
  ];
  for (const [options, message] of cases) {
    await assertRefuses(() => relax(GLASS, { beta: 1, ...options }), message);
  }
});
