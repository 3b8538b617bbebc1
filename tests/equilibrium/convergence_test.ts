import * as checks from "../../lib/equilibrium/convergence.ts";
import { assert } from "../support/assert.ts";

/** The check finds nothing in `good`, and one such problem once any of the `changes` is made. */
function assertDivides(check, good, changes, problem) {
  assert.deepEqual(check(good), []);
  for (const change of changes) {
    const findings = check({ ...good, ...change });
    assert.equal(findings.length, 1, JSON.stringify(change));
    assert.match(findings[0].problem, problem);
  }
}

Deno.test("a diagnosis has all findings of the first stage with any, and goes no further", () => {
  const passes = () => [], finds = (name) => (facts) => [{ problem: facts[name] }];
  const stages = [[passes], [finds("a"), passes, finds("b")], [() => assert.fail("it went on")]];
  assert.deepEqual(checks.diagnose({ a: "x", b: "y" }, stages), [{ problem: "x" }, {
    problem: "y",
  }]);
  assert.deepEqual(checks.diagnose({}, [[passes], [passes]]), []);
});

Deno.test("a run needs 64 sweeps, and the end of its burn-in", () => {
  assertDivides(checks.enoughSweeps, { sweeps: 64 }, [{ sweeps: 63 }], /too few/);
  assertDivides(checks.burnInEnded, { isBurntIn: true }, [{ isBurntIn: false }], /burn-in/);
});

Deno.test("19 instances in 20 need ten round trips", () => {
  const { enoughRoundTrips } = checks;
  const some = (short) => ({
    roundTrips: Array.from({ length: 100 }, (_, k) => k < short ? 9 : 10),
  });
  assertDivides(enoughRoundTrips, { roundTrips: [10] }, [{ roundTrips: [9.9] }], /fresh states$/);
  assertDivides(enoughRoundTrips, some(5), [some(6)], /in some instances$/);
  assert.deepEqual(enoughRoundTrips({ roundTrips: [] }), []);
});

Deno.test("chains mix with enough independent samples, and an R-hat of at most 1.05", () => {
  const { chainsMix } = checks;
  const run = (adequacy, rHat) => ({ sweeps: 1000, mixing: [{ name: "energy", adequacy, rHat }] });
  assertDivides(chainsMix, run(1, 1.05), [run(1, 1.051), run(0.5, 1.051)], /energy \(R-hat 1.05\)/);
  assertDivides(
    chainsMix,
    run(1, 1),
    [run(0.99, 1), run(NaN, NaN)],
    /are too short for the energy/,
  );
  assertDivides(
    chainsMix,
    run(1),
    [run(0.99), run(NaN)],
    /disagree on the energy, or are too short/,
  );
  assert.equal(chainsMix(run(0.25, 1))[0].remedy, "Run at least 8000 sweeps.");
});

Deno.test("a drift counts beyond four of its errors, and beyond the reported error", () => {
  const drift = (mean, reportedError) => ({
    drifts: [{
      name: "q²",
      differences: [{ mean: 0, error: 1 }, { mean, error: 0.5 }],
      reportedError,
    }],
  });
  assertDivides(checks.noDrift, drift(2, 1), [drift(2.01, 1), drift(-2.01, 1)], /on the q²/);
  assertDivides(checks.noDrift, drift(3, 3), [drift(3.01, 3), drift(2.01, NaN)], /on the q²/);
});

Deno.test("each chain needs 50 moves, not only of free spins, unless swaps bring it states", () => {
  const good = { roundTrips: [], chains: 4, moves: 200, onlyFreeSpinsMove: false };
  assertDivides(checks.chainsMove, good, [{ moves: 199 }], /199 moves in all/);
  assertDivides(checks.chainsMove, good, [{ onlyFreeSpinsMove: true }], /feel no energy/);
  assert.deepEqual(checks.chainsMove({ ...good, moves: 0, roundTrips: [0] }), []);
});

Deno.test("valleys differ if the self-overlap leads by five errors, and by 0.1", () => {
  // The error of the lead is 5 units.
  const lead = (by, unit) => ({
    overlaps: { self: { mean: 0.4 + by, error: 3 * unit }, cross: { mean: 0.4, error: 4 * unit } },
  });
  assertDivides(checks.sameValley, lead(0.249, 0.01), [lead(0.251, 0.01)], /different valleys/);
  assertDivides(checks.sameValley, lead(0.099, 0), [lead(0.101, 0)], /different valleys/);
  assert.deepEqual(checks.sameValley(lead(-0.3, 0)), []);
});

Deno.test("a mirror image that is clearly missed counts, where the sign matters", () => {
  const missed = (mean, error) => ({ overlaps: { mirror: { mean, error } }, signMatters: true });
  assertDivides(checks.bothSigns, missed(0.49, 0.1), [missed(0.51, 0.1)], /mirror image/);
  assertDivides(checks.bothSigns, missed(0.099, 0), [missed(0.101, 0)], /mirror image/);
  assert.deepEqual(checks.bothSigns({ ...missed(1, 0), signMatters: false }), []);
});

Deno.test("another valley that a fresh start finds counts", () => {
  const finds = (answer) => ({ findsAnotherValley: () => answer });
  assertDivides(checks.noOtherValley, finds(false), [finds(true)], /stuck in one valley/);
});
