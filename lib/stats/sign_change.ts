// Where a curve that is measured with correlated errors changes its sign.
import { Matrix, solve } from "ml-matrix";
import type { Estimate } from "./estimate.ts";

export interface MeasuredCurve {
  /** Rising. */
  xs: readonly number[];
  ys: readonly number[];
  covariance: readonly (readonly number[])[];
}

/** The indices of two points whose signs differ, with none of a clear sign between them. */
export type Bracket = [from: number, to: number];

/** The degree of the polynomial that is fitted around a change of sign. */
const DEGREE = 3;
/** A zero is looked for in so many steps across its bracket, and then by bisection. */
const STEPS = 64;

/** The sign of each point that lies more than so many errors from 0, and otherwise 0. */
export function clearSigns({ ys, covariance }: MeasuredCurve, errors: number): number[] {
  return ys.map((y, k) => Math.abs(y) > errors * Math.sqrt(covariance[k][k]) ? Math.sign(y) : 0);
}

export function bracketsOf(signs: number[]): Bracket[] {
  const clear = [...signs.keys()].filter((k) => signs[k] !== 0);
  return clear.slice(1).map((to, k): Bracket => [clear[k], to])
    .filter(([from, to]) => signs[from] !== signs[to]);
}

/** The bracket's points and `extra` more on either side, or more on one side if the other ends. */
function windowOf(
  [from, to]: Bracket,
  { extra, count }: { extra: number; count: number },
): number[] {
  const length = Math.min(count, Math.max(to - from + 1, 2 + 2 * extra));
  const first = Math.max(0, Math.min(from - extra, count - length));
  const last = Math.min(count - 1, Math.max(to + extra, length - 1));
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

/** A zero, and by how much it moves with each point of the curve. */
interface Zero {
  x: number;
  gradient: number[];
}

function varianceAlong(gradient: number[], { covariance }: MeasuredCurve): number {
  let sum = 0;
  gradient.forEach((a, i) => gradient.forEach((b, j) => sum += a && b && a * b * covariance[i][j]));
  return Math.max(0, sum);
}

/** The zero of a polynomial that is fitted to some points, if it has just one in the bracket. */
function fittedZero(
  { xs, ys }: MeasuredCurve,
  { bracket, window, degree }: { bracket: Bracket; window: number[]; degree: number },
): Zero | undefined {
  const [from, to] = bracket.map((k) => xs[k]);
  const centre = (from + to) / 2, span = xs[window.at(-1)!] - xs[window[0]];
  const powers = (x: number): number[] =>
    Array.from({ length: degree + 1 }, (_, power) => ((x - centre) / span) ** power);
  // The fit at any x is a weighted sum of the points, so its error follows from their covariance.
  const fit = solve(new Matrix(window.map((k) => powers(xs[k]))), Matrix.eye(window.length));
  const weightsAt = (x: number): number[] => Matrix.rowVector(powers(x)).mmul(fit).to1DArray();
  const valueAt = (x: number): number =>
    weightsAt(x).reduce((sum, weight, k) => sum + weight * ys[window[k]], 0);
  const places = Array.from({ length: STEPS + 1 }, (_, k) => from + (to - from) * k / STEPS);
  const changes = bracketsOf(places.map((x) => Math.sign(valueAt(x))));
  if (changes.length !== 1) return;
  let [low, high] = changes[0].map((k) => places[k]);
  const lowSign = Math.sign(valueAt(low)), step = 1e-4 * (to - from);
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (Math.sign(valueAt(middle)) === lowSign) low = middle;
    else high = middle;
  }
  const weights = weightsAt(low), slope = (valueAt(low + step) - valueAt(low - step)) / (2 * step);
  return { x: low, gradient: xs.map((_, k) => -(weights[k - window[0]] ?? 0) / slope) };
}

/**
 * The zero within a bracket, from a cubic that is fitted to its points and to one more on either
 * side. The error includes by how much the zero moves when the fit gets the next degree and a wider
 * window, since widely spaced points do not show the curve's shape.
 */
export function zeroIn(curve: MeasuredCurve, bracket: Bracket): Estimate {
  const { xs } = curve, count = xs.length, [from, to] = bracket.map((k) => xs[k]);
  const zeroOf = (degree: number, extra: number): Zero | undefined =>
    degree < 1 || degree >= count ? undefined : fittedZero(curve, {
      bracket,
      degree,
      window: windowOf(bracket, { extra, count }),
    });
  // Noise can make a cubic miss the bracket, or pass through 0 three times.
  for (let degree = DEGREE; degree > 0; degree--) {
    const zero = zeroOf(degree, degree > 1 ? 1 : 0);
    if (!zero) continue;
    const other = zeroOf(degree + 1, 2) ?? zeroOf(degree - 1, degree > 2 ? 1 : 0);
    // Noise moves it too, and that part is not counted twice. With nothing to compare, the zero
    // could be anywhere in the bracket.
    const squaredShift = !other ? (to - from) ** 2 / 12 : (other.x - zero.x) ** 2 -
      varianceAlong(zero.gradient.map((slope, k) => slope - other.gradient[k]), curve);
    const variance = varianceAlong(zero.gradient, curve) + Math.max(0, squaredShift);
    return { mean: zero.x, error: Math.sqrt(variance) };
  }
  return { mean: (from + to) / 2, error: (to - from) / 2 };
}
