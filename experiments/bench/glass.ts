// Benchmarks `scan` on the cubic spin glass: against peapods, and as the workload grows.
import { fileURLToPath } from "node:url";
import { type Table, withError } from "../../lib/base/display.ts";
import { type Couplings, lattice, scan, type ScanResult } from "../../mod.ts";
import { formatNumber, medianOf, outputOf, peakMemory } from "./timing.ts";

const SCRIPT = fileURLToPath(new URL("./glass.py", import.meta.url));
const LENGTH = 8, SIZE = LENGTH ** 3, CHAINS = 2;
const BETAS = Array.from({ length: 12 }, (_, k) => 0.5 + 0.5 * k / 11);

interface Workload {
  couplings: Couplings;
  instances: number;
  /** Half of them are the burn-in. */
  sweeps: number;
}

function ours({ couplings, instances, sweeps }: Workload, seed: number): Promise<ScanResult> {
  return scan((seed) => lattice({ length: LENGTH, dimension: 3, couplings, seed }), {
    ...{ betas: BETAS, instances, chains: CHAINS, sweeps: sweeps / 2, seed, jobs: 1 },
  });
}

/** The time per spin update. Temperatures that the scan adds by itself do not count as work. */
function nanoseconds({ instances, sweeps }: Workload, seconds: number): number {
  return 1e9 * seconds / (instances * sweeps * BETAS.length * CHAINS * SIZE);
}

export async function glassTable(
  { python, repeats }: { python: string; repeats: number },
): Promise<Table> {
  const rows: string[][] = [], notes = new Set<string>();
  for (const couplings of ["binary", "gaussian"] as const) {
    const workload = { couplings, instances: 128, sweeps: 1000 };
    const own: ScanResult[] = [], theirs: { seconds: number; energy: number }[] = [];
    for (let seed = 1; seed <= Math.ceil(repeats / 3); seed++) {
      own.push(await ours(workload, 1000 * seed));
      const call = [SCRIPT, couplings, LENGTH, workload.instances, workload.sweeps, ...BETAS];
      const output = await outputOf(python, call.map(String));
      if (output) theirs.push(JSON.parse(output));
      else notes.add("peapods is skipped: install it with pip, or name its --python.");
    }
    const [mine, other] = [own, theirs].map((runs) =>
      nanoseconds(workload, medianOf(runs.map(({ seconds }) => seconds)))
    );
    const { mean, error } = own[0].points.at(-1)!.energy;
    rows.push([
      couplings,
      ...[mine, other, other / mine].map(formatNumber),
      withError(mean / SIZE, error / SIZE),
      theirs[0]?.energy.toFixed(4) ?? "–",
    ]);
  }
  return {
    caption: "Scans of the cubic glass, beside peapods",
    header: [
      "Couplings",
      "Ours (ns per update)",
      "peapods",
      "peapods / ours",
      "E/N at β = 1, ours",
      "peapods",
    ],
    rows,
    notes: [...notes],
  };
}

/** Each workload runs in a subprocess, so that its peak memory is measured alone. */
export async function growthTable(): Promise<Table> {
  const rows: string[][] = [];
  for (const [instances, sweeps] of [[256, 2000], [256, 20_000], [2560, 2000]]) {
    const workload = { couplings: "binary", instances, sweeps } as const;
    const call = ["run", "--allow-all", fileURLToPath(import.meta.url), JSON.stringify(workload)];
    const { seconds, bytes } = JSON.parse(await outputOf(Deno.execPath(), call) ?? "{}");
    rows.push([
      String(instances),
      String(sweeps),
      ...[seconds, nanoseconds(workload, seconds), bytes / 1e6].map(formatNumber),
    ]);
  }
  return {
    caption: "Scans at 10 times the sweeps, and 10 times the instances",
    header: ["Instances", "Sweeps", "Time (s)", "ns per update", "Peak (MB)"],
    rows,
  };
}

if (import.meta.main) {
  const { seconds } = await ours(JSON.parse(Deno.args[0]), 1);
  console.log(JSON.stringify({ seconds, bytes: peakMemory() }));
}
