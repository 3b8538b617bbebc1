// The status text of a study: the runs that are done, the time left, and why any are stale.
import { duration } from "../base/progress.ts";
import { WALL_TIME } from "./measured.ts";
import { pathPartsOf } from "./origin.ts";
import { costOf, type Plan, type PlannedRun } from "./plan.ts";

function timeLeft({ study, entries }: Plan, jobs: number): string {
  const done = entries.filter(({ rows }) => rows), missing = entries.filter(({ rows }) => !rows);
  if (missing.length === 0) return ", nothing left";
  const spent = done.reduce((sum, { rows }) => sum + rows!.at(-1)![WALL_TIME], 0);
  const seconds = costOf(missing) * (study.cost ? 1 : spent / done.length) / jobs;
  if (Number.isNaN(seconds)) return "";
  return `, about ${duration(seconds)} left on ${jobs} thread${jobs > 1 ? "s" : ""}`;
}

/** `option` formats an option's name for the caller: as a flag, or as a key of `runStudy`. */
export function statusOf(
  plan: Plan,
  { jobs = navigator.hardwareConcurrency, option }: { jobs?: number; option(name: string): string },
): string[] {
  const { study, profile, entries, edited } = plan;
  const done = entries.filter(({ rows }) => rows), missing = entries.filter(({ rows }) => !rows);
  const staleReasons: Record<NonNullable<PlannedRun["staleBecause"]>, string> = {
    files: "the study's files have changed",
    streams: "this release has other random streams",
    inputs: "a model file that they read has changed",
    unexported: edited ? "the study is out of date" : "no module exports the study",
  };
  const remedies: Record<string, string> = {
    files: ` If the edit cannot have changed them, ${option("reuse")} accepts them.`,
    unexported: ` If nothing that it uses has changed, ${option("reuse")} accepts them.`,
  };
  const staleLines = (
    some: PlannedRun[],
    line: (cause: string, remedy: string) => string,
  ): string[] =>
    Object.entries(staleReasons).flatMap(([staleBecause, cause]) => {
      const { length } = some.filter((entry) => entry.staleBecause === staleBecause);
      return length > 0
        ? [`  ${length} runs are ${line(cause, remedies[staleBecause] ?? "")}`]
        : [];
    });
  return [
    `${study.name} (${profile}): ${done.length} of ${entries.length} runs done` +
    timeLeft(plan, jobs),
    ...edited
      ? [
        `  The loaded study is out of date: ${pathPartsOf(edited).at(-1)} has been edited since. ` +
        "It runs as it was loaded. To use the edit, restart the script or the kernel.",
      ]
      : [],
    ...staleLines(missing, (cause, remedy) => `recomputed because ${cause}.${remedy}`),
    ...staleLines(done, (cause) => `reused although ${cause}.`),
    ...done.length > 0
      ? [
        "  Cached runs are used. The cache cannot see environment variables, imports by a computed name,",
        "  files that readModel did not read, or what a script keeps in its variables between runs.",
        `  After changing one of those, pass ${option("fresh")}.`,
      ]
      : [],
  ];
}
