import { polynomial, robust, sample } from "../../mod.ts";
import { assertAgrees } from "../support/assert.ts";

Deno.test("uncoupled replicas have the susceptibility of one, β sech² βh in a field", async () => {
  const fields = polynomial([[[0], 1], [[1], 1]]), beta = 0.5;
  const options = { beta, sweeps: 1000, burnIn: 50, seed: 1, jobs: 1 };
  const { susceptibility } = await sample(robust(fields, { gamma: 0, replicas: 3 }), options);
  assertAgrees(susceptibility, beta / Math.cosh(beta) ** 2);
});
