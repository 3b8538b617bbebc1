// `crossings`: where the curves of scans of different sizes cross, which locates a transition.
// @ts-types="@types/d3-array"
import { groups } from "d3-array";
import { displayAs, round, type Table, withError } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import { isRandom } from "../models/couplings.ts";
import { differOnlyInSize, type LatticeShape, lengthOf } from "../models/geometry.ts";
import type { Estimate } from "../stats/estimate.ts";
import { columnMeans, covarianceOfMeans } from "../stats/jackknife.ts";
import { bracketsOf, clearSigns, type MeasuredCurve, zeroIn } from "../stats/sign_change.ts";
import { OBSERVABLES } from "./observables.ts";
import { scalingQuantitiesOf } from "./scan/scaling.ts";
import type { ScalingQuantity, ScanPoint, ScanResult } from "./scan/types.ts";

/** What `crossings` reads of a scan. A `ScanResult` has it all, and so may a row of a study. */
export interface ScanCurves
  extends Partial<Pick<ScanResult, "errorCorrelations" | "instances" | "seed">> {
  lattice?: Pick<LatticeShape, "lengths"> & Partial<LatticeShape>;
  points: readonly (Pick<ScanPoint, "beta"> & Partial<ScanPoint>)[];
}

/** Where a quantity is the same for two sizes. */
export interface Crossing {
  /** The cells along the longest axis of the smaller lattice, and of the larger. */
  lengths: [number, number];
  /** The correlation length is divided by the length. */
  quantity: ScalingQuantity;
  beta: Estimate;
  temperature: Estimate;
}

/** `warnings` names the curves that do not cross, or cross more than once, and any other doubt. */
export type Crossings = Crossing[] & { warnings: string[] };

/** The scans of one size. */
type Size = [length: number, scans: ScanCurves[]];

/**
 * Two curves are apart where they differ by so many errors. The strictest of these that shows a
 * crossing is used, so that noise adds no second one. The last leaves a doubt.
 */
const APART = [3, 2, 1];
/**
 * N⟨q²⟩ grows as a power of L at a transition, and faster below it. In the disordered phase it does
 * not grow, so an exponent below this one shows that phase.
 */
const LEAST_GROWTH = 1 / 4;

export function scalingLabel(quantity: ScalingQuantity): string {
  return quantity === "correlationLength" ? "ξ / L" : OBSERVABLES[quantity].labels[1];
}

/** Why these are not scans of one lattice at several sizes, if they are not. */
export function whyNoCrossings(results: readonly ScanCurves[]): string | undefined {
  if (!Array.isArray(results) || !results.every((result) => Array.isArray(result?.points))) {
    return `it needs an array of the results of scans: got ${quote(results)}`;
  }
  const scans: readonly ScanCurves[] = results;
  if (!scans.every(({ lattice }) => lattice)) {
    return "each scan must be of a lattice: one that `lattice` made, or its .rrr file. " +
      "The command's JSON leaves the lattice out";
  }
  if (!differOnlyInSize(scans.map(({ lattice }) => lattice!))) {
    return "the lattices may differ only in size, with all axes in proportion";
  }
  const counts = groups(scans, ({ lattice }) => lengthOf(lattice!)).map(([, same]) => same);
  if (counts.some((same) => same.length === 1 && !same[0].errorCorrelations)) {
    return "a scan without its errorCorrelations needs independent repeats";
  }
  if (scans.length > 0 && sharedBetas(scans).length === 0) return "the scans share no temperature";
}

/** The β that all scans have, rising. Rounding makes 1 / T the same as a β that was given. */
function sharedBetas(scans: readonly ScanCurves[]): number[] {
  return scans[0].points.map(({ beta }) => beta)
    .filter((beta) => scans.every((scan) => placeOf(beta, scan) >= 0))
    .sort((a, b) => a - b);
}

function placeOf(beta: number, { points }: ScanCurves): number {
  return points.findIndex((point) => Math.abs(point.beta - beta) <= 1e-12 * beta);
}

function valueAt(beta: number, scan: ScanCurves, quantity: ScalingQuantity): Estimate | undefined {
  return scan.points[placeOf(beta, scan)][quantity];
}

/** A quantity against β for one size, as the mean of its scans. */
function curveOf([length, scans]: Size, quantity: ScalingQuantity, xs: number[]): MeasuredCurve {
  const unit = quantity === "correlationLength" ? length : 1;
  const values = scans.map((scan) => xs.map((beta) => valueAt(beta, scan, quantity)!));
  const rows = values.map((row) => row.map(({ mean }) => mean / unit)), ys = columnMeans(rows);
  if (!scans.every(({ errorCorrelations }) => errorCorrelations?.[quantity])) {
    return { xs, ys, covariance: covarianceOfMeans(rows) };
  }
  const covariance = xs.map(() => xs.map(() => 0));
  scans.forEach((scan, repeat) => {
    const places = xs.map((beta) => placeOf(beta, scan));
    const errors = values[repeat].map(({ error }) => error / unit / scans.length);
    const correlations = scan.errorCorrelations![quantity]!;
    places.forEach((a, i) =>
      places.forEach((b, j) => covariance[i][j] += errors[i] * errors[j] * correlations[a][b])
    );
  });
  return { xs, ys, covariance };
}

/**
 * The larger size's curve less the smaller's. ξ / L grows steeply in the cold, so it is divided by
 * their sum. That leaves the zeros where they are, and a polynomial fits it better.
 */
function differenceOf([small, large]: MeasuredCurve[], quantity: ScalingQuantity): MeasuredCurve {
  const isRelative = quantity === "correlationLength";
  const sums = small.ys.map((y, k) => isRelative ? y + large.ys[k] || 1 : 1);
  // By how much the difference moves with one curve's value is set by the other's.
  const [bySmall, byLarge] = [large, small].map(({ ys }) =>
    ys.map((y, k) => isRelative ? 2 * y / sums[k] ** 2 : 1)
  );
  return {
    xs: small.xs,
    ys: small.ys.map((y, k) => (large.ys[k] - y) / sums[k]),
    covariance: small.covariance.map((row, i) =>
      row.map((value, j) =>
        bySmall[i] * bySmall[j] * value + byLarge[i] * byLarge[j] * large.covariance[i][j]
      )
    ),
  };
}

/** Whether both sizes are disordered at this β. False if the scans do not have the overlap. */
function isDisordered(sizes: Size[], beta: number): boolean {
  const [small, large] = sizes.map(([length, [scan]]) => ({
    length,
    sum: length ** scan.lattice!.lengths.length *
      (scan.points[placeOf(beta, scan)].overlap?.mean ?? NaN),
  }));
  return large.sum / small.sum < (large.length / small.length) ** LEAST_GROWTH;
}

/** The crossing of two sizes if there is just one, and what to know about their curves. */
function compare(sizes: Size[], quantity: ScalingQuantity): { beta?: Estimate; remarks: string[] } {
  const scans = sizes.flatMap(([, same]) => same);
  // A frozen lattice has no finite ξ, and a very short run has no errors. Nor has a ξ of 0, which
  // only means that noise made its square negative.
  const betas = sharedBetas(scans).filter((beta) =>
    scans.every((scan) => {
      const { mean, error } = valueAt(beta, scan, quantity)!;
      return Number.isFinite(mean) && Number.isFinite(error) &&
        (quantity !== "correlationLength" || mean > 0);
    })
  );
  if (betas.length < 2) return { remarks: ["have too few temperatures with errors to cross"] };
  const curve = differenceOf(sizes.map((size) => curveOf(size, quantity, betas)), quantity);
  const temperatures = (some: number[]): string =>
    `T = ${some.map((beta) => round(1 / beta, 4)).join(", ").replace("Infinity", "∞")}`;
  const signs = APART.map((errors) => clearSigns(curve, errors));
  const level = signs.findIndex((each) => bracketsOf(each).length > 0);
  const brackets = bracketsOf(signs[level] ?? []), isDoubtful = level === APART.length - 1;
  const isAnyApart = signs[0].some((sign) => sign !== 0);
  if (level < 0 || isDoubtful && (!isAnyApart || brackets.length > 1)) {
    const alike = betas.filter((_, k) => signs[1][k] === 0);
    if (alike.length === 0) return { remarks: ["do not cross in this range"] };
    const where = alike.length === betas.length ? "every T" : temperatures(alike);
    return { remarks: [`do not cross beyond their errors in this range: they agree at ${where}`] };
  }
  const zeros = brackets.map((bracket) => zeroIn(curve, bracket));
  const places = temperatures(zeros.map(({ mean }) => mean));
  if (zeros.length > 1) return { remarks: [`cross more than once: near ${places}`] };
  const [[from, to]] = brackets, near = betas.slice(Math.max(0, from - 1), to + 2);
  // A Binder ratio can dip above a transition, and the dips of two sizes cross too.
  if (curve.ys[to] < 0) {
    const why = "the larger size must lie higher on the cold side";
    return { remarks: [`cross near ${places}, but the wrong way round for a transition: ${why}`] };
  }
  const unconverged = near.filter((beta) =>
    scans.some((scan) => scan.points[placeOf(beta, scan)].converged === false)
  );
  return {
    beta: zeros[0],
    remarks: [
      ...isDoubtful ? ["may only merge, since on one side they differ by under two errors"] : [],
      ...isDisordered(sizes, betas[to])
        ? ["seem to cross within the disordered phase, since N⟨q²⟩ hardly grows with L"]
        : [],
      ...unconverged.length > 0 ? [`are not converged at ${temperatures(unconverged)}`] : [],
    ],
  };
}

/** The errors of a size must cover its disorder, and its repeats must be independent. */
function warningsOnErrors([length, scans]: Size): string[] {
  const { couplings, randomField } = scans[0].lattice!, warnings: string[] = [];
  const hasDisorder = couplings && isRandom(couplings) || randomField;
  if (hasDisorder && scans.some((scan) => scan.instances === 1 && scan.errorCorrelations)) {
    warnings.push(
      `L = ${length} has a single instance, so its errors are only thermal, and another would ` +
        "cross elsewhere. Scan many instances.",
    );
  }
  // The instances of a scan have the seeds from its own on. Without a seed, nothing is known.
  const covers = ({ seed = NaN, instances = 1 }: ScanCurves, other = NaN): boolean =>
    seed <= other && other < seed + instances;
  if (scans.some((a, i) => scans.some((b, j) => i !== j && covers(a, b.seed)))) {
    warnings.push(
      `The scans of L = ${length} are not independent, so the errors are too small. ` +
        "Their seeds must be at least as far apart as they have instances.",
    );
  }
  return warnings;
}

function crossingsTable(found: Crossings): Table {
  const text = ({ mean, error }: Estimate): string => withError(mean, error);
  return {
    caption: found.length > 0 ? "Crossings" : "No crossings",
    header: found.length > 0 ? ["L", "quantity", "T", "β"] : undefined,
    rows: found.map(({ lengths, quantity, beta, temperature }) => [
      lengths.join(" and "),
      scalingLabel(quantity),
      text(temperature),
      text(beta),
    ]),
    notes: found.warnings,
  };
}

/**
 * Where the Binder ratios and ξ / L of each two successive sizes of a lattice cross. As the sizes
 * grow, that tends to a critical point. Curves that do not cross, cross more than once, or cross
 * the wrong way round are not in the list but in its `warnings`. Scans of one size count as
 * independent repeats.
 *
 * @example
 * ```ts
 * import { crossings, lattice, scan } from "@rrr/monte-carlo";
 *
 * const results = [];
 * for (const length of [4, 8]) {
 *   const model = lattice({ length, dimension: 2, couplings: "ferromagnetic" });
 *   results.push(await scan(model, { temperatures: [1.9, 2.1, 2.3, 2.5, 2.7], sweeps: 500 }));
 * }
 * console.log(String(crossings(results)));
 * ```
 */
export function crossings(results: readonly ScanCurves[]): Crossings {
  const cause = whyNoCrossings(results);
  if (cause) throw new InputError(`Cannot find crossings as ${cause}`);
  const sizes = groups(results, ({ lattice }) => lengthOf(lattice!)).sort(([a], [b]) => a - b);
  const quantities = scalingQuantitiesOf(results[0]?.lattice ?? {})
    .filter((name) => results.every(({ points }) => points.every((point) => point[name])));
  const found: Crossing[] = [], warnings: string[] = [];
  if (sizes.length < 2) warnings.push("A crossing needs scans of two sizes.");
  else if (quantities.length === 0) {
    warnings.push("In this field neither m nor q marks a transition, so no curves are compared.");
  } else warnings.push(...sizes.flatMap(warningsOnErrors));
  for (let k = 1; k < sizes.length; k++) {
    const pair = sizes.slice(k - 1, k + 1), lengths: [number, number] = [pair[0][0], pair[1][0]];
    for (const quantity of quantities) {
      const { beta, remarks } = compare(pair, quantity);
      const subject = `${scalingLabel(quantity)}: the curves of L = ${lengths.join(" and ")}`;
      warnings.push(...remarks.map((remark) => `${subject} ${remark}.`));
      if (!beta) continue;
      const temperature = { mean: 1 / beta.mean, error: beta.error / beta.mean ** 2 };
      found.push({ lengths, quantity, beta, temperature });
    }
  }
  // The warnings are not enumerable, so that the list compares and prints as a plain array.
  const list = Object.defineProperty(found, "warnings", { value: warnings }) as Crossings;
  return displayAs(list, crossingsTable);
}
