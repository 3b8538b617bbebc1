// What multi_spin.ts counts with `Counter`. Each source gives a vector of 128 bits for each index.
import { Vector } from "../vector";

/** The spins of a group of sites. */
@unmanaged
export class Spins {
  sites: Vector<i32>;
  spins: Vector<v128>;

  @inline
  at(k: i32): v128 {
    return this.spins[this.sites[k]];
  }
}

/** The products of two copies' spins. */
@unmanaged
export class Products {
  sites: Vector<i32>;
  spins: Vector<v128>;
  others: Vector<v128>;

  @inline
  at(k: i32): v128 {
    const site = this.sites[k];
    return v128.xor(this.spins[site], this.others[site]);
  }
}

/** The bonds that are violated. */
@unmanaged
export class Violations {
  /** The two sites of each bond, in the halves of a word. */
  ends: Vector<u64>;
  signs: Vector<v128>;
  spins: Vector<v128>;

  @inline
  at(k: i32): v128 {
    const ends = this.ends[k], spins = this.spins;
    return v128.xor(v128.xor(spins[<i32> ends], spins[<i32> (ends >>> 32)]), this.signs[k]);
  }
}
