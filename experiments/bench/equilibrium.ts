// Benchmarks the time that RRR and the heat-bath take to equilibrate the quantum and robust models.
import type { Table } from "../../lib/base/display.ts";
import { execute } from "../../lib/study/execute.ts";
import { study } from "../../lib/study/mod.ts";
import { runsOf } from "../../lib/study/runs.ts";
import { type Point, Tables, type Trace } from "../../lib/study/tables.ts";
import { type Model, quantum, relax, robust, sherringtonKirkpatrick } from "../../mod.ts";
import { equilibriumOf, timeToEquilibrium } from "../paper/gain.ts";
import { overTime } from "../paper/traces.ts";
import { formatNumber } from "./timing.ts";

/** RRR runs longer here than the studies can afford, so that its time is well determined. */
const SETTINGS = {
  "Quantum SK, M = 64": {
    beta: 2,
    systemOf: (model: Model, sampler: string) =>
      quantum(model, { transverseField: 0.3, replicas: sampler === "continuous" ? undefined : 64 }),
    seconds: { rrr: 12, "heat-bath": 3, continuous: 0.5 } as Record<string, number>,
  },
  "Robust SK, γ = 8": {
    beta: 0.4,
    systemOf: (model: Model) => robust(model, { gamma: 8, replicas: 5 }),
    seconds: { rrr: 2, "heat-bath": 1 } as Record<string, number>,
  },
};
const NAMES = Object.keys(SETTINGS) as (keyof typeof SETTINGS)[];

export const race = study({
  name: "equilibrium",
  parameters: {
    name: NAMES,
    sampler: ["rrr", "heat-bath", "continuous"] as const,
    instances: 20,
  },
  conditions: (run) => run.sampler in SETTINGS[run.name].seconds ? [run] : [],
  measure({ name, sampler }, { seed, instanceSeed }) {
    const { seconds, beta, systemOf } = SETTINGS[name], size = 1024;
    const system = systemOf(sherringtonKirkpatrick({ size, seed: instanceSeed }), sampler);
    return relax(system, {
      ...{ beta, seed, seconds: seconds[sampler] },
      sampler: sampler === "continuous" ? "heat-bath" : sampler,
    }).map((row) => ({ ...row, energy: row.energy / size }));
  },
});

export async function equilibriumTable(): Promise<Table> {
  const runs = runsOf(race, race.parameters), traces: Trace[] = [];
  await execute(race, {
    runs,
    seed: 1,
    jobs: 1,
    onRun: ({ rows }, index) => traces[index] = { ...runs[index], points: rows as Point[] },
  });
  const rows = NAMES.flatMap((name) => {
    const setting = new Tables(traces).where({ name }),
      samplers = setting.values<string>("sampler");
    const arrivals = samplers.map((sampler) =>
      timeToEquilibrium(overTime(setting.where({ sampler })), equilibriumOf(setting))
    );
    const [rrr] = arrivals, isShort = rrr.reached === "no";
    return arrivals.map(({ seconds, reached }, k) => [
      name,
      samplers[k],
      (reached === "no" ? "> " : "") + formatNumber(seconds),
      reached === "no" ? "–" : (isShort ? "> " : "") + formatNumber(rrr.seconds / seconds),
    ]);
  });
  return {
    caption: "Time to equilibrium",
    header: ["Model", "Sampler", "Time (s)", "RRR / this"],
    rows,
  };
}
