// Builds a study's summary and figures, from its own functions or from the defaults.
import { join } from "node:path";
import type { Row } from "../base/csv.ts";
import { InputError, quote } from "../base/errors.ts";
import { type Figure, figure, stack } from "../figures/figure.ts";
import { axisFigure, stepFigure } from "./default_figures.ts";
import { hasResults, type Manifest } from "./manifest.ts";
import { errorName } from "./measured.ts";
import { callUserCode } from "./origin.ts";
import { grid, type Parameters, valuesOf } from "./parameters.ts";
import { type LazyFigures, readResults, type Results, resultsOf } from "./results.ts";
import type { AnyStudy } from "./study.ts";
import { cellOf, Tables } from "./tables.ts";
import { notConverged } from "./warnings.ts";

interface Slice {
  /** One value of each constant that was given several. */
  constants: Row;
  tables: Tables;
}

/**
 * Splits the runs by the values of any constant that `--set` gave several values. A study's own
 * summary and figures assume a single value, so they are called once for each.
 */
function slicesOf(study: AnyStudy, { traces, parameters }: Tables): Slice[] {
  const widened = Object.entries(study.parameters)
    .filter(([name, value]) => !Array.isArray(value) && valuesOf(parameters[name]).length > 1)
    .map(([name]) => [name, valuesOf(parameters[name])]);
  return grid(Object.fromEntries(widened)).map((values) => {
    const cells = Object.entries(values).map(([name, value]) => [name, cellOf(value)] as const);
    const matches = (combination: Parameters): boolean =>
      cells.every(([name, cell]) => cellOf(combination[name]) === cell);
    const own = traces.filter(({ combinations = [{}] }) => combinations.some(matches));
    return {
      constants: Object.fromEntries(cells),
      tables: new Tables(own, { ...parameters, ...values }),
    };
  });
}

/** The runs behind a row of a study's own table: those that match it in every parameter. */
function runsBehind(row: Row, tables: Tables): Tables {
  // Ignore a column that is named like a parameter but holds none of that parameter's values.
  const named = Object.entries(row).filter(([name, cell]) =>
    tables.traces.some(({ labels }) => labels[name] === cell)
  );
  const runs = tables.where(Object.fromEntries(named));
  return runs.traces.length > 0 ? runs : tables;
}

/** The column `unconverged`, for a study that samples. */
function convergenceOf(runs: () => Tables, { traces }: Tables): Row {
  const isSampled = traces.some(({ converged }) => converged !== undefined);
  return isSampled ? { unconverged: runs().unconverged } : {};
}

/** The rows of a study's own `summary` or `overview`. */
export function ownRows(study: AnyStudy, view: "summary" | "overview", all: Tables): Row[] {
  const rows = callUserCode(
    study,
    `in ${view}`,
    () =>
      slicesOf(study, all).flatMap(({ constants, tables }) =>
        study[view]!(tables).map((row) => ({
          ...constants,
          ...row,
          ...!("unconverged" in row) && convergenceOf(() => runsBehind(row, tables), all),
        }))
      ),
  );
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}

export function summaryOf(study: AnyStudy, tables: Tables, values: string[]): Row[] {
  if (study.summary) return ownRows(study, "summary", tables);
  return tables.conditions().map(([labels, runs]) => {
    const estimates = values.flatMap((name) => {
      const { mean, error } = runs.estimate(name);
      return [[name, mean], [errorName(name), Number.isNaN(error) ? null : error]];
    });
    const row = { ...labels, instances: runs.traces.length, ...Object.fromEntries(estimates) };
    return "unconverged" in row ? row : { ...row, ...convergenceOf(() => runs, tables) };
  });
}

/**
 * Adds a line with the count of unconverged runs. We cannot mark points in a study's own figure.
 */
function withWarning(drawn: Figure, { unconverged, traces }: Tables): Figure[] {
  if (typeof drawn?.svg !== "string") {
    throw new InputError(`a figure must be made by figure(): got ${quote(drawn)}`);
  }
  if (unconverged === 0) return [drawn];
  const title = `Some points are not converged: ${notConverged(unconverged, traces.length)}`;
  return [drawn, figure([], { title })];
}

export function lazyFiguresOf(
  study: AnyStudy,
  tables: Tables,
  { values = [] }: Pick<Manifest, "values">,
): LazyFigures {
  if (!study.figures) {
    const what = { title: study.title ?? study.name, values };
    const isTraced = tables.traces.some(({ points }) => points.length > 1);
    return {
      figure: () => axisFigure(tables, what),
      ...isTraced && { traces: () => stepFigure(tables, what) },
    };
  }
  const drawAll = (draw: (tables: Tables) => Figure): Figure =>
    stack(slicesOf(study, tables).flatMap(({ tables }) => withWarning(draw(tables), tables)));
  return Object.fromEntries(
    Object.entries(study.figures).map((
      [name, draw],
    ) => [name, () => callUserCode(study, `in the figure ${name}`, () => drawAll(draw))]),
  );
}

/** A study's stored results, with the figures that its code draws from them now. */
export function redrawnResults(study: AnyStudy, out: string): Results {
  const folder = join(out, study.name);
  if (!hasResults(folder)) {
    const command = study.paper ? `\`deno task exp:${study.name}\`` : "the study";
    throw new InputError(`There are no results in ${folder}: run ${command} first`);
  }
  const stored = readResults(folder), { manifest } = stored;
  // Keep the stored figures if an earlier release recorded no combinations, or if runs failed.
  if (manifest.version > 1 && (!manifest.combinations || manifest.failed)) return stored;
  // Version 1 had no overrides, so its parameters are those of the profile.
  const parameters = manifest.grid ??
    { ...study.parameters, ...study.profiles?.[manifest.profile] };
  const tables = new Tables(stored.tables.traces, parameters);
  return resultsOf({ ...stored, tables }, lazyFiguresOf(study, tables, manifest));
}
