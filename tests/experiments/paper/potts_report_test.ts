import { baxterEnergies } from "../../../experiments/paper/potts_report.ts";
import { assertClose } from "../../support/assert.ts";

Deno.test("Baxter's formula gives Onsager's energy, and the known latent heat at Q = 10", () => {
  // Onsager's −√2 per spin is −1 − √2 / 2 when only equal pairs count.
  for (const energy of Object.values(baxterEnergies(2))) {
    assertClose(energy, -1 - Math.SQRT1_2, 1e-12);
  }
  const { ordered, disordered } = baxterEnergies(10);
  assertClose(disordered - ordered, 0.696, 5e-4);
});
