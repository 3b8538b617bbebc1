import { boltzmann } from "../math";
import { uniform } from "../random";
import { create, the } from "../singleton";
import { linear, scale, size, spins } from "../state";
import { Vector } from "../vector";
import { kinkCounts, kinksOf, means } from "./lines";
import { cut, ends, mend, pulls, reserve, shifts, signs } from "./segments";

/** A spin on which the field, integrated over its time, is `pull`. */
export function drawSpin(pull: f64): i32 {
  return 2 * <i32> (uniform() * (1 + boltzmann(-2 * scale * pull)) < 1) - 1;
}

export abstract class LineBath {
  /** The classical energy, averaged over time, which redrawing keeps up to date. */
  energy: f64;

  abstract rebuild(): void;
  abstract countEnergy(): f64;
  /** Redraws the lines from site `from` up to `to`, and returns how many changed. Sites must come in turn. */
  abstract sweep(from: i32, to: i32): i32;
}

/** Redraws whole world lines, as samplers/line_heat_bath.ts does. */
@final
export class LineHeatBath<Partners> extends LineBath {
  constructor() {
    super();
    create<Partners>();
  }

  rebuild(): void {
    the<Partners>().rebuild();
  }

  /** Integrates the field on a site over each of `count` segments. */
  private fillPulls(site: i32, ends: Vector<f64>, count: i32): void {
    for (let at = 0; at < count; at++) {
      pulls[at] = 0;
      shifts[at] = 0;
    }
    the<Partners>().addKinks(site, ends, count);
    let field = the<Partners>().startField(site), start: f64 = 0;
    for (let at = 0; at < count; at++) {
      pulls[at] += field * (ends[at] - start);
      field += shifts[at];
      start = ends[at];
    }
  }

  /** The pulls count each pair twice, and each field once. */
  countEnergy(): f64 {
    let twice: f64 = 0;
    for (let site = 0; site < size; site++) {
      const count = kinkCounts[site] + 1;
      let spin = <f64> spins[site];
      twice += linear[site] * means[site];
      if (count == 1) twice += spin * the<Partners>().meanField(site);
      else {
        reserve(count);
        this.fillPulls(site, kinksOf(site), count);
        for (let at = 0; at < count; at++, spin = -spin) twice += spin * pulls[at];
      }
    }
    return twice / 2;
  }

  sweep(from: i32, to: i32): i32 {
    const partners = the<Partners>();
    let changed = 0;
    for (let site = from; site < to; site++) {
      // The last segment goes on in the first, so a line with at most one cut is a single spin.
      const count = cut(site, 0), last = max(1, count - 1);
      if (last == 1) pulls[0] = partners.meanField(site);
      else {
        this.fillPulls(site, ends, count);
        pulls[0] += pulls[last];
      }
      let differs = 0, energy = this.energy;
      for (let at = 0; at < last; at++) {
        const spin = drawSpin(pulls[at]), change = spin - <i32> signs[at];
        energy += <f64> change * pulls[at];
        differs |= change;
        signs[at] = <i8> spin;
      }
      const kinksBefore = kinkCounts[site];
      if (differs != 0) {
        this.energy = energy;
        signs[count - 1] = signs[0];
        if (signs[0] != spins[site]) partners.flip(site);
        mend(site, 0, count);
        changed++;
      }
      partners.visited(site, kinksBefore);
    }
    return changed;
  }
}
