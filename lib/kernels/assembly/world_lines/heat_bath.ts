import { boltzmann } from "../math";
import { uniform } from "../random";
import { create, the } from "../singleton";
import { linear, scaledBeta, size, spins } from "../state";
import { Vector } from "../vector";
import { kinkCounts, kinksOf, means } from "./lines";
import {
  cutLine,
  ends,
  fieldIntegrals,
  fieldJumps,
  mergeSegments,
  reserve,
  signs,
} from "./segments";

/** Draws ±1 by the heat-bath rule, for a segment with this integrated field. */
export function drawSpin(fieldIntegral: f64): i32 {
  return 2 * <i32> (uniform() * (1 + boltzmann(-2 * scaledBeta * fieldIntegral)) < 1) - 1;
}

export abstract class LineUpdater {
  /** The classical energy, averaged over time, which redrawing keeps up to date. */
  energy: f64;

  abstract rebuild(): void;
  abstract computeEnergy(): f64;
  /**
   * Redraws the lines from site `from` up to `to`, and returns how many changed. Successive calls
   * must visit the sites in order, as the queue of kink pairs requires.
   */
  abstract sweep(from: i32, to: i32): i32;
}

/** The kernel of lib/samplers/line_heat_bath.ts, which redraws a whole world line at once. */
@final
export class LineHeatBath<LineFields> extends LineUpdater {
  constructor() {
    super();
    create<LineFields>();
  }

  rebuild(): void {
    the<LineFields>().rebuild();
  }

  /** Integrates the field on a site over each of `count` segments. */
  private fillFieldIntegrals(site: i32, ends: Vector<f64>, count: i32): void {
    for (let at = 0; at < count; at++) {
      fieldIntegrals[at] = 0;
      fieldJumps[at] = 0;
    }
    the<LineFields>().addKinks(site, ends, count);
    let field = the<LineFields>().startField(site), start: f64 = 0;
    for (let at = 0; at < count; at++) {
      fieldIntegrals[at] += field * (ends[at] - start);
      field += fieldJumps[at];
      start = ends[at];
    }
  }

  /** The integrated fields count each pair twice, and each site's own field once. */
  computeEnergy(): f64 {
    let twice: f64 = 0;
    for (let site = 0; site < size; site++) {
      const count = kinkCounts[site] + 1;
      let spin = <f64> spins[site];
      twice += linear[site] * means[site];
      if (count == 1) twice += spin * the<LineFields>().meanField(site);
      else {
        reserve(count);
        this.fillFieldIntegrals(site, kinksOf(site), count);
        for (let at = 0; at < count; at++, spin = -spin) twice += spin * fieldIntegrals[at];
      }
    }
    return twice / 2;
  }

  sweep(from: i32, to: i32): i32 {
    const fields = the<LineFields>();
    let changed = 0;
    for (let site = from; site < to; site++) {
      // Time is periodic, so the last segment and the first are one spin. A line with at most one
      // cut is therefore a single spin.
      const count = cutLine(site, 0), last = max(1, count - 1);
      if (last == 1) fieldIntegrals[0] = fields.meanField(site);
      else {
        this.fillFieldIntegrals(site, ends, count);
        fieldIntegrals[0] += fieldIntegrals[last];
      }
      let differs = 0, energy = this.energy;
      for (let at = 0; at < last; at++) {
        const spin = drawSpin(fieldIntegrals[at]), change = spin - <i32> signs[at];
        energy += <f64> change * fieldIntegrals[at];
        differs |= change;
        signs[at] = <i8> spin;
      }
      const kinksBefore = kinkCounts[site];
      if (differs != 0) {
        this.energy = energy;
        signs[count - 1] = signs[0];
        if (signs[0] != spins[site]) fields.flip(site);
        mergeSegments(site, 0, count);
        changed++;
      }
      fields.visited(site, kinksBefore);
    }
    return changed;
  }
}
