// Benchmarks `scan` on the cubic spin glass: against peapods, and as the workload grows.
import { fileURLToPath } from "node:url";
import { type Table, withError } from "../../lib/base/display.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { type Couplings, lattice, scan, type ScanResult } from "../../mod.ts";
import { formatNumber, medianOf, outputOf, peakMemory } from "./timing.ts";

const SCRIPT = fileURLToPath(new URL("./glass.py", import.meta.url));
const CHAINS = 2;
const BETAS = Array.from({ length: 12 }, (_, k) => 0.5 + 0.5 * k / 11);

interface Workload {
  couplings: Couplings;
  length: number;
  instances: number;
  /** Half of them are the burn-in. */
  sweeps: number;
}

const WORKLOADS: Workload[] = [
  { couplings: "binary", length: 8, instances: 256, sweeps: 4096 },
  { couplings: "binary", length: 6, instances: 256, sweeps: 4096 },
  { couplings: "binary", length: 8, instances: 128, sweeps: 1000 },
  { couplings: "gaussian", length: 8, instances: 64, sweeps: 4096 },
  { couplings: "gaussian", length: 6, instances: 64, sweeps: 4096 },
];
/** peapods takes one instance after another, so more would only lengthen the benchmark. */
const PEER_INSTANCES = 16;

function ours(
  { couplings, length, instances, sweeps }: Workload,
  seed: number,
): Promise<ScanResult> {
  return scan((seed) => lattice({ length, dimension: 3, couplings, seed }), {
    ...{ betas: BETAS, instances, chains: CHAINS, sweeps: sweeps / 2, seed, jobs: 1 },
  });
}

/** The time per spin update. Temperatures that the scan adds by itself do not count as work. */
function nanoseconds({ length, instances, sweeps }: Workload, seconds: number): number {
  return 1e9 * seconds / (instances * sweeps * BETAS.length * CHAINS * length ** 3);
}

export async function glassTable(
  { python, repeats }: { python: string; repeats: number },
): Promise<Table> {
  const rows: string[][] = [], notes = new Set<string>();
  for (const workload of WORKLOADS) {
    const { couplings, length, instances, sweeps } = workload, size = length ** 3;
    const own: ScanResult[] = [], theirs: { seconds: number; energy: number }[] = [];
    for (let seed = 1; seed <= Math.ceil(repeats / 3); seed++) {
      own.push(await ours(workload, 1000 * seed));
      const call = [SCRIPT, couplings, length, PEER_INSTANCES, sweeps, ...BETAS];
      const output = await outputOf(python, call.map(String));
      if (output) theirs.push(JSON.parse(output));
      else notes.add("peapods is skipped: install it with pip, or name its --python.");
    }
    const [mine, other] = [own, theirs].map((runs) =>
      nanoseconds(
        runs === own ? workload : { ...workload, instances: PEER_INSTANCES },
        medianOf(runs.map(({ seconds }) => seconds)),
      )
    );
    const { energy } = own[0].points.at(-1)!;
    rows.push([
      couplings,
      ...[length, instances, sweeps].map(String),
      ...[mine, other, other / mine].map(formatNumber),
      withError(energy.mean / size, energy.error / size),
      theirs.length > 0 ? mean(theirs.map(({ energy }) => energy)).toFixed(3) : "–",
    ]);
  }
  return {
    caption: "Scans of the cubic glass, beside peapods",
    header: [
      "Couplings",
      "L",
      "Instances",
      "Sweeps",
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
    const workload = { couplings: "binary", length: 8, instances, sweeps } as const;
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
