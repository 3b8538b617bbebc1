import { createChain, lattice, polynomial, sample, sherringtonKirkpatrick } from "../../mod.ts";
import { assert, assertAgrees, assertRefuses } from "../support/assert.ts";
import { once } from "../support/runs.ts";
import { magnet } from "../support/sample_cases.ts";

const CRITICAL = Math.log(1 + Math.SQRT2) / 2;

Deno.test("at the transition, auto gives Kaufman's energy and specific heat", async () => {
  const kaufman = [[8, -1.4915891, 1.1455592], [16, -1.4530649, 1.4987050], [
    32,
    -1.4336585,
    1.8467676,
  ], [64, -1.4239384, 2.1922114]];
  for (const [length, energy, heat] of kaufman) {
    const result = await sample(magnet(length), {
      beta: CRITICAL,
      sweeps: 3000,
      burnIn: 100,
      ...once,
    });
    assert.deepEqual([result.sampler, result.advice], ["cluster", []]);
    assertAgrees(result.energy, energy * length ** 2);
    assertAgrees(result.specificHeat, heat);
  }
});

Deno.test("auto takes clusters where they pay, and nowhere else", async () => {
  const choice = async (model, beta, more) =>
    (await sample(model, { beta, sweeps: 0, chains: 1, ...more })).sampler === "cluster";
  const square = magnet(16), terms = [...square.terms()];
  const inField = (field) =>
    polynomial([...terms, ...square.labels.map((site) => [[site], field])]);
  const opposed = polynomial(terms.map(([sites]) => [sites, 1]));
  for (const model of [square, opposed, inField(0.001), magnet(6, 3)]) {
    assert.ok(await choice(model, 0.45));
  }
  const glasses = [lattice({ length: 16, dimension: 2 }), sherringtonKirkpatrick({ size: 32 })];
  for (const model of [...glasses, inField(1)]) assert.ok(!await choice(model, 0.45));
  assert.ok(!await choice(square, 0.1));
  assert.ok(!await choice(square, 0.45, { initial: new Int8Array(256).fill(1) }));
  assert.notEqual(createChain(square, { beta: 0.45 }).sampler, "cluster");
  await assertRefuses(
    () => sample(polynomial([[[0, 1, 2], 1]]), { beta: 1, sampler: "cluster" }),
    /fields and pairs/,
  );
});
