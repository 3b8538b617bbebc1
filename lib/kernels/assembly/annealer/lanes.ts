import { bits } from "../random";
import { create, the } from "../singleton";
import { linear, size } from "../state";
import { vectorAt } from "../vector";
import { Annealer } from "./annealer";
import { LaneFields } from "./lane_fields";
import { Limits } from "./limits";
import { LANES, STRETCH, Thresholds } from "./thresholds";

/** 16 reads, one to a lane, with fields of type T and thresholds of type Draw. */
@final
export class LaneAnnealer<T, Draw> extends Annealer {
  constructor() {
    super(size * LANES);
    create<LaneFields<T>>();
    create<Thresholds<Draw>>();
  }

  seed(): void {
    the<Thresholds<Draw>>().renewAll();
    for (let site = 0; site < size; site++) {
      const signs = i8x16.shr_s(i64x2(bits(), bits()), 7);
      v128.store(this.spins.address(site * LANES), v128.or(signs, i8x16.splat(1)));
    }
  }

  rebuild(): void {
    const fields = the<LaneFields<T>>();
    for (let site = 0; site < size; site++) {
      const lanes = vectorAt<T>(fields.at(site));
      for (let lane = 0; lane < LANES; lane++) lanes[lane] = <T> linear[site];
    }
    for (let site = 0; site < size; site++) {
      fields.spread(site, v128.load(this.spins.address(site * LANES)));
    }
  }

  sweep(scale: f64): bool {
    const limits = the<Limits<T>>(), spins = this.spins;
    let flipped = false;
    limits.tune(scale);
    for (let site = 0; site < size;) {
      const end = min(site + STRETCH, size);
      for (let row = the<Thresholds<Draw>>().take(end - site); site < end; site++) {
        const address = spins.address(site * LANES), negated = i8x16.neg(v128.load(address));
        const turned = v128.andnot(negated, limits.refused(site, negated, row));
        row += LANES * sizeof<Draw>();
        if (!v128.any_true(turned)) continue;
        const change = i8x16.add(turned, turned);
        v128.store(address, i8x16.sub(change, negated));
        the<LaneFields<T>>().spread(site, change);
        flipped = true;
      }
    }
    return flipped;
  }
}
