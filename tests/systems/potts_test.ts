import { join } from "node:path";
import { kindOf } from "../../lib/systems/system.ts";
import {
  createChain,
  exact,
  lattice,
  polynomial,
  potts,
  restoreChain,
  sample,
  scan,
} from "../../mod.ts";
import { assert, assertAgrees, assertClose, assertRefuses } from "../support/assert.ts";
import { testInFolder } from "../support/command.ts";
import { fixture } from "../support/exact_cases.ts";
import {
  criticalBeta,
  energyByLists,
  pottsMagnet,
  randomPotts,
  RELEASED_POTTS,
} from "../support/potts_cases.ts";
import { once, timeless } from "../support/runs.ts";

const QUANTITIES = ["energy", "specificHeat", "absoluteMagnetization", "susceptibility", "binder"];

function assertExact(result, model, beta) {
  const values = exact(model, { beta });
  for (const name of QUANTITIES) assertAgrees(result[name], values[name], `${name}, β = ${beta}`);
  if (result.logZ) assertAgrees(result.logZ, values.logZ, "logZ");
}

Deno.test("every kernel keeps the energy of its state, and a saved chain goes on exactly", () => {
  const many = potts({ ...RELEASED_POTTS, states: 127 });
  for (const model of [...Array.from({ length: 12 }, (_, seed) => randomPotts(seed)), many]) {
    for (const sampler of kindOf(model).samplers) {
      const chain = createChain(model, { beta: 0.8, sampler, seed: 1 });
      chain.advance(300);
      chain.tune({ beta: 1.6 });
      const copy = restoreChain(model, chain.save());
      for (const each of [chain, copy]) each.advance(300);
      assert.deepEqual([copy.spins, copy.moves], [chain.spins, chain.moves]);
      assertClose(chain.energy, energyByLists(model, chain.spins), 1e-9, sampler);
    }
  }
});

Deno.test("a frozen, an empty and an uncoupled model end cleanly on every sampler", async () => {
  for (const sampler of kindOf(pottsMagnet(3, 3)).samplers.filter((name) => name !== "cluster")) {
    const initial = new Int8Array(9).fill(2);
    const chain = createChain(pottsMagnet(3, 3), { beta: 1e300, sampler, initial });
    chain.advance(1000);
    assert.deepEqual([chain.spins, chain.energy], [initial, -18]);
  }
  for (const size of [0, 3]) {
    const model = potts({ size, states: 5 });
    for (const sampler of ["auto", ...kindOf(model).samplers]) {
      const result = await sample(model, { beta: 1, sampler, sweeps: 400, burnIn: 0, ...once });
      assert.deepEqual([result.energy.mean, result.converged], [0, true]);
    }
  }
});

Deno.test("auto takes clusters for a magnet that is not hot, and BKL where fields pin it", () => {
  const magnet = kindOf(pottsMagnet(16, 3));
  assert.deepEqual([0.2, 1, 3].map((beta) => magnet.chooseSampler(beta)), [
    "metropolis",
    "cluster",
    "cluster",
  ]);
  const fields = Array.from({ length: 256 }, (_, site) => [site, site % 3, -5]);
  const pinned = potts({ size: 256, states: 3, couplings: pottsMagnet(16, 3).couplings, fields });
  assert.equal(kindOf(pinned).chooseSampler(3), "bkl");
  assert.notEqual(magnet.chooseSampler(1, { keepsSign: true }), "cluster");
});

Deno.test("an ordered magnet has converged, whichever states its chains have chosen", async () => {
  const model = pottsMagnet(3, 3), observables = { first: (values) => Number(values[0] === 0) };
  for (const sampler of ["auto", "metropolis", "bkl", "rrr"]) {
    const result = await sample(model, { beta: 2, sampler, observables, ...once });
    assert.deepEqual(result.advice, [], sampler);
    assertExact(result, model, 2);
    assertAgrees(result.observables.first, 1 / 3);
    // Two ordered states have q = 1 or, twice as often, −1/2.
    assertClose(result.overlap.mean, 1 / 2, 0.005);
  }
});

Deno.test("chains in valleys that no relabelling joins are still called stuck", async () => {
  // Each of two cliques orders by itself, and keeps its state.
  const clique = (from) =>
    [0, 1, 2, 3, 4].flatMap((i, _, all) => all.slice(0, i).map((j) => [from + i, from + j, -1]));
  const model = potts({ size: 10, states: 3, couplings: [...clique(0), ...clique(5)] });
  const options = { beta: 2, sampler: "metropolis", sweeps: 10_000, chains: 8, ...once };
  assert.match((await sample(model, options)).advice.join(), /stuck|disagree/);
  const kept = await sample(pottsMagnet(4, 3), { beta: 2, initial: new Int8Array(16), ...once });
  assert.match(kept.warnings.join(), /not averaged over relabelling the states/);
  assert.match(kept.advice.join(), /never exchange the states/);
});

Deno.test("sample and scan give the same on threads", async () => {
  for (const model of [pottsMagnet(4, 3), potts(RELEASED_POTTS)]) {
    const run = async (jobs) => [
      timeless(await sample(model, { beta: 1, sweeps: 100, seed: 1, jobs })),
      timeless(await scan(model, { betas: [0.5, 1], sweeps: 100, seed: 1, jobs })),
    ];
    assert.deepEqual(await run(2), await run(1));
  }
});

Deno.test("a scan gives the exact values, with clusters, an offset or fields", async () => {
  const ring = [...lattice({ length: 7, dimension: 1, couplings: "gaussian" }).terms()];
  const glass = potts(polynomial(ring, { offset: 5 }), { states: 4 }), betas = [0, 0.7, 2];
  for (const model of [pottsMagnet(3, 3), glass, potts(RELEASED_POTTS)]) {
    const result = await scan(model, { betas, sweeps: 4000, freeEnergy: true, ...once });
    assert.deepEqual(result.advice, []);
    for (const point of result.points) assertExact(point, model, point.beta);
    // Independent variables have ⟨q²⟩ = 1 / N(Q − 1).
    assertAgrees(result.points[0].overlap, 1 / model.size / (model.states - 1));
  }
});

testInFolder("a scan over instances is continued, and refuses unlike ones", async (folder) => {
  const glass = (seed) => potts(lattice({ length: 3, dimension: 2, seed }), { states: 3 });
  const options = { betas: [0.5, 1], instances: 8, burnIn: 40, ...once };
  const checkpoint = join(folder, "scan.json");
  await scan(glass, { ...options, sweeps: 40, checkpoint });
  assert.deepEqual(
    (await scan(glass, { ...options, sweeps: 40, checkpoint })).points,
    (await scan(glass, { ...options, sweeps: 80 })).points,
  );
  const other = (seed) => potts(lattice({ length: 3, dimension: 2, seed }), { states: 4 });
  await assertRefuses(() => scan(other, { ...options, checkpoint }), /another model/);
  await assertRefuses(() => scan((seed) => pottsMagnet(3, 2 + seed), options), /the same values/);
});

Deno.test("the 3 × 3 magnet of ten states has the transfer matrix's energy", async () => {
  const { energy, converged } = await sample(pottsMagnet(3, 10), {
    beta: criticalBeta(10),
    ...once,
  });
  assertAgrees(energy, 9 * -1.7268);
  assert.ok(converged);
});

testInFolder("a released checkpoint adds to its file of samples", async (folder) => {
  const [checkpoint, samples] = ["json", "csv"].map((ending) => {
    const path = join(folder, `potts-samples.${ending}`);
    Deno.copyFileSync(fixture(`v2/potts-samples.${ending}`), path);
    return path;
  });
  const before = Deno.readTextFileSync(samples),
    model = potts({ ...RELEASED_POTTS, states: 2, fields: [] });
  await sample(model, { beta: 1, sweeps: 70, checkpoint, samples, every: 7 });
  const after = Deno.readTextFileSync(samples), lines = (text) => text.split("\n").length;
  assert.ok(after.startsWith(before));
  assert.equal(lines(after) - lines(before), 2 * 10);
});

testInFolder("released chains and checkpoints go on from where they stopped", async (folder) => {
  const model = potts(RELEASED_POTTS);
  const chain = restoreChain(model, Deno.readTextFileSync(fixture("v2/potts-chain.json")));
  assert.deepEqual([[...chain.spins], chain.attempts, chain.moves], [[2, 2, 1, 1, 1], 500, 436]);
  assertClose(chain.energy, -2.3, 1e-12);
  chain.advance(500);
  assert.ok(chain.moves > 436);
  for (const sampler of ["bkl", "tempering"]) {
    const checkpoint = join(folder, sampler);
    Deno.copyFileSync(fixture(`v2/potts-${sampler}.json`), checkpoint);
    const result = await sample(model, { beta: 1.5, sweeps: 2000, checkpoint, jobs: 1 });
    assert.deepEqual([result.sampler, result.sweeps], [sampler, 2060]);
    assertExact(result, model, 1.5);
  }
});
