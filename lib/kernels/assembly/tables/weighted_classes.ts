// Classes with a weight per member. Totals come from whole counts, so they cannot drift.
import { secondFraction } from "../random";
import { the } from "../singleton";
import { Vector } from "../vector";
import { MOST_CLASSES } from "./class_lists";

/** This many classes are summed and chosen among without a loop or a branch. */
export const UNROLLED = 3;

export const WEIGHTS = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));
const RUNNING = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));

/** The total weight of the classes that `Lists` counts. Call it before `pickClass`. */
export function sumClasses<Lists>(classes: i32): f64 {
  const lists = the<Lists>();
  const one = WEIGHTS[0] * lists.count(0), two = one + WEIGHTS[1] * lists.count(1);
  let sum = two + WEIGHTS[2] * lists.count(2);
  RUNNING[0] = one;
  RUNNING[1] = two;
  RUNNING[2] = sum;
  for (let kind = UNROLLED; kind < classes; kind++) {
    sum += WEIGHTS[kind] * lists.count(kind);
    RUNNING[kind] = sum;
  }
  return sum;
}

/** Draws a class by its total weight. An empty class spans no interval, so it is never chosen. */
export function pickClass(total: f64): i32 {
  const point = secondFraction * total;
  if (point < RUNNING[2]) return <i32> (point >= RUNNING[0]) + <i32> (point >= RUNNING[1]);
  let kind = UNROLLED;
  while (point >= RUNNING[kind]) kind++;
  return kind;
}
