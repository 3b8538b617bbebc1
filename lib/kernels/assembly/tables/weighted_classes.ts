import { below, uniform } from "../random";
import { install, the } from "../singleton";
import { Vector } from "../vector";
import { ClassLists, MOST_CLASSES } from "./class_lists";

/** This many classes are summed and chosen among without a loop or a branch. */
const UNROLLED = 3;

/** The weight of one member of each class. */
export const WEIGHTS = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));
const RUNNING = changetype<Vector<f64>>(memory.data(8 * MOST_CLASSES, 64));

/** Class lists with a weight per class. Totals come from whole counts, so they cannot drift. */
@final
export class WeightedClasses {
  constructor(private classes: i32, items: i32) {
    install(new ClassLists(max(classes, UNROLLED), items, items));
  }

  @inline
  private mass(kind: i32): f64 {
    return <f64> the<ClassLists>().count(kind) * WEIGHTS[kind];
  }

  /** The total weight. Call it after the lists change, and before `pick`. */
  @inline
  total(): f64 {
    const one = this.mass(0), two = one + this.mass(1);
    let sum = two + this.mass(2);
    RUNNING[0] = one;
    RUNNING[1] = two;
    RUNNING[2] = sum;
    for (let kind = UNROLLED; kind < this.classes; kind++) {
      sum += this.mass(kind);
      RUNNING[kind] = sum;
    }
    return sum;
  }

  /** Draws an item by its weight. An empty class spans no interval, so it is never chosen. */
  @inline
  pick(total: f64): i32 {
    const lists = the<ClassLists>(), point = uniform() * total;
    let kind = <i32> (point >= RUNNING[0]) + <i32> (point >= RUNNING[1]);
    if (point >= RUNNING[2]) {
      kind = UNROLLED;
      while (point >= RUNNING[kind]) kind++;
    }
    return lists.member(kind, below(lists.count(kind)));
  }
}
