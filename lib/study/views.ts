// A study's summary and figures: its own, or those that any study gets.
import type { Row } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { type Figure, stack } from "../figures/figure.ts";
import { axisFigure, stepFigure } from "./default_figures.ts";
import type { Manifest } from "./manifest.ts";
import { blaming } from "./origin.ts";
import { grid, valuesOf } from "./parameters.ts";
import type { AnyStudy } from "./study.ts";
import { cellOf, Tables } from "./tables.ts";

/**
 * A study's own summary and figures take its constants to be constant. Where one was given several
 * values, they get the runs of each in turn.
 */
function slicesOf(study: AnyStudy, { traces, parameters }: Tables): Tables[] {
  const widened = Object.entries(study.parameters)
    .filter(([name, value]) => !Array.isArray(value) && valuesOf(parameters[name]).length > 1);
  const slices = grid(
    Object.fromEntries(widened.map(([name]) => [name, valuesOf(parameters[name])])),
  );
  return slices.map((slice) => {
    // A condition that the study derives may lack the parameter, or have a value of its own.
    const isElsewhere = (labels: Row): boolean =>
      Object.entries(slice).some(([name, value]) =>
        labels[name] !== cellOf(value) &&
        valuesOf(parameters[name]).some((other) => cellOf(other) === labels[name])
      );
    return new Tables(traces.filter(({ labels }) => !isElsewhere(labels)), {
      ...parameters,
      ...slice,
    });
  });
}

export function summaryOf(study: AnyStudy, tables: Tables, values: string[]): Row[] {
  if (study.summary) {
    const rows = blaming(
      study,
      "in summary",
      () => slicesOf(study, tables).flatMap((slice) => study.summary!(slice)),
    );
    return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
  }
  return tables.conditions().map(([labels, runs]) => ({
    ...labels,
    instances: runs.traces.length,
    ...Object.fromEntries(values.flatMap((name) => {
      const { mean, error } = runs.estimate(name);
      return [[name, mean], [`${name}Error`, runs.traces.length > 1 ? error : null]];
    })),
  }));
}

/** By name, what draws each figure. */
export function drawingsOf(
  study: AnyStudy,
  tables: Tables,
  { values = [] }: Pick<Manifest, "values">,
): Record<string, () => Figure> {
  if (!study.figures) {
    const what = { title: study.title ?? study.name, values };
    const isTraced = tables.traces.some(({ points }) => points.length > 1);
    return {
      figure: () => axisFigure(tables, what),
      ...isTraced && { traces: () => stepFigure(tables, what) },
    };
  }
  return Object.fromEntries(
    Object.entries(study.figures).map((
      [name, draw],
    ) => [name, () =>
      blaming(study, `in the figure ${name}`, () =>
        stack(
          slicesOf(study, tables).map((slice) => {
            const drawn = draw(slice);
            if (typeof drawn?.svg === "string") return drawn;
            throw new InputError(`a figure must be made by figure(): got ${quote(drawn)}`);
          }),
        ))]
    ),
  );
}
