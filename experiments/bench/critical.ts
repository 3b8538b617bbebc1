// The cost of an error bar at a critical point, beside the tool that a physicist would pick.
import { fileURLToPath } from "node:url";
import { type Table, withError } from "../../lib/base/display.ts";
import { mean } from "../../lib/stats/autocorrelation.ts";
import { type Estimate, lattice, quantum, sample } from "../../mod.ts";
import { outputOf, shown } from "./timing.ts";

/** The critical field is from Blöte and Deng, Phys. Rev. E 66, 066110 (2002). */
const QUANTUM = { length: 16, beta: 8, transverseField: 3.04438, sweeps: 10_000 };

type Outcome = Estimate & { seconds: number };

async function ours(seed: number): Promise<Outcome> {
  const { length, beta, transverseField, sweeps } = QUANTUM;
  const started = performance.now();
  const square = lattice({ length, dimension: 2, couplings: "ferromagnetic" });
  const { susceptibility } = await sample(quantum(square, { transverseField }), {
    beta,
    sweeps,
    seed,
    jobs: 1,
  });
  return { ...susceptibility, seconds: (performance.now() - started) / 1000 };
}

async function alps(python: string, seed: number): Promise<Outcome | undefined> {
  const script = fileURLToPath(new URL("./loop.py", import.meta.url));
  const output = await outputOf(python, [script, ...Object.values(QUANTUM), seed].map(String));
  return output && JSON.parse(output);
}

export async function criticalTable(
  { python, repeats }: { python: string; repeats: number },
): Promise<Table> {
  const turns: (Outcome | undefined)[][] = [];
  for (let seed = 1; seed <= Math.ceil(repeats / 3); seed++) {
    turns.push([await ours(seed), await alps(python, seed)]);
  }
  const tools = ["ours", "ALPS loop"].flatMap((name, column) => {
    const runs = turns.flatMap((turn) => turn[column] ?? []);
    if (runs.length === 0) return [];
    const variance = mean(runs.map(({ error }) => error ** 2)) / runs.length;
    const seconds = runs.reduce((sum, run) => sum + run.seconds, 0);
    const value = withError(mean(runs.map((run) => run.mean)), Math.sqrt(variance));
    return [{ name, value, seconds, cost: variance * seconds }];
  });
  return {
    caption: "The square lattice at its quantum critical point",
    header: ["Tool", "Susceptibility", "Time (s)", "Error² × time", "Over ours"],
    rows: tools.map((
      { name, value, seconds, cost },
    ) => [name, value, ...[seconds, cost, cost / tools[0].cost].map(shown)]),
    notes: tools.length > 1
      ? []
      : ["ALPS is skipped: install pyalps with pip, or name its --python."],
  };
}
