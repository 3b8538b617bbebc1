// How the result of `solve` is shown in a terminal or a notebook.
import { round, type Table } from "../base/display.ts";
import type { Solution, SolveResult } from "./types.ts";

const SHOWN_VALUES = 24;
const STOPS = {
  time: "Stopped by the time limit.",
  target: "Stopped on reaching the target.",
  optimum: "Stopped on reaching the optimum.",
  signal: "Stopped by an interruption.",
};

function shown(objective: number): number {
  return Number.isInteger(objective) ? objective : round(objective, 15);
}

function stateText(state: SolveResult["state"]): string {
  const entries = Object.entries(state);
  const values = entries.slice(0, SHOWN_VALUES).map(([label, value]) => `${label}=${value}`);
  return values.join(" ") +
    (entries.length > SHOWN_VALUES ? ` ... (${entries.length} in all)` : "");
}

function solutionRow(
  { objective, feasible, count, state }: Solution,
  rank: number,
  isExact: boolean,
): string[] {
  const remark = feasible === false ? " (not feasible)" : "";
  return [
    `solution ${rank + 1}`,
    `${shown(objective)}${remark}${isExact ? "" : `, found by ${count}`}: ${stateText(state)}`,
  ];
}

export function solveTable(result: SolveResult, objectiveName: string): Table {
  const { objective, feasible, objectives, state, sweeps, method, schedule, seconds, seed } =
    result;
  const best = feasible === false ? objectives.reduce((a, b) => Math.min(a, b)) : objective;
  const hits = objectives.filter((value) => value === best).length;
  const show = (value: unknown): string =>
    [value].flat().map((part) => typeof part === "number" ? round(part, 4) : part).join(" to ");
  const isExact = method === "exact";
  const work = !isExact
    ? `${objectives.length} reads of up to ${sweeps} sweeps`
    : `${result.proven ? "all" : "some"} states evaluated`;
  return {
    caption: `${method}: ${work} in ${round(seconds, 2)} s, seed ${seed}`,
    rows: [
      [
        objectiveName,
        shown(objective) + (isExact ? "" : `, found by ${hits} of ${objectives.length} reads`),
      ],
      ["optimal", result.proven ? "yes: no better state exists" : "not proven"],
      ...feasible === undefined ? [] : [[
        "feasible",
        feasible ? "yes" : `NO: no ${result.proven ? "state meets" : "read met"} every hard clause`,
      ]],
      ...Object.entries(schedule).map(([name, value]) => [name, show(value)]),
      ...result.solutions?.map((each, rank) => solutionRow(each, rank, isExact)) ??
        [["state", stateText(state)]],
    ],
    notes: [...result.stoppedBy ? [STOPS[result.stoppedBy]] : [], ...result.warnings],
  };
}
