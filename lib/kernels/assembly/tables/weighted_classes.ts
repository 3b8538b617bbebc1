// Draws among classes whose members have equal weights. Totals are recomputed from the integer
// counts, so rounding cannot build up.
import { secondFraction } from "../random";
import { the } from "../singleton";
import { Vector } from "../vector";
import { MOST_CLASSES } from "./class_lists";

/** This many classes are summed and chosen among without a loop or a branch. */
export const UNROLLED = 3;

export const WEIGHTS = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));
/** The cumulative weights of the classes, which `sumClasses` leaves for `pickClass`. */
const CUMULATIVE = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));

/** The total weight of the classes that `Lists` counts. Call it before `pickClass`. */
export function sumClasses<Lists>(classes: i32): f64 {
  const lists = the<Lists>();
  const one = WEIGHTS[0] * lists.count(0), two = one + WEIGHTS[1] * lists.count(1);
  let sum = two + WEIGHTS[2] * lists.count(2);
  CUMULATIVE[0] = one;
  CUMULATIVE[1] = two;
  CUMULATIVE[2] = sum;
  for (let classIndex = UNROLLED; classIndex < classes; classIndex++) {
    sum += WEIGHTS[classIndex] * lists.count(classIndex);
    CUMULATIVE[classIndex] = sum;
  }
  return sum;
}

/** Draws a class by its total weight. An empty class spans no interval, so it is never chosen. */
export function pickClass(total: f64): i32 {
  const point = secondFraction * total;
  if (point < CUMULATIVE[2]) return <i32> (point >= CUMULATIVE[0]) + <i32> (point >= CUMULATIVE[1]);
  let classIndex = UNROLLED;
  while (point >= CUMULATIVE[classIndex]) classIndex++;
  return classIndex;
}
