import { the } from "../singleton";
import { energies, entries, replicas, size, spins, weights } from "../state";
import { allocate, Vector, vector } from "../vector";
import { NoListener } from "./shared";

/** The patterns in one vector, as PATTERN_BLOCK in ../../layout.ts, and the bytes of a vector. */
const BLOCK = 128;
const VECTOR: usize = 16;

function countBits(bits: v128): i32 {
  return <i32> (popcnt(i64x2.extract_lane(bits, 0)) + popcnt(i64x2.extract_lane(bits, 1)));
}

/**
 * The binary perceptron. A pattern's margin is the number of agreeing weights that must flip before
 * it is misclassified: ⌈N/2⌉ less the number of weights that oppose it, for odd and even N alike.
 * A flip changes every margin by 1, so only the marginal patterns, whose margin is 0 or 1, can
 * change sides. A cost is thus a popcount of the site's column against a mask of those.
 *
 * The margins are bit-sliced: for each block of 128 patterns, plane k is a vector that holds bit k
 * of their margins, in two's complement. The unit of energy is 1/2, so a cost counts patterns.
 */
@final
export class Margins {
  private columnBytes: usize = VECTOR * <usize> ((entries[0] + BLOCK - 1) / BLOCK);
  /** Enough for a sign and ⌈N/2⌉. */
  private planes: usize = <usize> (33 - clz((size + 1) / 2));
  /** For each replica: its blocks of planes, and its mask of the marginal patterns. */
  private margins: usize = allocate(<f64> replicas * <f64> (this.columnBytes * this.planes));
  private marginal: usize = allocate(<f64> replicas * <f64> this.columnBytes);
  /** For each replica, the number of patterns whose margin is 0. */
  private barelyWrong: Vector<i32> = vector<i32>(replicas);
  /** The mask of the patterns that exist, since the last block is padded. */
  private present: usize = allocate(<f64> this.columnBytes);

  constructor() {
    for (let pattern = 0; pattern < entries[0]; pattern++) {
      changetype<Vector<u8>>(this.present)[pattern >> 3] |= <u8> 1 << <u8> pattern;
    }
  }

  /** The new costs are not known until the margins have changed. */
  @inline
  get canPreview(): bool {
    return false;
  }

  /** XOR with this turns the site's column into the mask of the patterns that agree with it. */
  @inline
  private ifUp(site: i32, replica: i32): v128 {
    return i32x4.splat(~(<i32> spins[replica * size + site] >> 31));
  }

  /**
   * The flip loses the patterns at margin 1 that agree with the weight, and wins those at margin 0
   * that do not. The latter are all those at 0, less the agreeing ones, so one mask serves both.
   */
  @inline
  cost(site: i32, replica: i32): f64 {
    const bytes = this.columnBytes, ifUp = this.ifUp(site, replica);
    const column = weights + <usize> site * bytes, mask = this.marginal + <usize> replica * bytes;
    let agreeing = 0;
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      agreeing += countBits(v128.and(v128.load(mask + at), v128.xor(v128.load(column + at), ifUp)));
    }
    return <f64> (agreeing - this.barelyWrong[replica]);
  }

  /** Lowers the margins of the patterns that agree with the weight, and raises all others. */
  private addColumn(site: i32, replica: i32): void {
    const self = the<Margins>(), bytes = self.columnBytes, blockBytes = self.planes * VECTOR;
    const column = weights + <usize> site * bytes, mask = self.marginal + <usize> replica * bytes;
    const ifUp = self.ifUp(site, replica), present = self.present;
    let plane = self.margins + <usize> replica * bytes * self.planes, barelyWrong = 0;
    for (let at: usize = 0; at < bytes; at += VECTOR) {
      const falls = v128.xor(v128.load(column + at), ifUp), wasOdd = v128.load(plane);
      const end = plane + blockBytes;
      v128.store(plane, v128.not(wasOdd));
      // A rising margin carries past its ones, and a falling one borrows past its zeros.
      let carry = v128.xor(wasOdd, falls), far = v128.not(v128.load(present + at));
      plane += VECTOR;
      do {
        const before = v128.load(plane), after = v128.xor(before, carry);
        v128.store(plane, after);
        carry = v128.and(carry, v128.xor(before, falls));
        far = v128.or(far, after);
        plane += VECTOR;
      } while (plane < end);
      const marginal = v128.not(far);
      v128.store(mask + at, marginal);
      barelyWrong += countBits(v128.and(marginal, wasOdd));
    }
    self.barelyWrong[replica] = barelyWrong;
  }

  /** A flip may change any cost, so a listener hears of them all, with 0 as the old cost. */
  @inline
  flip<Listener>(site: i32, replica: i32): f64 {
    const isHeard = idof<Listener>() != idof<NoListener>(), origin = replica * size;
    const own = isHeard ? this.cost(site, replica) : 0;
    this.addColumn(site, replica);
    spins[origin + site] = -spins[origin + site];
    if (!isHeard) return own;
    for (let other = 0; other < size; other++) {
      the<Listener>().changed<f64>(origin + other, 0, this.cost(other, replica));
    }
    return own;
  }

  preview<Listener>(_site: i32): void {
    unreachable();
  }

  /** Sets one block's planes, by counting down from ⌈N/2⌉ once for each opposing weight. */
  private fillBlock(block: usize, at: usize, replica: i32): void {
    const self = the<Margins>(), planes = self.planes, end = block + planes * VECTOR;
    for (let k: usize = 0; k < planes; k++) {
      v128.store(block + k * VECTOR, i32x4.splat(-((size + 1) / 2 >> <i32> k & 1)));
    }
    for (let site = 0, column = weights + at; site < size; site++, column += self.columnBytes) {
      let borrow = v128.not(v128.xor(v128.load(column), self.ifUp(site, replica)));
      for (let plane = block; plane < end; plane += VECTOR) {
        const before = v128.load(plane);
        v128.store(plane, v128.xor(before, borrow));
        borrow = v128.andnot(borrow, before);
      }
    }
  }

  rebuild(): void {
    const bytes = this.columnBytes, blockBytes = this.planes * VECTOR;
    for (let replica = 0, block = this.margins; replica < replicas; replica++) {
      let barelyWrong = 0, negative = 0;
      for (let at: usize = 0; at < bytes; at += VECTOR, block += blockBytes) {
        this.fillBlock(block, at, replica);
        const present = v128.load(this.present + at);
        let marginal = present;
        for (let plane = block + VECTOR; plane < block + blockBytes; plane += VECTOR) {
          marginal = v128.andnot(marginal, v128.load(plane));
        }
        v128.store(this.marginal + <usize> replica * bytes + at, marginal);
        barelyWrong += countBits(v128.andnot(marginal, v128.load(block)));
        negative += countBits(v128.and(present, v128.load(block + blockBytes - VECTOR)));
      }
      this.barelyWrong[replica] = barelyWrong;
      energies[replica] = 2 * (barelyWrong + negative);
    }
  }
}
