import { bits } from "../random";
import { create, the } from "../singleton";
import { linear, size } from "../state";
import { vectorAt } from "../vector";
import { Annealer } from "./annealer";
import { ExponentialPool } from "./exponential_pool";
import { LANES, SITES_PER_BLOCK } from "./layout";
import { SimdFields } from "./simd_fields";
import { AcceptanceThresholds } from "./thresholds";

/**
 * SIMD replicas: 16 independent reads, one in each lane. A site's spins are 16 consecutive bytes of
 * ±1. The local fields have type T, and the exponential variates have type Variate.
 */
@final
export class SimdAnnealer<T, Variate> extends Annealer {
  constructor() {
    super(size * LANES);
    create<SimdFields<T>>();
    create<ExponentialPool<Variate>>();
  }

  seed(): void {
    the<ExponentialPool<Variate>>().redrawAll();
    for (let site = 0; site < size; site++) {
      const signs = i8x16.shr_s(i64x2(bits(), bits()), 7);
      v128.store(this.spins.address(site * LANES), v128.or(signs, i8x16.splat(1)));
    }
  }

  rebuild(): void {
    const fields = the<SimdFields<T>>();
    for (let site = 0; site < size; site++) {
      const lanes = vectorAt<T>(fields.at(site));
      for (let lane = 0; lane < LANES; lane++) lanes[lane] = <T> linear[site];
    }
    for (let site = 0; site < size; site++) {
      fields.addToNeighbors(site, v128.load(this.spins.address(site * LANES)));
    }
  }

  sweep(scaledBeta: f64): bool {
    const thresholds = the<AcceptanceThresholds<T>>(), spins = this.spins;
    let flipped = false;
    thresholds.tune(scaledBeta);
    for (let site = 0; site < size;) {
      const end = min(site + SITES_PER_BLOCK, size);
      for (let row = the<ExponentialPool<Variate>>().take(end - site); site < end; site++) {
        const address = spins.address(site * LANES), negated = i8x16.neg(v128.load(address));
        // Holds the new spin in the lanes that flip and 0 in the others, so twice it is the change.
        const accepted = v128.andnot(negated, thresholds.rejected(site, negated, row));
        row += LANES * sizeof<Variate>();
        if (!v128.any_true(accepted)) continue;
        const change = i8x16.add(accepted, accepted);
        v128.store(address, i8x16.sub(change, negated));
        the<SimdFields<T>>().addToNeighbors(site, change);
        flipped = true;
      }
    }
    return flipped;
  }
}
