import { regularGraph } from "../../lib/models/generators.ts";
import { potts } from "../../lib/models/potts.ts";
import { exact, polynomial, quantum, robust } from "../../mod.ts";
import { assertClose, assertRefuses } from "../support/assert.ts";
import { EXACT_CASES, exactModel } from "../support/exact_cases.ts";
import { glass } from "../support/offsets.ts";

Deno.test("exact reproduces the reference values", () => {
  for (const row of EXACT_CASES) {
    const result = exact(row.system, { beta: row.beta });
    for (
      const key of ["energy", "magnetization", "logZ", "groundEnergy"].filter((key) => key in row)
    ) {
      assertClose(result[key], row[key], 1e-9, `${key} of ${row.title}`);
    }
  }
});

Deno.test("many slices reach the quantum limit", () => {
  for (const { system, beta, transverseField, energyAtInfiniteReplicas } of EXACT_CASES) {
    if (!transverseField) continue;
    const { energy } = exact(quantum(system.base, { transverseField, replicas: 2048 }), { beta });
    assertClose(energy, energyAtInfiniteReplicas, 1e-5);
  }
  const spin = exact(quantum(polynomial([[[0], 1]]), { transverseField: 1, replicas: 1024 }), {
    beta: 1,
  });
  assertClose(spin.magnetization, -Math.tanh(Math.SQRT2) / Math.SQRT2, 1e-6);
  assertClose(spin.logZ, Math.log(2 * Math.cosh(Math.SQRT2)), 1e-6);
});

Deno.test("uncoupled robust replicas multiply the partition function", () => {
  const model = exactModel("triangle-fields.coo");
  const { logZ } = exact(robust(model, { gamma: 0, replicas: 4 }), { beta: 1 });
  assertClose(logZ, 4 * exact(model, { beta: 1 }).logZ + 3 * Math.LN2, 1e-12);
});

Deno.test("the responses are derivatives", () => {
  const model = exactModel("cubic-gaussian.coo"), beta = 0.8, step = 1e-5;
  const { specificHeat, susceptibility } = exact(model, { beta });
  const energyAt = (beta) => exact(model, { beta }).energy;
  assertClose(
    specificHeat,
    beta ** 2 * (energyAt(beta - step) - energyAt(beta + step)) / (2 * step) / 10,
    1e-7,
  );
  const inField = (h) =>
    exact(polynomial([...model.terms(), ...model.labels.map((i) => [[i], -h])]), { beta })
      .magnetization;
  assertClose(susceptibility, (inField(step) - inField(-step)) / (2 * step), 1e-7);
});

Deno.test("a Potts ring has its transfer-matrix partition function", () => {
  const couplings = [0, 1, 2, 3, 4].map((i) => [i, (i + 1) % 5, -1]);
  const { logZ } = exact(potts({ size: 5, states: 4, couplings }), { beta: 1 });
  assertClose(logZ, Math.log((Math.E + 3) ** 5 + 3 * (Math.E - 1) ** 5), 1e-12);
});

Deno.test("exact is stable at β = 1000", () => {
  const model = exactModel("triangle-fields.coo");
  assertClose(exact(model, { beta: 1000 }).energy, -2.93, 1e-12);
  assertClose(
    exact(robust(model, { gamma: 900, replicas: 3 }), { beta: 1000 }).energy,
    -2.93,
    1e-12,
  );
  assertClose(
    exact(quantum(model, { transverseField: 1e-6, replicas: 4 }), { beta: 1000 }).energy,
    -2.93,
    1e-6,
  );
});

Deno.test("exact refuses a large model at once", async () => {
  const model = regularGraph({ size: 100, degree: 3 });
  await assertRefuses(() => exact(model, { beta: 1 }), /30 spins.*100/);
  await assertRefuses(
    () => exact(quantum(model, { transverseField: 1, replicas: 2 }), { beta: 1 }),
    /size is 100/,
  );
  await assertRefuses(
    () => exact(robust(model, { gamma: 1, replicas: 2 }), { beta: 1 }),
    /it has 100/,
  );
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
