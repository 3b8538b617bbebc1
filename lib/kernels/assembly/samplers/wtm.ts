import { expMinus, positivePart } from "../math";
import { exponential } from "../random";
import { install, the } from "../singleton";
import { countSteps, replicas, scaledBeta, size } from "../state";
import { CalendarQueue } from "../tables/calendar_queue";
import { Vector } from "../vector";
import { Kernel } from "./kernel";

/** β ΔE is capped here, where the wait is for ever in practice but still finite. */
const NEVER: f64 = 600;
const BYTES = 256;

/** The mean waiting time for each integer cost, indexed by its low byte. */
const INTEGER_WAITS = changetype<Vector<f64>>(memory.data(8 * BYTES, 8));

function meanWait(cost: f64): f64 {
  const action = positivePart(scaledBeta * cost);
  return size * replicas * expMinus(action > NEVER ? -NEVER : -action);
}

function drawWait<T>(cost: T): f64 {
  const mean = isInteger<T>() ? INTEGER_WAITS[<i32> cost & BYTES - 1] : meanWait(<f64> cost);
  return exponential() * mean;
}

/**
 * The simulated time. As a listener, it draws a new flip time for each spin whose cost changes,
 * which is exact because exponential waits have no memory.
 */
@final
export class Clock {
  now: f64;

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    the<CalendarQueue>().set(spin, this.now + drawWait<T>(after));
  }
}

/** The kernel of lib/samplers/wtm.ts. Its clock counts Metropolis attempts. */
@final
export class Wtm<View, T> extends Kernel {
  private next: i32;

  constructor() {
    super();
    install(new CalendarQueue(size * replicas));
  }

  rebuild(): void {
    the<View>().rebuild();
  }

  tune(): void {
    const view = the<View>(), calendar = the<CalendarQueue>();
    view.tune();
    if (isInteger<T>()) {
      for (let byte = 0; byte < BYTES; byte++) INTEGER_WAITS[byte] = meanWait(<i8> byte);
    }
    for (let spin = 0; spin < size * replicas; spin++) {
      calendar.times[spin] = drawWait<T>(view.cost(spin));
    }
    the<Clock>().now = 0;
    calendar.open(1);
    this.next = calendar.earliest();
  }

  advance(attempts: f64, work: i32): f64 {
    const view = the<View>();
    const calendar = the<CalendarQueue>();
    const clock = the<Clock>();
    const start = clock.now;
    let end = start + attempts, spin = this.next, steps = 0;
    while (calendar.times[spin] <= end) {
      clock.now = calendar.times[spin];

      view.flip<Clock>(spin);
      spin = calendar.earliest();
      // Out of work: finish the attempt under way, so that the clock stops on a whole number.
      if (++steps == work) end = ceil(clock.now);
    }
    countSteps(steps);
    this.next = spin;
    clock.now = end;
    return steps < work ? attempts : end - start;
  }
}
