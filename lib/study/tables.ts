import type { Row } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { canonicalJson, hash } from "../base/hash.ts";
import { type Estimate, estimate } from "../stats/estimate.ts";
import { errorName } from "./measured.ts";

/** One row of a run's trace. Everything but `seconds` is the same on every machine. */
export type Point = { step: number; seconds: number } & Record<string, number>;

/** A finished run. */
export interface Trace {
  id: string;
  /** Its parameters, and `instance`. */
  labels: Row;
  points: Point[];
  /** Whether all its calls of `sample` and `scan` converged. Absent if the study makes none. */
  converged?: boolean;
  /** The combinations of parameters that it came from. Each names only those that vary. */
  combinations?: Record<string, unknown>[];
}

/**
 * The mean of a value over one row from each run, with its standard error. A single run gives its
 * own error.
 */
export function estimateOver(points: Point[], name: string): Estimate {
  const { mean, error } = estimate(points.map((point) => point[name]));
  return { mean, error: points.length === 1 ? points[0][errorName(name)] ?? error : error };
}

/** A value as a table or a message shows it. */
export function cellOf(value: unknown): string | number {
  return typeof value === "number" || typeof value === "string" ? value : canonicalJson(value);
}

/** All the runs of a study: what its claims and figures are made from. */
export class Tables {
  constructor(
    readonly traces: readonly Trace[],
    /** The study's axes and constants, as they were run. */
    readonly parameters: Readonly<Record<string, unknown>> = {},
  ) {}

  /** The runs whose labels pass a test, or have these values. */
  where(wanted: Record<string, unknown> | ((labels: Row) => boolean)): Tables {
    // Labels are stored as table cells, so booleans and objects are compared as JSON text.
    const pairs = Object.entries(wanted).map(([key, value]) => [key, cellOf(value)] as const);
    const passes = typeof wanted === "function"
      ? wanted
      : (labels: Row): boolean => pairs.every(([key, value]) => labels[key] === value);
    return new Tables(this.traces.filter(({ labels }) => passes(labels)), this.parameters);
  }

  /** The values that a label takes, in the order of the runs that have it. */
  values<T extends string | number = number>(label: string): T[] {
    return [...new Set(this.traces.map(({ labels }) => labels[label] as T))]
      .filter((value) => value !== undefined);
  }

  /** Groups the runs that differ only in their instance and in the `ignored` labels. */
  conditions(...ignored: string[]): [labels: Row, runs: Tables][] {
    const shared = ({ labels }: Trace): Row =>
      Object.fromEntries(
        Object.entries(labels).filter(([key]) => key !== "instance" && !ignored.includes(key)),
      );
    return [...Map.groupBy(this.traces, (trace) => JSON.stringify(shared(trace))).values()]
      .map((traces) => [shared(traces[0]), new Tables(traces, this.parameters)]);
  }

  /** One number per run: a value in its last row, or any function of its rows. */
  each(value: string | ((points: Point[]) => number)): number[] {
    if (typeof value !== "string") return this.traces.map(({ points }) => value(points));
    return this.each((points) => {
      const last = points[points.length - 1];
      if (Object.hasOwn(last, value)) return last[value];
      throw new InputError(
        `There is no value ${quote(value)}: use ${Object.keys(last).join(", ")}`,
      );
    });
  }

  /** The mean of those numbers, with its standard error. A single run gives its own error. */
  estimate(value: string | ((points: Point[]) => number)): Estimate {
    const values = this.each(value);
    return typeof value === "string"
      ? estimateOver(this.traces.map(({ points }) => points[points.length - 1]), value)
      : estimate(values);
  }

  /** The number of runs in which `sample` or `scan` did not converge. */
  get unconverged(): number {
    return this.traces.filter(({ converged }) => converged === false).length;
  }
}

/** Lets `verify` find an edited run without recomputing it. The "x" stops CSV reading a number. */
export function checksumOf(points: Point[]): string {
  return `x${hash(points.map(({ seconds: _, ...exact }) => exact)).slice(0, 8)}`;
}

/** runs.csv, traces.csv and timings.csv. */
export type StoredTables = Record<"runs" | "traces" | "timings", Row[]>;

export function storedTables({ traces }: Tables): StoredTables {
  const perPoint = (row: (point: Point) => Row): Row[] =>
    traces.flatMap(({ id, points }) => points.map((point) => ({ run: id, ...row(point) })));
  return {
    runs: traces.map(({ id, labels, points }) => ({
      run: id,
      ...labels,
      checksum: checksumOf(points),
    })),
    traces: perPoint(({ seconds: _, ...exact }) => exact),
    timings: perPoint(({ step, seconds }) => ({ step, seconds })),
  };
}

export function tracesFrom({ runs, traces, timings }: StoredTables): Trace[] {
  if (timings.length !== traces.length) {
    throw new InputError(
      `traces.csv has ${traces.length} rows, and timings.csv has ${timings.length}`,
    );
  }
  const filled = (row: Row): Row =>
    Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== null));
  const byRun = Map.groupBy(
    traces.map((row, k): Row => ({ ...row, seconds: timings[k].seconds })),
    (row) => row.run,
  );
  return runs.map(({ run, checksum: _, ...labels }) => ({
    id: String(run),
    labels: filled(labels),
    points: (byRun.get(run) ?? []).map(({ run: _, ...point }) => filled(point) as Point),
  }));
}
