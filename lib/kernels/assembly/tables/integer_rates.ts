// A "rate table" holds the rate of every spin for BKL and RRR, and listens to the fields. It has:
// - fill<View>(), which computes all rates;
// - changed(spin, before, after), which records a new cost;
// - change(spin, before, after), which only returns what that would add to the total;
// - total(), the sum z of the rates, and bound(), an upper bound on it;
// - propose(total, word), which draws a spin by its rate. It uses the top 40 bits of a word from
//   twoWords(), and secondFraction. Where the bound exceeds z, it may reject and return −1.
import { rateOf } from "../math";
import { install, the } from "../singleton";
import { replicas, scaledBeta, size } from "../state";
import { ClassLists } from "./class_lists";
import { pickClass, sumClasses, UNROLLED, WEIGHTS } from "./weighted_classes";

function classOf(cost: i32): i32 {
  return max(cost + 1, 0) >> 1;
}

/**
 * The rate table for small integer costs, with a class for each uphill cost and one for all others.
 * In the layout's unit all costs have the same parity, so only every second integer occurs.
 */
@final
export class IntegerRates {
  constructor(private largestCost: i32) {
    const spins = size * replicas;
    install(new ClassLists(max(classOf(largestCost) + 1, UNROLLED), spins, spins));
  }

  fill<View>(): void {
    the<ClassLists>().clear();
    WEIGHTS[0] = 1;
    for (let cost = this.largestCost; cost > 0; cost -= 2) {
      WEIGHTS[classOf(cost)] = rateOf(scaledBeta * cost);
    }
    for (let spin = 0; spin < size * replicas; spin++) {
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
