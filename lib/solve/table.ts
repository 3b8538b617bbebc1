import { round, type Table } from "../base/display.ts";
import type { SolveResult } from "./types.ts";

const SHOWN_VALUES = 24;

export function solveTable(result: SolveResult, objectiveName: string): Table {
  const { objective, feasible, objectives, state, sweeps, method, schedule, seconds, seed } =
    result;
  const entries = Object.entries(state);
  const best = feasible === false ? objectives.reduce((a, b) => Math.min(a, b)) : objective;
  const hits = objectives.filter((value) => value === best).length;
  const shown = Number.isInteger(objective) ? objective : round(objective, 15);
  const values = entries.slice(0, SHOWN_VALUES).map(([label, value]) => `${label}=${value}`).join(
    " ",
  );
  const show = (value: unknown): string =>
    [value].flat().map((part) => typeof part === "number" ? round(part, 4) : part).join(" to ");
  return {
    caption: `${method}: ${objectives.length} reads of up to ${sweeps} sweeps in ${
      round(seconds, 2)
    } s, seed ${seed}`,
    rows: [
      [objectiveName, `${shown}, found by ${hits} of ${objectives.length} reads`],
      ...feasible === undefined
        ? []
        : [["feasible", feasible ? "yes" : "NO: no read met every hard clause"]],
      ...Object.entries(schedule).map(([name, value]) => [name, show(value)]),
      [
        "state",
        entries.length > SHOWN_VALUES ? `${values} ... (${entries.length} in all)` : values,
      ],
    ],
    notes: result.stopped ? ["Stopped by the time limit, the target or an interruption."] : [],
  };
}
