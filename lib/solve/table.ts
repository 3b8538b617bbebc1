import { round, type Table } from "../base/display.ts";
import type { SolveResult } from "./types.ts";

const SHOWN_VALUES = 24;

export function solveTable(result: SolveResult, objectiveName: string): Table {
  const { objective, objectives, state, sweeps, method, schedule, seconds, seed } = result;
  const entries = Object.entries(state);
  const hits = objectives.filter((value) => value === objective).length;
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
      [objectiveName, `${round(objective, 15)}, found by ${hits} of ${objectives.length} reads`],
      ...Object.entries(schedule).map(([name, value]) => [name, show(value)]),
      [
        "state",
        entries.length > SHOWN_VALUES ? `${values} ... (${entries.length} in all)` : values,
      ],
    ],
    notes: result.stopped ? ["Stopped by the time limit, the target or an interruption."] : [],
  };
}
