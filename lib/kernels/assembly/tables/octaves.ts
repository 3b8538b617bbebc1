import { rateOf } from "../math";
import { fractionOf, secondFraction } from "../random";
import { install, the } from "../singleton";
import { scale } from "../state";
import { Vector, vector } from "../vector";
import { ClassLists } from "./class_lists";

/** Octave k holds the rates in (2⁻ᵏ⁻¹, 2⁻ᵏ]. The last one also holds all smaller rates. */
const LAST = 31;
/** A rate of 1 in the whole numbers in which the octaves' ceilings are summed. */
const ONE: i64 = <i64> 1 << LAST;
const PATTERN_OF_ONE: u64 = 0x3ff0000000000000;

function octaveOf(rate: f64): i32 {
  return min(<i32> (PATTERN_OF_ONE - reinterpret<u64>(rate) >> 52), LAST);
}

/**
 * The rate table for real costs. A spin is proposed by its octave's ceiling and kept with
 * probability rate / ceiling, which draws exactly as a sum tree does, but in O(1).
 */
@final
export class Octaves {
  private rates: Vector<f64>;
  private ceilings: i64;
  private sum: f64;

  constructor(private spins: i32) {
    install(new ClassLists(LAST + 1, spins, spins));
    this.rates = vector<f64>(spins);
  }

  fill<View>(): void {
    the<ClassLists>().clear();
    this.ceilings = 0;
    this.sum = 0;
    for (let spin = 0; spin < this.spins; spin++) this.add(spin, the<View>().cost(spin));
  }

  @inline
  private add(spin: i32, cost: f64): void {
    const rate = rateOf(scale * cost), octave = octaveOf(rate);
    this.rates[spin] = rate;
    the<ClassLists>().add(spin, octave);
    this.ceilings += ONE >> octave;
    this.sum += rate;
  }

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    const old = this.rates[spin], rate = rateOf(scale * after);
    const from = octaveOf(old), to = octaveOf(rate);
    this.rates[spin] = rate;
    the<ClassLists>().move(spin, from, to);
    this.ceilings += (ONE >> to) - (ONE >> from);
    this.sum += rate - old;
  }

  @inline
  change<T>(spin: i32, _before: T, after: T): f64 {
    return rateOf(scale * after) - this.rates[spin];
  }

  @inline
  total(): f64 {
    // Rounding matters only in a small sum. RRR then stays put for N attempts, which pays for this.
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
    return <f64> this.ceilings * (1 / <f64> ONE);
  }

  @inline
  propose(_total: f64, word: u64): i32 {
    const lists = the<ClassLists>(), keep = fractionOf(word >> 24 << 24);
    let point = <i64> (secondFraction * <f64> this.ceilings), octave = 0;
    while (true) {
      const mass = <i64> lists.count(octave) << LAST - octave;
      if (point < mass) break;
      point -= mass;
      octave++;
    }
    const spin = lists.member(octave, <i32> (point >> LAST - octave));
    const ceiling = reinterpret<f64>(PATTERN_OF_ONE - (<u64> octave << 52));
    return keep * ceiling < this.rates[spin] ? spin : -1;
  }
}
