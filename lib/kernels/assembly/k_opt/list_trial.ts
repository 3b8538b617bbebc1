import { entries, first, size, spins, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import { cheaper, cheapestIndex, LOCKED, SCAN_BLOCK, VECTOR_BYTES } from "./cheapest";

/** The slot of a site that the trial has not reached. Real slots begin after it. */
const NO_SLOT = 0, FIRST_SLOT = 1;

/**
 * The trial of `KOpt` on neighbour lists. Only neighbours of the flipped sites may flip next, so a
 * trial's time does not grow with the model. Each gets a slot for its field and sign when it is
 * first reached. The slots are consecutive, so that they can be scanned as vectors.
 */
@final
export class ListTrial {
  private fields: Vector<f64> = vector<f64>(FIRST_SLOT + size + SCAN_BLOCK);
  private signs: Vector<f64> = vector<f64>(FIRST_SLOT + size + SCAN_BLOCK);
  private slots: Vector<i32> = vector<i32>(size);
  private sites: Vector<i32> = vector<i32>(FIRST_SLOT + size);
  private source: Vector<f64> = vectorAt<f64>(0);
  /** The first slot that is free. */
  private free: i32;

  addCouplings(fields: Vector<f64>, site: i32, change: f64): void {
    const partners = entries, couplings = vectorAt<f64>(weights);
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      fields[partners[entry]] += change * couplings[entry];
    }
  }

  rebuild(): void {
    this.signs[NO_SLOT] = LOCKED;
  }

  @inline
  begin(fields: Vector<f64>, site: i32): void {
    this.source = fields;
    this.slots[site] = FIRST_SLOT;
    this.sites[FIRST_SLOT] = site;
    this.free = FIRST_SLOT + 1;
  }

  @inline
  get candidates(): i32 {
    return this.free - FIRST_SLOT;
  }

  @inline
  candidate(index: i32): i32 {
    return this.sites[FIRST_SLOT + index];
  }

  @inline
  cost(site: i32): f64 {
    return this.fields[this.slots[site]] * this.signs[this.slots[site]];
  }

  @inline
  private updateNeighbors(site: i32): void {
    const fields = this.fields, signs = this.signs, slots = this.slots, sites = this.sites;
    const partners = entries, couplings = vectorAt<f64>(weights), values = spins;
    const source = this.source, change = -2 * <f64> values[site];
    let free = this.free;
    for (let entry = first[site], end = first[site + 1]; entry < end; entry++) {
      const other = partners[entry], slot = slots[other], added = change * couplings[entry];
      if (slot != NO_SLOT) {
        fields[slot] += added;
        continue;
      }
      slots[other] = free;
      sites[free] = other;
      fields[free] = source[other] + added;
      signs[free++] = <f64> -<i32> values[other];
    }
    this.free = free;
    // The last block of a scan may reach past the slots that are in use.
    for (let k = 0; k < SCAN_BLOCK; k++) signs[free + k] = LOCKED;
  }

  @inline
  step(site: i32, flips: bool): i32 {
    this.signs[this.slots[site]] = LOCKED;
    if (flips) this.updateNeighbors(site);
    const fields = this.fields.address(0), signs = this.signs.address(0);
    const two = i64x2.splat(2), end = <usize> this.free * sizeof<f64>();
    let low = f64x2.splat(Infinity), high = low, indices = i64x2(0, 1);
    for (let at: usize = 0; at < end; at += 2 * VECTOR_BYTES) {
      low = cheaper(low, f64x2.mul(v128.load(fields + at), v128.load(signs + at)), indices);
      indices = i64x2.add(indices, two);
      high = cheaper(
        high,
        f64x2.mul(v128.load(fields + at, VECTOR_BYTES), v128.load(signs + at, VECTOR_BYTES)),
        indices,
      );
      indices = i64x2.add(indices, two);
    }
    const cheapest = cheapestIndex(low, high);
    return cheapest < 0 ? -1 : this.sites[cheapest];
  }

  @inline
  end(_locked: Vector<i32>, _count: i32): void {
    const slots = this.slots, sites = this.sites;
    for (let slot = FIRST_SLOT; slot < this.free; slot++) slots[sites[slot]] = NO_SLOT;
  }
}
