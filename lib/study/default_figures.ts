// The default figures, for a study that defines none.
import type { Row } from "../base/csv.ts";
import { type Axis, type Curve, curvePanel, type Point } from "../figures/curves.ts";
import { type Figure, figure } from "../figures/figure.ts";
import { seriesStyle } from "../figures/palette.ts";
import { mean } from "../stats/autocorrelation.ts";
import type { Estimate } from "../stats/estimate.ts";
import { describe } from "./parameters.ts";
import { estimateOver, type Tables, type Trace } from "./tables.ts";

/** More lines than this could not be told apart. */
const MOST_LINES = 40;

interface Subject {
  title: string;
  values: string[];
}

function pointAt(x: number, { mean, error }: Estimate, runs: Tables): Point {
  return { x, y: mean, spread: error, unconverged: runs.unconverged > 0 };
}

/** A panel per value, and in each a line per group of runs. */
function linesFigure(
  tables: Tables,
  { title, values, x, groups, pointsOf }: Subject & {
    x: Axis;
    groups: [Row, Tables][];
    pointsOf(runs: Tables, value: string): Point[];
  },
): Figure {
  const [[first]] = groups, shown = groups.slice(0, MOST_LINES);
  const varied = Object.keys(first).filter((name) =>
    groups.some(([labels]) => labels[name] !== first[name])
  );
  const legend = shown.map(([labels], index) =>
    seriesStyle(
      describe(Object.fromEntries(varied.map((name) => [name, labels[name]]))),
      index,
      shown.length,
    )
  );
  const curves = (value: string): Curve[] =>
    shown.map(([, runs], index) => ({
      style: legend[index],
      points: pointsOf(runs, value).sort((a, b) => a.x - b.x),
    }));
  const instances = tables.values("instance").length;
  const errors = instances > 1 ? `: mean ± standard error over ${instances} instances` : "";
  const cut = shown.length < groups.length
    ? ` (the first ${shown.length} of ${groups.length} lines)`
    : "";
  return figure(
    values.map((value) => curvePanel(curves(value), { x, y: { label: value }, bars: true })),
    {
      title: title + errors + cut + (tables.unconverged > 0 ? ". Hollow: not converged" : ""),
      legend: varied.length > 0 ? legend : [],
    },
  );
}

/** Whether to use a log axis: the values span two decades, and are not evenly spaced. */
function spansDecades(values: number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[0] > 0 && sorted.at(-1)! >= 100 * sorted[0] &&
    sorted.at(-1)! > 4 * sorted[(sorted.length - 1) >> 1];
}

/** Plots each value at the end of its runs against the last parameter that varies. */
export function axisFigure(tables: Tables, subject: Subject): Figure {
  const labels = Object.keys(tables.traces[0].labels).filter((name) => name !== "instance");
  const axis = labels.findLast((name) => tables.values(name).length > 1) ??
    labels.findLast((name) => Array.isArray(tables.parameters[name])) ??
    labels.at(-1) ?? "";
  // A study without parameters has a single unnamed position on the x axis.
  const positions = axis ? tables.values<string | number>(axis) : [""];
  const isNumeric = positions.every((position) => typeof position === "number");
  const order = new Map(
    positions.map((position, index) => [position, isNumeric ? Number(position) : index]),
  );
  return linesFigure(tables, {
    ...subject,
    x: isNumeric
      ? { label: axis, log: spansDecades(positions) }
      : { label: axis, names: positions.map((position) => String(position ?? "")) },
    groups: tables.conditions(axis),
    pointsOf: (line, value) =>
      line.conditions().map(([labels, runs]) =>
        pointAt(order.get(labels[axis] ?? "")!, runs.estimate(value), runs)
      ),
  });
}

/**
 * The rows to average. Runs that end on the clock have equally many rows, but each at other steps.
 */
function alignedRows({ traces }: Tables): Trace["points"][] {
  const [{ points: first }] = traces;
  return traces.every(({ points }) => points.length === first.length)
    ? first.map((_, row) => traces.map(({ points }) => points[row]))
    : [...Map.groupBy(traces.flatMap(({ points }) => points), ({ step }) => step).values()];
}

/** Each value against the step. */
export function stepFigure(tables: Tables, subject: Subject): Figure {
  const steps = new Set(tables.traces.flatMap(({ points }) => points.map(({ step }) => step)));
  return linesFigure(tables, {
    ...subject,
    x: { label: "step", log: spansDecades([...steps]) },
    groups: tables.conditions(),
    pointsOf: (runs, value) =>
      alignedRows(runs).map((points) =>
        pointAt(mean(points.map(({ step }) => step)), estimateOver(points, value), runs)
      ),
  });
}
