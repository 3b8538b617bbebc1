import { spectralGap } from "../../lib/exact/spectral_gap.ts";
import { assertClose } from "../support/assert.ts";
import { EXACT_CASES } from "../support/exact_cases.ts";

Deno.test("spectral gaps match the reference values", () => {
  for (const { system, beta, spectralGap: gaps, title } of EXACT_CASES) {
    if (!gaps || system.size > 9) continue;
    for (const [sampler, gap] of Object.entries(gaps)) {
      assertClose(spectralGap(system, { beta, sampler }) / gap, 1, 1e-7, title);
    }
  }
});
