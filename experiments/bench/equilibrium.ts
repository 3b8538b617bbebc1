import type { Table } from "../../lib/base/display.ts";
import { execute } from "../../lib/study/execute.ts";
import { study } from "../../lib/study/mod.ts";
import { runsOf } from "../../lib/study/runs.ts";
import { type Point, Tables, type Trace } from "../../lib/study/tables.ts";
import { equilibriumOf, timeToEquilibrium } from "../paper/gain.ts";
import { relax } from "../paper/relaxation.ts";
import { overTime } from "../paper/traces.ts";
import { shown } from "./timing.ts";

/** RRR runs far longer here than the studies can afford, so that its bound means something. */
const SETTINGS = {
  "Quantum SK, M = 64": {
    beta: 2,
    ensemble: { transverseField: 0.3, replicas: 64 },
    seconds: { "heat-bath": 3, rrr: 12 },
  },
  "Robust SK, γ = 8": {
    beta: 0.4,
    ensemble: { gamma: 8, replicas: 5 },
    seconds: { "heat-bath": 1, rrr: 2 },
  },
};
const NAMES = Object.keys(SETTINGS) as (keyof typeof SETTINGS)[];

export const race = study({
  name: "equilibrium",
  parameters: { name: NAMES, sampler: ["heat-bath", "rrr"] as const, instances: 20 },
  measure({ name, sampler }, context) {
    const { seconds, ...setting } = SETTINGS[name];
    const model = { generator: "sherringtonKirkpatrick", size: 1024 } as const;
    return relax({ model, ...setting, sampler, budget: { seconds: seconds[sampler] } }, context);
  },
});

export async function equilibriumTable(): Promise<Table> {
  const runs = runsOf(race, race.parameters), traces: Trace[] = [];
  await execute(race, {
    runs,
    seed: 1,
    onRun: (rows, index) => traces[index] = { ...runs[index], points: rows as Point[] },
  });
  const rows = NAMES.map((name) => {
    const setting = new Tables(traces).where({ name });
    const [bath, rrr] = race.parameters.sampler.map((sampler) =>
      timeToEquilibrium(overTime(setting.where({ sampler })), equilibriumOf(setting))
    );
    const bound = rrr.reached === "no" ? "> " : "";
    return [
      name,
      shown(bath.seconds),
      bound + shown(rrr.seconds),
      bound + shown(rrr.seconds / bath.seconds),
    ];
  });
  return {
    caption: "Time to equilibrium",
    header: ["Model", "Heat-bath (s)", "RRR (s)", "RRR / heat-bath"],
    rows,
  };
}
