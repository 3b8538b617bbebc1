import { decay, positivePart } from "../math";
import { exponential } from "../random";
import { install, the } from "../singleton";
import { countSteps, replicas, scale, size } from "../state";
import { Calendar } from "../tables/calendar";
import { Vector } from "../vector";
import { Kernel } from "./kernel";

/** Past this action a spin waits, for all purposes, for ever. */
const NEVER: f64 = 600;
const LEVELS = 256;

/** The mean wait by the low byte of a whole cost. */
const WHOLE_WAITS = changetype<Vector<f64>>(memory.data(8 * LEVELS, 8));

function meanWait(cost: f64): f64 {
  const action = positivePart(scale * cost);
  return size * replicas * decay(action > NEVER ? -NEVER : -action);
}

function drawWait<T>(cost: T): f64 {
  const mean = isInteger<T>() ? WHOLE_WAITS[<i32> cost & LEVELS - 1] : meanWait(<f64> cost);
  return exponential() * mean;
}

/** Gives a new time to every spin whose cost changes. */
@final
export class Clock {
  now: f64;

  @inline
  changed<T>(spin: i32, _before: T, after: T): void {
    the<Calendar>().set(spin, this.now + drawWait<T>(after));
  }
}

/** The waiting-time method, on a clock that counts Metropolis attempts. */
@final
export class Wtm<View, T> extends Kernel {
  private next: i32;

  constructor() {
    super();
    install(new Calendar(size * replicas));
  }

  rebuild(): void {
    the<View>().rebuild();
  }

  tune(): void {
    const view = the<View>(), calendar = the<Calendar>();
    view.tune();
    if (isInteger<T>()) {
      for (let byte = 0; byte < LEVELS; byte++) WHOLE_WAITS[byte] = meanWait(<i8> byte);
    }
    for (let spin = 0; spin < size * replicas; spin++) {
      calendar.times[spin] = drawWait<T>(view.cost(spin));
    }
    the<Clock>().now = 0;
    calendar.open(1);
    this.next = calendar.earliest();
  }

  advance(attempts: f64, work: i32): f64 {
    const view = the<View>(), calendar = the<Calendar>(), clock = the<Clock>(), start = clock.now;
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
