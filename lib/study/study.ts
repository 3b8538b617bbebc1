import type { Row } from "../base/csv.ts";
import type { Board } from "../base/task.ts";
import type { Figure } from "../figures/figure.ts";
import type { Claim } from "./claims.ts";
import type { Tables } from "./tables.ts";

export type Profile = "smoke" | "default" | "paper";
export const PROFILES: readonly Profile[] = ["smoke", "default", "paper"];

/** One piece of a study, as plain data. */
export interface Run<Parameters = unknown> {
  /** What tells it from the other runs. Runs that differ only in `instance` form a condition. */
  labels: Row & { instance: number };
  /** All that decides its outcome, besides the seed and the code. */
  parameters: Parameters;
  /** A guess at its seconds, for the time left and for even shards. */
  cost: number;
  /** Set if it ends on the clock, and so cannot be repeated exactly. */
  timed?: boolean;
}

/** One row of a run's trace. Everything but `seconds` is the same on every machine. */
export type Point = { step: number; seconds: number } & Record<string, number>;

/** Carries out a run. It yields every few milliseconds, and may give up once the board says stop. */
export type Measure<Parameters> = (
  parameters: Parameters,
  context: { seed: number; board: Board },
) => Generator<undefined, Point[]>;

/** A study: parameters → runs → tables → claims and figures. */
export interface Study<Parameters = never> {
  name: string;
  title: string;
  /** `module` exports `measure` under its own name, so that workers can find it. */
  method: { module: string; measure: Measure<Parameters> };
  runs(profile: Profile): Run<Parameters>[];
  /** A row per plotted condition. */
  summary(tables: Tables): Row[];
  claims: Claim[];
  /** By file name, without ".svg". */
  figures: Record<string, (tables: Tables) => Figure>;
  /** The parameters that the paper leaves open, and what we chose. */
  choices: string[];
}

/** A study, whatever its parameters. */
export type AnyStudy = Omit<Study, "runs"> & { runs(profile: Profile): Run[] };

export function idOf({ labels }: Run): string {
  return Object.values(labels).join("/");
}

/** Every combination of the values, the last key varying fastest. */
export function grid<const Axes extends Record<string, readonly unknown[]>>(
  axes: Axes,
): { [Key in keyof Axes]: Axes[Key][number] }[] {
  return Object.entries(axes).reduce(
    (rows, [key, values]) =>
      rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value }))),
    [{}],
  ) as never;
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
