import { below, uniform } from "../random";
import { Vector, vector } from "../vector";
import { ClassLists } from "./class_lists";

/** This many classes are summed and chosen among without a loop or a branch. */
const UNROLLED = 3;

/** Class lists with a weight per class. Totals come from whole counts, so they cannot drift. */
@final
export class WeightedClasses {
  lists: ClassLists;
  weights: Vector<f64>;
  private classes: i32;
  private running: Vector<f64>;

  constructor(classes: i32, items: i32) {
    classes = max(classes, UNROLLED);
    this.lists = new ClassLists(classes, items, items);
    this.weights = vector<f64>(classes);
    this.classes = classes;
    this.running = vector<f64>(classes);
  }

  @inline
  private mass(kind: i32): f64 {
    return <f64> this.lists.count(kind) * this.weights[kind];
  }

  /** The total weight. Call it after the lists change, and before `pickClass`. */
  @inline
  total(): f64 {
    const running = this.running, one = this.mass(0), two = one + this.mass(1);
    let sum = two + this.mass(2);
    running[0] = one;
    running[1] = two;
    running[2] = sum;
    for (let kind = UNROLLED; kind < this.classes; kind++) {
      sum += this.mass(kind);
      running[kind] = sum;
    }
    return sum;
  }

  /** An empty class spans no interval, so it is never chosen. */
  @inline
  pickClass(total: f64): i32 {
    const running = this.running, point = uniform() * total;
    let kind = <i32> (point >= running[0]) + <i32> (point >= running[1]);
    if (point >= running[2]) {
      kind = UNROLLED;
      while (point >= running[kind]) kind++;
    }
    return kind;
  }

  @inline
  pickMember(kind: i32): i32 {
    return this.lists.member(kind, below(this.lists.count(kind)));
  }
}
