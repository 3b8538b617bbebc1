// Benchmarks error² × time at a critical point, against the tool that a physicist would pick.
import { fileURLToPath } from "node:url";
import { type Table, withError } from "../../lib/base/display.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { type Estimate, lattice, type Polynomial, potts, quantum, sample } from "../../mod.ts";
import { formatNumber, outputOf } from "./timing.ts";

const SCRIPT = fileURLToPath(new URL("./critical.py", import.meta.url));
const ONSAGER = Math.log(1 + Math.SQRT2) / 2;
const BAXTER = Math.log(1 + Math.sqrt(3));
/** From Blöte and Deng, Phys. Rev. E 66, 066110 (2002). */
const CRITICAL_FIELD = 3.04438;

type Outcome = Estimate & { seconds: number };

interface Race {
  name: string;
  /** The relative duration of one repeat. A longer race gets fewer repeats. */
  length: number;
  peer: string;
  /** What critical.py needs, besides the seed. */
  call: (string | number)[];
  ours(seed: number): Promise<Estimate>;
}

const square = (length: number): Polynomial =>
  lattice({ length, dimension: 2, couplings: "ferromagnetic" });

const RACES: Race[] = [{
  name: "Classical, E/N",
  length: 1,
  peer: "mcising",
  call: ["wolff", 64, ONSAGER],
  async ours(seed) {
    const { energy } = await sample(square(64), { beta: ONSAGER, seed, jobs: 1 });
    return { mean: energy.mean / 64 ** 2, error: energy.error / 64 ** 2 };
  },
}, {
  name: "Quantum, χ",
  length: 3,
  peer: "pyalps",
  call: ["loop", 16, 8, CRITICAL_FIELD],
  async ours(seed) {
    const system = quantum(square(16), { transverseField: CRITICAL_FIELD });
    return (await sample(system, { beta: 8, seed, jobs: 1 })).susceptibility;
  },
}, {
  name: "Potts, Q = 3, E/N",
  length: 1,
  peer: "pyalps",
  call: ["potts", 32, BAXTER, 3],
  async ours(seed) {
    const { energy } = await sample(potts(square(32), { states: 3 }), {
      beta: BAXTER,
      seed,
      jobs: 1,
    });
    return { mean: energy.mean / 32 ** 2, error: energy.error / 32 ** 2 };
  },
}];

function summary(runs: Outcome[]): { value: string; seconds: number; cost: number } {
  const variance = mean(runs.map(({ error }) => error ** 2)) / runs.length;
  const seconds = runs.reduce((sum, run) => sum + run.seconds, 0);
  const value = withError(mean(runs.map((run) => run.mean)), Math.sqrt(variance));
  return { value, seconds, cost: variance * seconds };
}

export async function criticalTable(
  { python, repeats }: { python: string; repeats: number },
): Promise<Table> {
  const rows: string[][] = [], notes: string[] = [];
  for (const race of RACES) {
    const own: Outcome[] = [], theirs: Outcome[] = [];
    for (let seed = 1; seed <= Math.ceil(repeats / race.length); seed++) {
      const started = performance.now(), estimate = await race.ours(seed);
      own.push({ ...estimate, seconds: (performance.now() - started) / 1000 });
      const output = await outputOf(python, [SCRIPT, ...race.call, seed].map(String));
      if (output) theirs.push(JSON.parse(output));
    }
    for (const [tool, runs] of [["ours", own], [race.peer, theirs]] as const) {
      if (runs.length === 0) {
        notes.push(`${tool} is skipped: install it with pip, or name its --python.`);
        continue;
      }
      const { value, seconds, cost } = summary(runs);
      rows.push([
        race.name,
        tool,
        value,
        ...[seconds, cost, cost / summary(own).cost].map(formatNumber),
      ]);
    }
  }
  return {
    caption: "The square lattice at its critical points",
    header: ["Race", "Tool", "Value", "Time (s)", "Error² × time", "Over ours"],
    rows,
    notes,
  };
}
