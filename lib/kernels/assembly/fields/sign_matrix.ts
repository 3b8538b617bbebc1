import { linear, replicas, size, spins, weights } from "../state";
import { Vector, vector } from "../vector";
import { sumPairEnergies } from "./shared";

/** Rows are padded to a multiple of this many bits, as SIGNS_BLOCK in ../../layout.ts. */
const ROW_BLOCK = 256;

/** The Hamming distance between 128 bits of a row and of the state. */
function hammingDistance(row: usize, state: usize): i64 {
  const both = v128.xor(v128.load(row), v128.load(state));
  return popcnt(i64x2.extract_lane(both, 0)) + popcnt(i64x2.extract_lane(both, 1));
}

/**
 * A complete graph with couplings of ±1. Couplings and spins are stored as bits, set where
 * negative, and a local field is computed on demand by XOR and popcount. A flip is therefore O(1),
 * which suits samplers that accept most of their attempts.
 */
@final
export class SignMatrix {
  private rowBytes: i32 = (size + ROW_BLOCK - 1 & -ROW_BLOCK) / 8;
  private packed: Vector<u8> = vector<u8>(this.rowBytes * replicas);

  @inline
  cost(site: i32, replica: i32): f64 {
    const rowBytes = this.rowBytes, value = <i32> spins[replica * size + site];
    let row = weights + <usize> (site * rowBytes), state = this.packed.address(replica * rowBytes);
    let negative: i64 = 0;
    const end = row + <usize> rowBytes;
    do {
      negative += hammingDistance(row, state) + hammingDistance(row + 16, state + 16);
      state += ROW_BLOCK / 8;
      row += ROW_BLOCK / 8;
    } while (row < end);
    // The diagonal bit reads as a coupling of +1, so the site's own spin is taken out again.
    return <f64> -value * (<f64> (size - 2 * <i32> negative - value) + linear[site]);
  }

  @inline
  private toggle(site: i32, replica: i32): void {
    this.packed[replica * this.rowBytes + (site >> 3)] ^= <u8> 1 << <u8> site;
  }

  @inline
  flip<Listener>(site: i32, replica: i32): void {
    spins[replica * size + site] = -spins[replica * size + site];
    this.toggle(site, replica);
  }

  rebuild(): void {
    memory.fill(this.packed.address(0), 0, this.rowBytes * replicas);
    for (let replica = 0; replica < replicas; replica++) {
      for (let site = 0; site < size; site++) {
        if (spins[replica * size + site] < 0) this.toggle(site, replica);
      }
    }
    sumPairEnergies(this);
  }
}
