import { rateOf } from "../math";
import { fractionOf, secondFraction } from "../random";
import { install, the } from "../singleton";
import { scaledBeta } from "../state";
import { Vector, vector } from "../vector";
import { ClassLists } from "./class_lists";

/**
 * Group k holds the rates in (2⁻ᵏ⁻¹, 2⁻ᵏ], and has the upper bound 2⁻ᵏ. The last group also holds
 * all smaller rates.
 */
const LAST = 31;
/**
 * The upper bounds are summed in fixed point, so that their sum cannot drift. This stands for 1.
 */
const ONE: i64 = <i64> 1 << LAST;
/** The bits of the double 1. */
const PATTERN_OF_ONE: u64 = 0x3ff0000000000000;
const MANTISSA_BITS = 52;

/** Reads the group from the exponent of the double. */
function groupOf(rate: f64): i32 {
  return min(<i32> (PATTERN_OF_ONE - reinterpret<u64>(rate) >> MANTISSA_BITS), LAST);
}

/**
 * The rate table for real costs, by composition–rejection sampling. A spin is proposed in
 * proportion to its group's upper bound, and kept with probability rate / bound. That draws it in
 * proportion to its rate, exactly as a sum tree does, but in O(1).
 */
@final
export class CompositionRejection {
  private rates: Vector<f64>;
  private boundSum: i64;
  private sum: f64;

  constructor(private spins: i32) {
    install(new ClassLists(LAST + 1, spins, spins));
    this.rates = vector<f64>(spins);
  }

  fill<View>(): void {
    the<ClassLists>().clear();
    this.boundSum = 0;
    this.sum = 0;
    for (let spin = 0; spin < this.spins; spin++) this.add(spin, the<View>().cost(spin));
  }

  @inline
  private add(spin: i32, cost: f64): void {
    const rate = rateOf(scaledBeta * cost), group = groupOf(rate);
    this.rates[spin] = rate;
    the<ClassLists>().add(spin, group);
    this.boundSum += ONE >> group;
    this.sum += rate;
  }

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    this.set(spin, rateOf(scaledBeta * after));
  }

  @inline
  rate(spin: i32): f64 {
    return this.rates[spin];
  }

  @inline
  set(spin: i32, rate: f64): void {
    const old = this.rates[spin], from = groupOf(old), to = groupOf(rate);
    this.rates[spin] = rate;
    the<ClassLists>().move(spin, from, to);
    this.boundSum += (ONE >> to) - (ONE >> from);
    this.sum += rate - old;
  }

  @inline
  change<T>(spin: i32, _before: T, after: T): f64 {
    return rateOf(scaledBeta * after) - this.rates[spin];
  }

  @inline
  total(): f64 {
    // The running sum's rounding matters only when it is small. RRR then rejects about N attempts
    // for each move, so summing anew in O(N) adds little.
    if (this.sum * this.spins < 1) this.sumAfresh();
    return this.sum;
  }

  private sumAfresh(): void {
    let sum: f64 = 0;
    for (let spin = 0; spin < this.spins; spin++) sum += this.rates[spin];
    this.sum = sum;
  }

  @inline
  bound(): f64 {
    return <f64> this.boundSum * (1 / <f64> ONE);
  }

  @inline
  propose(_total: f64, word: u64): i32 {
    const lists = the<ClassLists>(), keep = fractionOf(word >> 24 << 24);
    let point = <i64> (secondFraction * <f64> this.boundSum), group = 0;
    while (true) {
      const mass = <i64> lists.count(group) << LAST - group;
      if (point < mass) break;
      point -= mass;
      group++;
    }
    const spin = lists.member(group, <i32> (point >> LAST - group));
    const upperBound = reinterpret<f64>(PATTERN_OF_ONE - (<u64> group << MANTISSA_BITS));
    return keep * upperBound < this.rates[spin] ? spin : -1;
  }
}
