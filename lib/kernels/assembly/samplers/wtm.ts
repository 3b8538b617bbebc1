import { decay, positivePart } from "../math";
import { exponential } from "../random";
import { countSteps, replicas, scale, size } from "../state";
import { Calendar } from "../tables/calendar";
import { Vector, vector } from "../vector";
import { Kernel } from "./kernel";

/** Past this action a spin waits for ever. */
const NEVER: f64 = 600;
const LEVELS = 256;

/** The waiting-time method, on a clock that counts Metropolis attempts. */
@final
export class Wtm<View, T> extends Kernel {
  private view: View = instantiate<View>();
  private calendar: Calendar = new Calendar(size * replicas);
  /** The mean wait by the byte of a whole cost. */
  private waits: Vector<f64> = vector<f64>(LEVELS);
  private now: f64;
  private next: i32;

  rebuild(): void {
    this.view.rebuild();
  }

  @inline
  private meanWait(cost: f64): f64 {
    const action = positivePart(scale * cost);
    return action > NEVER ? Infinity : size * replicas * decay(-action);
  }

  @inline
  private drawWait(cost: T): f64 {
    const mean = isInteger<T>() ? this.waits[<u8> cost] : this.meanWait(<f64> cost);
    // A draw of exactly 0 must not meet an infinite mean.
    return (exponential() + f64.MIN_NORMAL_VALUE) * mean;
  }

  @inline
  changed<Cost>(spin: i32, _before: Cost, after: Cost): void {
    this.calendar.set(spin, this.now + this.drawWait(<T> after));
  }

  tune(): void {
    this.view.tune();
    if (isInteger<T>()) {
      for (let byte = 0; byte < LEVELS; byte++) this.waits[byte] = this.meanWait(<i8> byte);
    }
    for (let spin = 0; spin < size * replicas; spin++) {
      this.calendar.times[spin] = this.drawWait(this.view.cost(spin));
    }
    this.now = 0;
    this.calendar.open(1);
    this.next = this.calendar.earliest();
  }

  advance(attempts: f64, work: i32): f64 {
    const view = this.view, calendar = this.calendar, start = this.now;
    let end = start + attempts, spin = this.next, steps = 0;
    while (spin >= 0 && calendar.times[spin] <= end) {
      this.now = calendar.times[spin];
      view.record(spin);
      view.flip<Wtm<View, T>>(spin, this);
      spin = calendar.earliest();
      // Out of work: finish the attempt under way, so that the clock stops on a whole number.
      if (++steps == work) end = ceil(this.now);
    }
    countSteps(steps);
    this.next = spin;
    this.now = end;
    return steps < work ? attempts : end - start;
  }
}
