import type { Table } from "../../lib/base/display.ts";
import { EQUILIBRIUM_TOLERANCE, equilibriumOf, timeToReach } from "../../lib/study/analysis.ts";
import { execute } from "../../lib/study/execute.ts";
import { RELAXATION, type Relaxation } from "../../lib/study/relaxation.ts";
import { grid, type Point, range, type Run } from "../../lib/study/study.ts";
import { Tables } from "../../lib/study/tables.ts";
import { shown } from "./timing.ts";

const INSTANCES = 20;
/** RRR runs far longer here than the studies can afford, so that its bound means something. */
const SETTINGS = [
  {
    name: "Quantum SK, M = 64",
    beta: 2,
    ensemble: { transverseField: 0.3, replicas: 64 },
    seconds: { "heat-bath": 3, rrr: 12 },
  },
  {
    name: "Robust SK, γ = 8",
    beta: 0.4,
    ensemble: { gamma: 8, replicas: 5 },
    seconds: { "heat-bath": 1, rrr: 2 },
  },
];

export async function equilibriumTable(): Promise<Table> {
  const runs = grid({
    setting: SETTINGS,
    instance: range(INSTANCES),
    sampler: ["heat-bath", "rrr"],
  })
    .map(({ setting: { name, beta, ensemble, seconds }, instance, sampler }): Run<Relaxation> => ({
      labels: { name, sampler, instance },
      parameters: {
        model: { generator: "sherringtonKirkpatrick", size: 1024, instance },
        ensemble,
        beta,
        sampler,
        budget: { seconds: seconds[sampler] },
      },
      cost: seconds[sampler],
    }));
  const points: Point[][] = [];
  await execute({ method: RELAXATION }, {
    runs,
    seed: 1,
    onRun: (trace, index) => points[index] = trace,
  });
  const rows = SETTINGS.map(({ name }) => {
    const setting = Tables.fromRuns(runs, points).where({ name });
    const goal = { level: equilibriumOf(setting), tolerance: EQUILIBRIUM_TOLERANCE };
    const [bath, rrr] = ["heat-bath", "rrr"].map((sampler) =>
      timeToReach(setting.where({ sampler }), goal)
    );
    const bound = rrr.reached ? "" : "> ";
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
