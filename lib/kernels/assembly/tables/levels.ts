// A "rate table" holds the rate of every spin for BKL and RRR, and listens to the fields:
//   fill<View>(), changed(spin, before, after), change(spin, before, after),
//   total(), and bound() with propose(total, word), which follows twoWords(), uses 40 bits of `word`, and
//   may answer −1 where the bound exceeds the total.
import { rateOf } from "../math";
import { install, the } from "../singleton";
import { scale, size } from "../state";
import { ClassLists } from "./class_lists";
import { pickClass, sumClasses, UNROLLED, WEIGHTS } from "./weighted_classes";

function classOf(cost: i32): i32 {
  return max(cost + 1, 0) >> 1;
}

/**
 * The rate table for small whole costs: a class per uphill cost, and one for all the others. The
 * layout's unit gives all costs the same parity, so only every second level occurs.
 */
@final
export class Levels {
  constructor(private largestCost: i32) {
    install(new ClassLists(max(classOf(largestCost) + 1, UNROLLED), size, size));
  }

  fill<View>(): void {
    the<ClassLists>().clear();
    WEIGHTS[0] = 1;
    for (let cost = this.largestCost; cost > 0; cost -= 2) {
      WEIGHTS[classOf(cost)] = rateOf(scale * cost);
    }
    for (let spin = 0; spin < size; spin++) {
      the<ClassLists>().add(spin, classOf(the<View>().cost(spin)));
    }
  }

  @inline
  changed<T>(spin: i32, before: T, after: T): void {
    the<ClassLists>().move(spin, classOf(before), classOf(after));
  }

  /** What `changed` would add to the total. */
  @inline
  change<T>(_spin: i32, before: T, after: T): f64 {
    return WEIGHTS[classOf(after)] - WEIGHTS[classOf(before)];
  }

  @inline
  total(): f64 {
    return sumClasses<ClassLists>(the<ClassLists>().classes);
  }

  @inline
  bound(): f64 {
    return this.total();
  }

  @inline
  propose(total: f64, word: u64): i32 {
    return the<ClassLists>().anyMember(pickClass(total), word);
  }
}
