import { entries, first, size, weights } from "../state";
import { allocate, vectorAt } from "../vector";
import { LANES, VECTOR_BYTES } from "./layout";

/**
 * Converts 16 signed bytes to type T. They then fill sizeof<T> vectors, called parts, and this
 * returns one of them. The 16 local fields of a site are split into parts in the same way.
 */
function widen<T>(bytes: v128, part: i32): v128 {
  if (sizeof<T>() == 1) return bytes;
  const isLow = 2 * part < <i32> sizeof<T>();
  const shorts = isLow ? i16x8.extend_low_i8x16_s(bytes) : i16x8.extend_high_i8x16_s(bytes);
  if (sizeof<T>() == 2) return shorts;
  return f32x4.convert_i32x4_s(
    part % 2 == 0 ? i32x4.extend_low_i16x8_s(shorts) : i32x4.extend_high_i16x8_s(shorts),
  );
}

/**
 * Multiplies lane by lane. WebAssembly cannot multiply bytes, but their factor is always ±1, and (x
 * XOR m) − m is −x where the mask m is all ones and x where it is zero.
 */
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
  if (sizeof<T>() > 1) addTo<T>(address + VECTOR_BYTES, c1);
  if (sizeof<T>() > 2) addTo<T>(address + 2 * VECTOR_BYTES, c2);
  if (sizeof<T>() > 2) addTo<T>(address + 3 * VECTOR_BYTES, c3);
}

/** The local field of every site in every lane. T is i8 (for couplings of ±1), i16 or f32. */
@final
export class SimdFields<T> {
  private fields: usize = allocate(<f64> size * LANES * <f64> sizeof<T>());
  /**
   * Whether every coupling is 1, as in most Max-Cut instances. No multiplication is needed then.
   */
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

  /** Updates the neighbours' fields after a site's spins changed by `change`, a byte per lane. */
  @inline
  addToNeighbors(site: i32, change: v128): void {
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

  /** The flip costs, −spin × field, of one part of a site's lanes. `negated` holds −spin. */
  @inline
  costs(site: i32, negated: v128, part: i32): v128 {
    return times<T>(v128.load(this.at(site) + VECTOR_BYTES * part), widen<T>(negated, part));
  }
}
