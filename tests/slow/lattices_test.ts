// Each geometry against its exact solution, and the errors of crossings over many seeds.
import { mean } from "../../lib/stats/autocorrelation.ts";
import { crossings, lattice, potts, scan } from "../../mod.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import { once } from "../support/runs.ts";
import { wavePower } from "../support/scan_cases.ts";

const couplings = "ferromagnetic";
const CRITICAL_BETAS = {
  triangular: Math.log(3) / 4,
  honeycomb: Math.log(2 + Math.sqrt(3)) / 2,
  kagome: Math.log(3 + 2 * Math.sqrt(3)) / 4,
};

async function scansOf(lengths, shape, options) {
  const results = [];
  for (const length of lengths) {
    results.push(
      await scan((seed) => lattice({ ...shape, length, seed }), { ...once, ...options }),
    );
  }
  return results;
}

for (const [geometry, critical] of Object.entries(CRITICAL_BETAS)) {
  Deno.test(`the ${geometry} ferromagnet's curves cross at its exact critical point`, async () => {
    const betas = [0.92, 0.96, 1, 1.04, 1.08].map((share) => share * critical);
    const options = { betas, sweeps: 4000, burnIn: 100 };
    const found = crossings(await scansOf([8, 16], { geometry, couplings }, options));
    assert.equal(found.length, 3);
    for (const { quantity, beta } of found) assertAgrees(beta, critical, quantity);
    assert.ok(found.at(-1).beta.error < 0.01 * critical);
  });
}

Deno.test("the three-state Potts ferromagnet's Binder ratios cross at its exact critical point", async () => {
  const results = [],
    options = { betas: [0.92, 0.96, 1, 1.04, 1.08], sweeps: 4000, burnIn: 100, ...once };
  for (const length of [8, 16]) {
    results.push(
      await scan(potts(lattice({ length, dimension: 2, couplings }), { states: 3 }), options),
    );
  }
  const found = crossings(results);
  assert.deepEqual(found.map(({ quantity }) => quantity), ["binder", "overlapBinder"]);
  for (const { beta } of found) assertAgrees(beta, Math.log(1 + Math.sqrt(3)));
  assert.match(results[0].warnings.join(), /correlation length is left out/);
});

Deno.test("frustrated antiferromagnets have Wannier's, and Kano and Naya's, residual entropies", async () => {
  // The entropy of N spins exceeds N times that of the infinite lattice by a constant of order 1.
  const cases = [["triangular", 12, -1, 0.3231], ["kagome", 6, -2 / 3, 0.5018]], beta = 4;
  for (const [geometry, length, energy, entropy] of cases) {
    const model = lattice({ geometry, length, couplings: "antiferromagnetic" }), { size } = model;
    const options = { betas: [beta], freeEnergy: true, sweeps: 4000, burnIn: 1000, ...once };
    const { points: [point] } = await scan(model, options);
    assertAgrees(point.energy, energy * size, geometry);
    assertClose(point.logZ.mean / size + beta * energy, entropy, 2 / size, geometry);
  }
});

/** Asserts that scores spread as standard normal ones, to three errors of that spread. */
function assertCovers(scores, label) {
  const spread = Math.sqrt(mean(scores.map((z) => z * z)));
  assertClose(spread, 1, 3 / Math.sqrt(2 * scores.length), label);
}

Deno.test("over many seeds, a crossing's error covers the crossing that enumeration gives", async () => {
  const shape = { dimension: 2, couplings }, lengths = [2, 4];
  const tables = lengths.map((length) => {
    const model = lattice({ ...shape, length }), { size } = model, byEnergy = new Map();
    // The first spin can stay up, since flipping all changes nothing.
    for (let code = 0; code < 2 ** size; code += 2) {
      const spins = new Int8Array(size).map((_, site) => code >> site & 1 ? -1 : 1);
      const energy = model.energy(spins), [m2, wave] = byEnergy.get(energy) ?? [0, 0];
      const m = spins.reduce((a, b) => a + b) / size;
      byEnergy.set(energy, [m2 + m * m, wave + wavePower(spins, model.data.lattice)]);
    }
    return [...byEnergy];
  });
  const ratioAt = (beta, k) => {
    const total = (column) =>
      tables[k].reduce((sum, [energy, row]) => sum + Math.exp(-beta * energy) * row[column], 0);
    return Math.sqrt(total(0) / total(1) - 1) / 2 / Math.sin(Math.PI / lengths[k]) / lengths[k];
  };
  let beta = 0.25;
  while (ratioAt(beta, 1) < ratioAt(beta, 0)) beta += 1e-4;
  const scores = [],
    options = { betas: [0.25, 0.35, 0.45, 0.55, 0.65], sweeps: 2000, burnIn: 40, chains: 2 };
  for (let seed = 0; seed < 50; seed++) {
    const found = crossings(await scansOf(lengths, shape, { ...options, seed }));
    const crossing = found.find(({ quantity }) => quantity === "correlationLength");
    if (crossing) scores.push((crossing.beta.mean - beta) / crossing.beta.error);
  }
  assert.ok(scores.length >= 45, `only ${scores.length} cross`);
  assertCovers(scores, "ferromagnet");
});

Deno.test("over many seeds, the errors cover also where the instances correlate the temperatures", async () => {
  const temperatures = [0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2], runs = [];
  for (let run = 0; run < 40; run++) {
    const options = { temperatures, instances: 256, sweeps: 128, seed: 256 * run };
    runs.push(await scansOf([3, 5], { dimension: 3 }, options));
  }
  const crossingOf = (results) =>
    crossings(results).find(({ quantity }) => quantity === "correlationLength")?.beta;
  const pooled = crossingOf(runs.flat()).mean, found = runs.map(crossingOf).filter(Boolean);
  assert.ok(found.length >= 30, `only ${found.length} cross`);
  assertCovers(found.map(({ mean, error }) => (mean - pooled) / error), "glass");
  // The correlation that a scan reports is the one between its repeats.
  const at = (place) => runs.map(([small]) => small.points[place].correlationLength.mean);
  const [a, b] = [2, 4].map((place) => at(place).map((value) => value - mean(at(place))));
  const product = (x, y) => mean(x.map((value, k) => value * y[k]));
  const between = product(a, b) / Math.sqrt(product(a, a) * product(b, b));
  const reported = mean(runs.map(([small]) => small.errorCorrelations.correlationLength[2][4]));
  assert.ok(reported > 0.5);
  assertClose(Math.atanh(reported), Math.atanh(between), 3 / Math.sqrt(runs.length - 3));
});
