import { variance } from "./autocorrelation.ts";
import type { Estimate } from "./estimate.ts";

/** A smooth function of the means of some columns. */
export type Formula = (means: readonly number[]) => number;

export function columnMeans(rows: readonly (readonly number[])[]): number[] {
  const sums = rows[0].map(() => 0);
  for (const row of rows) for (let k = 0; k < sums.length; k++) sums[k] += row[k];
  return sums.map((sum) => sum / rows.length);
}

/**
 * The influence of each row on a formula, found by leaving that row out. These are Tukey's
 * pseudo-values minus the formula's value, so they scatter as single measurements of it would.
 */
export function influences(rows: readonly (readonly number[])[], formula: Formula): number[] {
  const means = columnMeans(rows), whole = formula(means), others = rows.length - 1;
  const without = means.slice();
  return rows.map((row) => {
    for (let k = 0; k < means.length; k++) without[k] = means[k] + (means[k] - row[k]) / others;
    return others * (whole - formula(without));
  });
}

/** A formula of independent rows, with its jackknife error. */
export function jackknife(rows: readonly (readonly number[])[], formula: Formula): Estimate {
  const error = Math.sqrt(variance(influences(rows, formula)) / rows.length);
  return { mean: formula(columnMeans(rows)), error };
}

/** The covariance between the means of each two columns, of rows that are independent. */
export function covarianceOfMeans(rows: readonly (readonly number[])[]): number[][] {
  const means = columnMeans(rows), sums = means.map(() => means.map(() => 0));
  for (const row of rows) {
    const deviations = row.map((value, k) => value - means[k]);
    sums.forEach((line, i) => {
      for (let j = 0; j < line.length; j++) line[j] += deviations[i] * deviations[j];
    });
  }
  return sums.map((line) => line.map((sum) => sum / rows.length / (rows.length - 1)));
}
