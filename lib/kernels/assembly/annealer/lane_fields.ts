import { entries, first, size, weights } from "../state";
import { allocate, vectorAt } from "../vector";
import { LANES } from "./thresholds";

/** One part of 16 signed bytes, as T. The 16 fields of a site fill sizeof<T> vectors, its parts. */
function widen<T>(bytes: v128, part: i32): v128 {
  if (sizeof<T>() == 1) return bytes;
  const isLow = 2 * part < <i32> sizeof<T>();
  const shorts = isLow ? i16x8.extend_low_i8x16_s(bytes) : i16x8.extend_high_i8x16_s(bytes);
  if (sizeof<T>() == 2) return shorts;
  return f32x4.convert_i32x4_s(
    part % 2 == 0 ? i32x4.extend_low_i16x8_s(shorts) : i32x4.extend_high_i16x8_s(shorts),
  );
}

/** Bytes have no multiplication. Their factor is ±1, and all ones negates by xor and subtract. */
function times<T>(value: v128, factor: v128): v128 {
  if (sizeof<T>() > 1) return isFloat<T>() ? f32x4.mul(value, factor) : i16x8.mul(value, factor);
  const negates = i8x16.lt_s(factor, i8x16.splat(0));
  return i8x16.sub(v128.xor(value, negates), negates);
}

function addTo<T>(address: usize, change: v128): void {
  v128.store(address, v128.add<T>(v128.load(address), change));
}

function addParts<T>(address: usize, c0: v128, c1: v128, c2: v128, c3: v128): void {
  addTo<T>(address, c0);
  if (sizeof<T>() > 1) addTo<T>(address + 16, c1);
  if (sizeof<T>() > 2) addTo<T>(address + 32, c2);
  if (sizeof<T>() > 2) addTo<T>(address + 48, c3);
}

/** The local fields of all lanes. T is i8 (for weights of ±1), i16 or f32. */
@final
export class LaneFields<T> {
  private fields: usize = allocate(<f64> size * LANES * <f64> sizeof<T>());
  /** As in most Max-Cut instances. */
  private allOnes: bool = true;

  constructor() {
    for (let entry = 0; entry < first[size]; entry++) {
      // From here on, an entry is the address of the partner's fields.
      entries[entry] = <i32> this.at(entries[entry]);
      if (vectorAt<T>(weights)[entry] != 1) this.allOnes = false;
    }
  }

  @inline
  at(site: i32): usize {
    return this.fields + <usize> site * LANES * sizeof<T>();
  }

  /** Passes a change of one site's spins, a signed byte per lane, on to its partners' fields. */
  @inline
  spread(site: i32, change: v128): void {
    const c0 = widen<T>(change, 0), c1 = widen<T>(change, 1);
    const c2 = widen<T>(change, 2), c3 = widen<T>(change, 3);
    const from = first[site], end = entries.address(first[site + 1]);
    let entry = entries.address(from), weight = vectorAt<T>(weights).address(from);
    if (this.allOnes) {
      for (; entry < end; entry += 4) addParts<T>(load<usize>(entry), c0, c1, c2, c3);
      return;
    }
    for (; entry < end; entry += 4, weight += sizeof<T>()) {
      const w = v128.load_splat<T>(weight);
      addParts<T>(
        load<usize>(entry),
        times<T>(c0, w),
        times<T>(c1, w),
        times<T>(c2, w),
        times<T>(c3, w),
      );
    }
  }

  /** The costs of one part of a site's lanes, whose spins are given negated. */
  @inline
  costs(site: i32, negated: v128, part: i32): v128 {
    return times<T>(v128.load(this.at(site) + 16 * part), widen<T>(negated, part));
  }
}
