// @ts-types="@types/d3-array"
import { groups } from "d3-array";
import type { Row } from "../base/csv.ts";
import { round } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { hash } from "../base/hash.ts";
import { idOf, type Point, type Run } from "./study.ts";

/** Enough for any plot or error bar, and few enough that a last-bit difference rarely shows. */
const DIGITS = 7;

/** A finished run. */
export interface Trace {
  id: string;
  labels: Row;
  points: Point[];
}

/** A run's points as they are stored. */
export function storedPoints(points: Point[]): Point[] {
  const stored = ([key, value]: [string, number]): [string, number] => [
    key,
    key === "step" ? value : round(value, DIGITS),
  ];
  return points.map((point) => Object.fromEntries(Object.entries(point).map(stored)) as Point);
}

/** Lets `verify` find an edited run without recomputing them all. The prefix keeps it text. */
export function checksumOf(points: Point[]): string {
  return `x${hash(points.map(({ seconds: _, ...exact }) => exact)).slice(0, 8)}`;
}

/** All the runs of a study: what its claims and figures are made from. */
export class Tables {
  constructor(readonly traces: readonly Trace[]) {}

  static fromRuns(runs: Run[], points: Point[][]): Tables {
    return new Tables(
      runs.map((run, index) => ({ id: idOf(run), labels: run.labels, points: points[index] })),
    );
  }

  static fromRows({ runs, traces, timings }: Record<"runs" | "traces" | "timings", Row[]>): Tables {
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
    return new Tables(runs.map(({ run, checksum: _, ...labels }) => ({
      id: String(run),
      labels: filled(labels),
      points: (byRun.get(run) ?? []).map(({ run: _, ...point }) => filled(point) as Point),
    })));
  }

  toRows(): Record<"runs" | "traces" | "timings", Row[]> {
    const perPoint = (row: (point: Point) => Row): Row[] =>
      this.traces.flatMap(({ id, points }) => points.map((point) => ({ run: id, ...row(point) })));
    return {
      runs: this.traces.map(({ id, labels, points }) => ({
        run: id,
        ...labels,
        checksum: checksumOf(points),
      })),
      traces: perPoint(({ seconds: _, ...exact }) => exact),
      timings: perPoint(({ step, seconds }) => ({ step, seconds })),
    };
  }

  /** The runs with these labels. */
  where(labels: Row): Tables {
    const wanted = Object.entries(labels);
    return new Tables(
      this.traces.filter((trace) => wanted.every(([key, value]) => trace.labels[key] === value)),
    );
  }

  /** The values that a label takes, in the order of the runs. */
  values<T extends string | number = number>(label: string): T[] {
    return [...new Set(this.traces.map(({ labels }) => labels[label] as T))];
  }

  /** The runs in groups that differ only in their instance. */
  conditions(): [labels: Row, runs: Tables][] {
    const shared = ({ labels: { instance: _, ...labels } }: Trace): Row => labels;
    return groups(this.traces, (trace) => JSON.stringify(shared(trace)))
      .map(([, traces]) => [shared(traces[0]), new Tables(traces)]);
  }

  /** One value per run. */
  each(value: (points: Point[]) => number): number[] {
    return this.traces.map(({ points }) => value(points));
  }
}
