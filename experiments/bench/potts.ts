// Benchmarks the Potts kernels against the readable samplers, on a cold square ferromagnet.
import type { Table } from "../../lib/base/display.ts";
import { lattice, potts } from "../../mod.ts";
import { formatNumber, medianOf, nanosecondsPerStep } from "./timing.ts";

const SAMPLERS = ["metropolis", "bkl", "wtm", "rrr"] as const;
/** The readable samplers make this share of the kernels' steps. */
const READABLE_SHARE = 1 / 20;

export function pottsTable({ repeats }: { repeats: number }): Promise<Table> {
  const square = lattice({ length: 32, dimension: 2, couplings: "ferromagnetic" });
  // From random states, the run would be a coarsening of domains and not the ordered phase.
  const initial = new Int8Array(square.size);
  const rows = [3, 10].flatMap((states) =>
    SAMPLERS.map((sampler) => {
      const system = potts(square, { states }), beta = 1.5 * Math.log(1 + Math.sqrt(states));
      const steps = sampler === "metropolis" ? 1e7 : 3e5;
      const kernel: number[] = [], readable: number[] = [];
      for (let seed = 1; seed <= repeats; seed++) {
        const run = { sampler, beta, steps, seed, initial };
        kernel.push(nanosecondsPerStep(system, run));
        readable.push(
          nanosecondsPerStep(system, { ...run, steps: steps * READABLE_SHARE, readable: true }),
        );
      }
      const times = [kernel, readable].map(medianOf);
      return [String(states), sampler, ...[...times, times[1] / times[0]].map(formatNumber)];
    })
  );
  return Promise.resolve({
    caption: "The Potts ferromagnet on 32 × 32 sites, at 1.5 times the critical β",
    header: ["Q", "Sampler", "Kernel (ns per step)", "Readable (ns per step)", "Readable / kernel"],
    rows,
  });
}
