import { exact, polynomial, pSpin, quantum, robust, sample, scan, solve } from "../../mod.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { glass, RUN } from "../support/offsets.ts";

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
