// Crossings of made-up curves, whose answer is known. tests/slow/lattices_test.ts has real scans.
import { stream } from "../../lib/base/random.ts";
import { scanFigure } from "../../lib/figures/mod.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { crossings, lattice, potts, regularGraph, scan } from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { once } from "../support/runs.ts";

const evenly = (count) => Array.from({ length: count }, (_, k) => 0.3 + 0.3 * k / (count - 1));

/** A scan whose Binder ratio is `curve`, plus noise that is correlated between temperatures. */
function madeUp(length, curve, { betas = evenly(7), error = 1e-3, correlation = 0, random } = {}) {
  const shared = Math.sqrt(correlation) * (random?.normal() ?? 0);
  const noise = () => error * (shared + Math.sqrt(1 - correlation) * (random?.normal() ?? 0));
  return {
    lattice: { lengths: [length, length], couplings: "ferromagnetic" },
    points: betas.map((beta) => ({ beta, binder: { mean: curve(beta) + noise(), error } })),
    errorCorrelations: { binder: betas.map((a) => betas.map((b) => a === b ? 1 : correlation)) },
  };
}

const scaled = (length, options) =>
  madeUp(length, (beta) => Math.tanh(length * (beta - 0.43)) / 3, options);

Deno.test("successive sizes cross where their curves do, in whatever order they are given", () => {
  const betas = evenly(13).toReversed();
  const found = crossings([8, 2, 4].map((length) => scaled(length, { betas })));
  assert.deepEqual([found.map(({ lengths }) => lengths), found.warnings], [[[2, 4], [4, 8]], []]);
  for (const { quantity, beta, temperature } of found) {
    assert.equal(quantity, "binder");
    assertClose(beta.mean, 0.43, 1e-4);
    assertClose(temperature.mean * beta.mean, 1, 1e-12);
    assertClose(temperature.error / temperature.mean, beta.error / beta.mean, 1e-12);
  }
  assert.match(String(found), /4 and 8 +Binder ratio of m +2\.32/);
});

Deno.test("errors cover the crossing over many seeds, however the temperatures are correlated", () => {
  for (const correlation of [0, 0.95]) {
    const scores = Array.from({ length: 300 }, (_, seed) => {
      const options = { betas: evenly(21), error: 0.01, correlation, random: stream(seed) };
      const [{ beta }] = crossings([scaled(2, options), scaled(4, options)]);
      return (beta.mean - 0.43) / beta.error;
    });
    // The spread of 300 scores is known to 4%.
    assertClose(Math.sqrt(mean(scores.map((z) => z * z))), 1, 0.16, `correlation ${correlation}`);
  }
});

Deno.test("the error allows for temperatures that are too far apart to show the curves' shape", () => {
  for (const count of [2, 3, 4, 5, 7]) {
    const options = { betas: evenly(count), error: 1e-7 };
    const [{ beta }] = crossings([scaled(4, options), scaled(8, options)]);
    assertClose(beta.mean, 0.43, 3 * beta.error, `${count} temperatures`);
  }
});

Deno.test("repeats of a size are pooled, by their own errors or else by their scatter", () => {
  const random = stream(1), options = { error: 0.01, correlation: 1, random };
  const repeats = [2, 4].flatMap((length) =>
    Array.from({ length: 400 }, () => scaled(length, options))
  );
  const bare = repeats.map(({ lattice, points }) => ({ lattice, points }));
  for (const [{ beta }] of [crossings(repeats), crossings(bare)]) {
    assertAgrees(beta, 0.43);
    // The slopes differ by 2/3.
    assertClose(beta.error / (0.01 * Math.SQRT2 / 20 * 1.5), 1, 0.1);
  }
});

Deno.test("curves that do not cross, cross twice or only merge are reported as such", () => {
  const against = (curve) => crossings([madeUp(4, () => 0), madeUp(8, curve)]);
  const cases = [
    [(beta) => beta, /L = 4 and 8 do not cross in this range/],
    [(beta) => (beta - 0.38) * (beta - 0.52) * 9, /more than once: near T = 2\.632, 1\.923/],
    [(beta) => Math.min(5e-4, beta - 0.5), /beyond their errors.*agree at T = 2, 1\.818, 1\.667/],
    [(beta) => 2e-3 * Math.sin(100 * beta), /agree at every T/],
    [(beta) => 0.4 - beta, /cross near T = 2\.5, but the wrong way round/],
    [() => NaN, /too few temperatures/],
  ];
  for (const [curve, pattern] of cases) {
    const found = against(curve);
    assert.deepEqual(found, []);
    assert.match(found.warnings.join(), pattern);
    assert.match(String(found), pattern);
  }
  const doubtful = against((beta) => Math.min(2e-3, beta - 0.48));
  assert.deepEqual(doubtful.length, 1);
  assert.match(doubtful.warnings.join(), /may only merge/);
  const stuck = scaled(8);
  stuck.points[3].converged = false;
  assert.match(crossings([scaled(4), stuck]).warnings.join(), /not converged at T = 2\.222/);
});

Deno.test("errors that leave out the disorder, or count one scan twice, get a warning", () => {
  const warningsOf = (more, seeds = [0]) =>
    crossings([2, 4].flatMap((length) =>
      seeds.map((seed) => {
        const scan = scaled(length), { instances = 1, randomField = 0 } = more;
        return { ...scan, instances, seed, lattice: { ...scan.lattice, randomField } };
      })
    )).warnings.join();
  assert.match(
    warningsOf({ randomField: 1 }),
    /single instance.*only thermal.*Scan many instances/,
  );
  assert.match(warningsOf({}, [7, 7]), /L = 2 are not independent/);
  assert.match(warningsOf({ randomField: 1, instances: 64 }, [64, 1]), /not independent/);
  assert.equal(warningsOf({ randomField: 1, instances: 64 }, [65, 1]), "");
  assert.equal(warningsOf({}, [1, 2]), "");
});

Deno.test("a Potts magnet's curves also cross in its hot phase, which is not taken for a transition", async () => {
  // Four states order at β = 1.0986.
  const results = [];
  for (const length of [3, 6]) {
    const model = potts(lattice({ length, dimension: 2, couplings: "ferromagnetic" }), {
      states: 4,
    });
    results.push(await scan(model, { betas: [0, 0.2, 0.4, 0.6, 0.7], sweeps: 8000, ...once }));
  }
  const { warnings } = crossings(results);
  assert.match(warnings.join(), /of m: [^:]* the wrong way round/);
  assert.match(warnings.join(), /of q: [^:]* within the disordered phase/);
});

const scanOf = (options) =>
  scan(lattice({ dimension: 2, ...options }), { betas: [0.2, 0.3], sweeps: 64, ...once });

Deno.test("only the quantities that mark a transition are compared, and a missing ξ is explained", async () => {
  const couplings = "ferromagnetic", xi = "correlationLength";
  const cases = [
    [{ couplings }, ["binder", "overlapBinder", xi], /^$/],
    [{}, ["overlapBinder", xi], /^$/],
    [{ couplings: "antiferromagnetic" }, ["overlapBinder", xi], /that of the overlap/],
    [{ couplings, randomField: 1 }, ["binder", xi], /^$/],
    [{ couplings, boundary: "open" }, ["binder", "overlapBinder"], /left out.*periodic/],
    [{ couplings, field: 0.1 }, [], /left out.*field/],
    [{ randomField: 1 }, [], /left out.*field/],
  ];
  for (const [options, quantities, pattern] of cases) {
    const result = await scanOf({ length: 3, ...options });
    assert.deepEqual(Object.keys(result.errorCorrelations), quantities);
    assert.equal(xi in result.points[0], quantities.includes(xi));
    assert.match(result.warnings.join(), pattern);
  }
});

Deno.test("scans that are not sizes of one lattice are refused, but can be drawn together", async () => {
  const small = await scanOf({ length: 3 }), large = await scanOf({ length: 4 });
  const graph = await scan(regularGraph({ size: 8, degree: 3 }), {
    betas: [0.2],
    sweeps: 64,
    ...once,
  });
  const cases = [
    [[small, graph], /must be of a lattice/],
    [[small, await scanOf({ length: [4, 2] })], /only in size/],
    [[small, await scanOf({ length: 4, geometry: "triangular" })], /only in size/],
    [[small, { ...large, errorCorrelations: undefined }], /needs independent repeats/],
    [[small, { ...large, points: [{ ...large.points[0], beta: 1 }] }], /share no temperature/],
  ];
  for (const [results, pattern] of cases) {
    await assertRefuses(() => crossings(results), pattern);
    assert.doesNotMatch(scanFigure(results).svg, /NaN|undefined/);
  }
  await assertRefuses(() => crossings(small), /needs an array/);
  await assertRefuses(() => scanFigure([]), /array is empty/);
  assert.match(crossings([small]).warnings.join(), /two sizes/);
  const stored = JSON.parse(JSON.stringify([small, large]));
  assert.deepEqual(crossings(stored).warnings, crossings([small, large]).warnings);
});

Deno.test("results that went through JSON, which has no Infinity or NaN, give the same figure", async () => {
  const results = [];
  for (const length of [3, 4]) {
    const model = lattice({ length, dimension: 2, couplings: "ferromagnetic" });
    results.push(await scan(model, { betas: [0, 0.3, 9], sweeps: 64, ...once }));
  }
  assert.equal(results[0].points[2].correlationLength.mean, Infinity);
  for (const given of [results, results[0]]) {
    const stored = JSON.parse(JSON.stringify(given));
    for (const against of ["beta", "temperature"]) {
      const [before, after] = [given, stored].map((each) =>
        scanFigure(each, { against }).svg.match(/<title>[^<]*|c[xy]="[^"]*/g)
      );
      assert.deepEqual(after, before);
    }
  }
});
