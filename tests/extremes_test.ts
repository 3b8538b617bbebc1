// Large offsets keep their digits, and huge values end in a result or a refusal.
import { LOCAL_SAMPLERS } from "../lib/samplers/engine.ts";
import {
  createChain,
  exact,
  polynomial,
  pSpin,
  quantum,
  regularGraph,
  restoreChain,
  robust,
  sample,
  scan,
  solve,
} from "../mod.ts";
import { assert, assertClose, assertRefuses } from "./support/assert.ts";

const glass = regularGraph({ size: 8, degree: 3, couplings: "gaussian" });
const raised = (offset) => polynomial(glass.terms(), { offset });
const RUN = { sweeps: 2000, seed: 1, jobs: 1 };

Deno.test("an observable with a large constant has the error of the built-in energy", async () => {
  const model = raised(1e9),
    observables = { e: (spins) => model.energy(spins), fixed: () => 1e9 + 0.1 };
  const result = await sample(model, { ...RUN, beta: 1, observables });
  const { energy, observables: { e, fixed } } = result;
  assertClose(e.mean, energy.mean, 1e-5);
  // Only the built-in energy has an error floor.
  assertClose(e.error / energy.error, 1, 0.02);
  assertClose(e.tau, energy.tau, 1e-3);
  assert.deepEqual([fixed.mean, fixed.error, result.warnings], [1e9 + 0.1, 0, []]);
  await assertRefuses(() => sample(glass, { beta: 1, observables: { e: () => 1e200 } }), /beyond/);
});

Deno.test("an offset changes neither the errors of a scan nor its verdict", async () => {
  for (const sweeps of [64, 2000]) {
    const options = { ...RUN, betas: [0.2, 1], freeEnergy: true, sweeps };
    const plain = await scan(glass, options), shifted = await scan(raised(1e13), options);
    assert.deepEqual([shifted.advice, shifted.converged], [plain.advice, sweeps > 64]);
    for (const [name, shift] of [["energy", 1e13], ["logZ", -1e13]]) {
      const { mean, error } = plain.points[1][name];
      // At 1e13 a double resolves 0.002, which also moves the rungs that the pilot adds.
      assertClose(shifted.points[1][name].mean - shift, mean, 0.004, name);
      assertClose(shifted.points[1][name].error / error, 1, 1e-3, name);
    }
  }
});

Deno.test("an offset that swallows the energies gets a warning", async () => {
  assert.match((await sample(raised(1e20), { ...RUN, beta: 1 })).warnings[0], /offset is so large/);
});

Deno.test("exact variances keep their digits where the spins are nearly frozen", () => {
  const spin = polynomial([[[0], 1]]), beta = 25;
  assertClose(exact(spin, { beta }).susceptibility * Math.cosh(beta) ** 2 / beta, 1, 1e-9);
  // At zero temperature χ = Γ² / (h² + Γ²)^(3/2).
  const weak = quantum(spin, { transverseField: 1e-9 });
  assertClose(exact(weak, { beta: 40 }).susceptibility / 1e-18, 1, 1e-6);
  // Replicas that are locked together are one copy at M times β.
  const locked = exact(robust(glass, { gamma: 1e9, replicas: 3 }), { beta: 0.3 });
  assertClose(locked.energy, exact(glass, { beta: 0.9 }).energy, 1e-12);
});

Deno.test("a chain refuses to count beyond 2^53 attempts", async () => {
  const spin = polynomial([[[0], -1]]);
  for (const sampler of LOCAL_SAMPLERS) {
    const chain = createChain(spin, { beta: 30, sampler, initial: [1], seed: 1 });
    // Only these two can skip so far.
    const skips = ["bkl", "wtm"].includes(sampler);
    for (let turn = 0; turn < 7; turn++) chain.advance(skips ? 2 ** 50 : 1);
    const { attempts } = chain;
    for (const each of [chain, restoreChain(spin, chain.save())]) {
      await assertRefuses(() => each.advance(2 ** 53 - attempts), /2\^53 attempts/);
      each.advance(1);
      assert.equal(each.attempts, attempts + 1);
    }
  }
});

Deno.test("huge values are refused by name, or give a result", async () => {
  await assertRefuses(() => quantum(glass, { transverseField: 1e160 }), /transverseField must/);
  await assertRefuses(() => robust(glass, { gamma: 1e20, replicas: 3 }), /gamma must/);
  await assertRefuses(() => solve(glass, { fieldRange: [1e160, 1] }), /fieldRange must/);
  await assertRefuses(() => scan(glass, { betas: [1e308] }), /betas has 1e\+308/);
  await assertRefuses(() => exact(glass, { temperature: 1e-320 }), /temperature is too close/);
  await assertRefuses(
    () => pSpin({ size: 1e6, order: 1e6, degree: 1e3 }),
    /degree can be at most 1:/,
  );
  await assertRefuses(() => pSpin({ size: 1e6, order: 1e3, degree: 1e3 }), /order \+ degree/);
  await assertRefuses(() => pSpin({ size: 1000, order: 500, degree: 10 }), /no instance/);
  assert.match(exact(glass, { beta: 1e308 }).warnings[0], /too large to compute logZ/);
  const cold = { ...RUN, beta: 1e30, sampler: "tempering", sweeps: 1, burnIn: 0 };
  assert.equal((await sample(glass, cold)).ladder.at(-1), 1e30);
});

Deno.test("what is given in place of a model is named, and not dumped", async () => {
  const replicated = robust(glass, { gamma: 1, replicas: 3 });
  await assertRefuses(() => solve(replicated), /got a robust ensemble, .* method: "robust"$/);
  await assertRefuses(() => solve(quantum(glass, { transverseField: 1 })), /method: "sqa"$/);
  await assertRefuses(() => quantum(replicated, { transverseField: 1 }), /its base model$/);
  await assertRefuses(() => polynomial(glass), /got \[TermModel\]$/);
});
