import { estimateOf, MOMENT, OBSERVABLE_NAMES } from "../../lib/equilibrium/observables.ts";
import { parseLattice } from "../../lib/models/lattice.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { lattice } from "../../mod.ts";
import { assert, assertClose } from "../support/assert.ts";

const MOMENTS = {
  energy: -5,
  energyVariance: 18,
  absM: 0.4,
  mVariance: 0.25,
  absMVariance: 0.125,
  m2: 0.5,
  m4: 0.3,
  q2: 0.2,
  q4: 0.06,
  structureFactor: 0.05,
  logZ: 7,
};
const kind = kindOf(lattice({ length: 6, dimension: 2 }));

const squareOf = (length, isFerromagnet) =>
  parseLattice({ length, dimension: 2, couplings: isFerromagnet ? "ferromagnetic" : "binary" })
    .shape;

/** What is reported for 36 spins at β = 2, if every formula has this statistical `error`. */
function reported(name, { error = 0, moments: changed, isFerromagnet = false, ...rest } = {}) {
  const moments = [];
  for (const [key, value] of Object.entries({ ...MOMENTS, ...changed })) {
    moments[MOMENT[key]] = value;
  }
  const shape = squareOf(6, isFerromagnet);
  const run = { kind, beta: 2, lattice: shape, origin: 100, moments, samples: 1000, dwell: 1 };
  return estimateOf(name, { ...run, ...rest }, (formula) => ({ mean: formula(moments), error }));
}

/** The value, and by how much a state that is too rare to be seen could differ. */
const KNOWN = {
  energy: [95, 5],
  specificHeat: [2, 100 / 36],
  absoluteMagnetization: [0.4, 4 / 9],
  susceptibility: [18, 128 / 9],
  absoluteSusceptibility: [9, 128 / 9],
  binder: [0.6, 4 / 9],
  overlap: [0.2, 0.2],
  overlapBinder: [0.75, 4 / 9],
  // At L = 6, 2 sin(π / L) is 1.
  correlationLength: [Math.sqrt(3), 0],
  logZ: [-193, 1],
};

Deno.test("each observable has its known value on given moments", () => {
  for (const name of OBSERVABLE_NAMES) {
    assert.ok(name in KNOWN, `add the value and the floor of ${name} to KNOWN`);
    assertClose(reported(name).mean, KNOWN[name][0], 1e-12, name);
  }
});

Deno.test("the least error is one rare state's share of the samples, added in quadrature", () => {
  for (const [name, [, floor]] of Object.entries(KNOWN)) {
    assertClose(reported(name).error, floor / 1000, 1e-12, name);
    assertClose(reported(name, { dwell: 8, samples: 50 }).error, 0.16 * floor, 1e-12, name);
  }
  assertClose(reported("energy", { error: 0.012 }).error, 0.013, 1e-12);
  assert.equal(reported("logZ", { beta: 0 }).error, 0);
});

Deno.test("both Binder ratios are 0 for a Gaussian, and 2/3 and 1 in an ordered phase", () => {
  for (const [fourth, ofM, ofQ] of [[0.75, 0, 0], [0.25, 2 / 3, 1]]) {
    const moments = { m2: 0.5, m4: fourth, q2: 0.5, q4: fourth };
    assertClose(reported("binder", { moments }).mean, ofM, 1e-12);
    assertClose(reported("overlapBinder", { moments }).mean, ofQ, 1e-12);
  }
});

Deno.test("a Binder ratio has an error bar only after ten flips away from m = 0", () => {
  const errorAfter = (flips) =>
    reported("binder", { moments: { m2: flips * (2 / 36) ** 2 / 1000 } }).error;
  assert.deepEqual([9.9, 10.1].map(errorAfter).map(Number.isNaN), [true, false]);
});

Deno.test("ξ is that of a lattice propagator, from m in a ferromagnet and otherwise from q", () => {
  for (const length of [4, 10]) {
    const structureFactor = 0.5 / (1 + 2.5 ** 2 * (2 - 2 * Math.cos(2 * Math.PI / length)));
    for (const [isFerromagnet, m2, q2] of [[true, 0.5, 0.1], [false, 0.1, 0.5]]) {
      const run = {
        lattice: squareOf(length, isFerromagnet),
        moments: { m2, q2, structureFactor },
      };
      assertClose(reported("correlationLength", run).mean, 2.5, 1e-12);
    }
  }
});

Deno.test("ξ's error bar is the root of that of ξ², which may reach below 0", () => {
  const xi = (q2, error, structureFactor = 1 / 32) =>
    reported("correlationLength", { error, moments: { q2, structureFactor } });
  // ξ² = 5 ± 4 runs from 1² to 3², and −0.5 ± 4 is taken to run from 0 to 2².
  assertClose(xi(6 / 32, 4).error, 1, 1e-12);
  assert.deepEqual(xi(1 / 64, 4), { mean: 0, error: 1 });
  assert.deepEqual(xi(1, 0, 1e-30), { mean: Infinity, error: NaN });
});
