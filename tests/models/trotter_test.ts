import { trotterErrorOfSpin } from "../../lib/models/trotter.ts";
import { exact, polynomial, quantum } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";

Deno.test("the Trotter error of one spin is its energy with slices, less the true one", () => {
  for (const [field, beta, replicas] of [[1, 2, 4], [-0.3, 5, 16], [2, 0.5, 2], [0, 1, 3]]) {
    const sliced = quantum(polynomial([[[0], field]]), { transverseField: 0.7, replicas });
    const gap = Math.hypot(field, 0.7);
    const error = exact(sliced, { beta }).energy + gap * Math.tanh(beta * gap);
    assertClose(trotterErrorOfSpin(sliced, { beta, cost: 2 * field }), error, 1e-12);
  }
});
