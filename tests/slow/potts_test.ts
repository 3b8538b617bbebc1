// The square Potts ferromagnet against Baxter (1973), the verdict at its first-order transition,
// and the command.
import { join } from "node:path";
import { parseCsv } from "../../lib/base/csv.ts";
import { sample, scan } from "../../mod.ts";
import { assert, assertAgrees, assertClose } from "../support/assert.ts";
import { ok, rrr, testInFolder } from "../support/command.ts";
import { criticalBeta, plantedGraphText, pottsMagnet } from "../support/potts_cases.ts";
import { once } from "../support/runs.ts";

Deno.test("at Q = 3 the critical energy tends to Baxter's, as L to the power −4/5", async () => {
  const energyAt = async (length) => {
    const result = await sample(pottsMagnet(length, 3), { beta: criticalBeta(3), ...once });
    assert.deepEqual([result.sampler, result.advice], ["cluster", []]);
    return { mean: result.energy.mean / length ** 2, error: result.energy.error / length ** 2 };
  };
  const small = await energyAt(8), large = await energyAt(32), share = 1 / (4 ** 0.8 - 1);
  assertAgrees({
    mean: large.mean + share * (large.mean - small.mean),
    error: Math.hypot((1 + share) * large.error, share * small.error),
  }, -(1 + 1 / Math.sqrt(3)));
});

Deno.test("at Q = 10, chains that agree but stay in one phase are flagged", async () => {
  const model = pottsMagnet(32, 10), beta = criticalBeta(10);
  // At the transition, the disordered phase has the weight of one of the ten ordered ones.
  // Chains of clusters begin ordered, and those of Metropolis at random.
  const ordered = await sample(pottsMagnet(48, 10), { beta, sweeps: 8000, chains: 2, ...once });
  assert.match(ordered.advice.join("|"), /^The chains may be trapped .* the disordered one [^|]*$/);
  const { advice } = await sample(model, { beta, sampler: "metropolis", chains: 2, ...once });
  assert.ok(advice.length > 0);
  const betas = [0.9, 1, 1.1].map((share) => share * beta);
  const { points } = await scan(model, { betas, sweeps: 3000, chains: 2, ...once });
  assert.deepEqual(points.map(({ converged }) => converged), [true, false, true]);
});

testInFolder("--states reaches sample, scan, solve and exact", async (folder) => {
  const json = async (words) => JSON.parse(await ok(rrr(folder, ...words.split(" "), "--json")));
  const square = "lattice --length 3 --dimension 2 --couplings ferromagnetic";
  await json(`generate ${square} --out square.coo`);
  const { energy, model } = await json("exact square.coo --states 3 --beta 2");
  assert.deepEqual([model.vartype, model.states, model.objective], ["potts", 3, "energy"]);
  const sampled = await json("sample square.coo --states 3 --beta 2 --seed 1 --samples s.csv");
  assertAgrees(sampled.energy, energy);
  assert.ok(sampled.converged);
  const rows = parseCsv(Deno.readTextFileSync(join(folder, "s.csv")));
  assertClose(rows.filter((row) => row[0] === 2).length / rows.length, 1 / 3, 0.012);
  for (const source of ["square.coo", `--generate ${square}`]) {
    const scanned = await json(`scan ${source} --states 3 --betas 1,2 --sweeps 1000 --seed 1`);
    assertAgrees(scanned.points[1].energy, energy);
    assert.equal(scanned.model.states, 3);
  }

  const text = plantedGraphText({ size: 1500, degree: 4, states: 3, seed: 4 });
  Deno.writeTextFileSync(join(folder, "graph.col"), text);
  const solved = await json("solve graph.col --states 3 --time 3 --seed 1");
  assert.deepEqual([solved.objective, solved.model.objective], [0, "conflicts"]);
  for (const [, i, j] of text.matchAll(/^e (\d+) (\d+)$/gm)) {
    assert.ok(solved.state[i] !== solved.state[j] && [0, 1, 2].includes(solved.state[i]));
  }

  Deno.writeTextFileSync(join(folder, "field.coo"), "# vartype=SPIN\n0 0 1\n0 1 -1\n");
  for (
    const [words, pattern] of [
      ["solve field.coo --states 3", /--states needs a model of pairs: this one has a field/],
      ["exact square.coo --beta 1 --states 128", /from 2 to 127/],
      ["exact square.coo --beta 1 --states 3 --transverse-field 1", /cannot be used with/],
    ]
  ) {
    const { code, stderr } = await rrr(folder, ...words.split(" "));
    assert.equal(code, 2);
    assert.match(stderr, pattern);
  }
});
