import { exact, perceptron, polynomial, quantum, sample } from "../../../mod.ts";
import { allStates } from "../../support/arbitraries.ts";
import { assert, assertAgrees } from "../../support/assert.ts";
import { QUBO, RING } from "../../support/sample_cases.ts";

function thermal(model, beta, observe) {
  const { logZ } = exact(model, { beta }), lowest = model.vartype === "binary" ? 0 : -1;
  return allStates(model.size).reduce(
    (sum, spins) =>
      sum +
      Math.exp(-beta * model.energy(spins) - logZ) *
        observe(spins.map((spin) => Math.max(lowest, spin))),
    0,
  );
}

Deno.test("correlations are the exact ones, in the model's own values", async () => {
  const cut = polynomial([[[0, 1], 2], [[0], -1], [[1], -1]], { vartype: "binary" });
  for (
    const [model, count] of [[RING, 4], [QUBO, 4], [cut, 1], [
      perceptron({ size: 3, patterns: 2 }),
      3,
    ]]
  ) {
    const { sites, pairs } = await sample(model, {
      beta: 0.7,
      correlations: true,
      sweeps: 3000,
      seed: 1,
    });
    const labels = model.labels ?? [0, 1, 2];
    assert.deepEqual([Object.keys(sites).length, pairs.length], [model.size, count]);
    Object.values(sites).forEach((mean, site) =>
      assertAgrees(mean, thermal(model, 0.7, (x) => x[site]))
    );
    for (const pair of pairs) {
      const [i, j] = pair.labels.map((label) => labels.indexOf(label));
      assertAgrees(pair, thermal(model, 0.7, (x) => x[i] * x[j]));
      assert.ok(pair.error < 0.03);
    }
  }
  for (const replicas of [undefined, 64]) {
    const system = quantum(polynomial([[[0, 1], 1]]), { transverseField: 1, replicas });
    const { energy, transverseMagnetization } = exact(system, { beta: 2 });
    const { pairs } = await sample(system, { beta: 2, correlations: true, sweeps: 3000, seed: 1 });
    assertAgrees(pairs[0], energy + 2 * transverseMagnetization);
  }
});
