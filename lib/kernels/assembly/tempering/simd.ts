import { create, the } from "../singleton";
import { size } from "../state";
import { Vector } from "../vector";
import {
  energies,
  groupSites,
  groupSize,
  PRODUCT,
  scaledBetas,
  spinsOf,
  VectorReplicas,
} from "./replicas";
import {
  END,
  inBothCopies,
  ROUGH_FIELD,
  ROUGH_ROOM,
  ROUGH_UNIT,
  SECOND_COPY,
  SimdTables,
  SITE,
  Term,
  Visit,
} from "./simd_tables";
import {
  ACCEPTED_ABOVE,
  draw,
  drawsOf,
  REJECTED_UP_TO,
  roughThresholds,
  seedDraws,
  SITES_AHEAD,
  STEPS_PER_ACTION,
  thresholdOf,
} from "./thresholds";

/** The top bit of each lane. V8 rebuilds a literal vector at each use, so it is kept in memory. */
const SIGN = changetype<Vector<v128>>(memory.data(16, 16));
SIGN[0] = i32x4.splat(1 << 31);

/**
 * If rough actions can be off by more steps than this, too many attempts would be left in doubt.
 */
const WIDEST_MARGIN: f64 = 24;

/** `value` where the lanes' top bits are clear, and its negative where they are set. */
function signed(value: v128, lanes: v128, sign: v128): v128 {
  return v128.xor(value, v128.and(lanes, sign));
}

/**
 * The same for two doubles. The deciding bit lies `below` places under the top of each 64-bit half
 * of `lanes`.
 */
function signedDoubles(value: v128, lanes: v128, below: i32, sign: v128): v128 {
  return signed(value, i64x2.shl(lanes, below), sign);
}

/** What the rough field loses to those of a pair's two neighbours that are down. */
function roughLoss(pair: usize, spins: usize): v128 {
  const bonds = v128.load(pair), offsets = i64x2.extract_lane(bonds, 0);
  const one = i16x8.shr_s(v128.load(spins + <usize> offsets), 15);
  const other = i16x8.shr_s(v128.load(spins + <usize> (offsets >>> 32)), 15);
  const u = i32x4.shuffle(bonds, bonds, 2, 2, 2, 2), v = i32x4.shuffle(bonds, bonds, 3, 3, 3, 3);
  return i16x8.add(v128.and(u, one), v128.and(v, other));
}

/**
 * SIMD replicas: Metropolis on one pairwise model at four temperatures, one in each 32-bit lane,
 * each with its own random numbers. A lane's bit 31 is set where the first copy's spin is down, and
 * its bit 15 where the second's is, so XOR with a float multiplies that by the spin. Local fields
 * are recomputed at each attempt in single precision, and energies in double precision.
 *
 * Most attempts are far from their threshold. So each is first made roughly, in 16-bit integers and
 * for both copies at once. Its error is bounded, and only an attempt that this leaves in doubt is
 * made in full. The outcome is always that of the full attempt.
 */
@final
export class SimdReplicas extends VectorReplicas {
  constructor() {
    super();
    create<SimdTables>();
  }

  sweep(vectorIndex: i32, sweeps: i32): void {
    const at = 4 * vectorIndex, spins = spinsOf(vectorIndex);
    let minusBeta = f32x4.splat(0), roughBeta = minusBeta, largestRate: f64 = 0;
    for (let lane = 0; lane < 4; lane++) {
      // A rough field times this rate is the action in steps. It is held as a fraction of 2¹⁵.
      const beta = scaledBetas[at + lane], rate = beta * STEPS_PER_ACTION / ROUGH_UNIT;
      const fraction = inBothCopies(<i32> nearest(32768 * min(rate, 1)));
      // Each lane enters at the top, and moves down as the next ones do.
      minusBeta = f32x4.shuffle(minusBeta, f32x4.splat(-<f32> beta), 1, 2, 3, 4);
      roughBeta = i32x4.shuffle(roughBeta, i32x4.splat(fraction), 1, 2, 3, 4);
      largestRate = max(largestRate, rate);
    }
    // Rounding the rate and the product costs half a step each, and single precision far less.
    const margin = ceil(1.1 + largestRate * the<SimdTables>().roughError);
    const isRough = largestRate < 0.99 && margin <= WIDEST_MARGIN &&
      the<SimdTables>().roughError <= ROUGH_ROOM;
    seedDraws();
    // Sites change places only within blocks of SITES_AHEAD, so their draws are there in time.
    for (let k = 0; k < min(size, SITES_AHEAD); k++) draw(k);
    for (let sweep = 0, before = 0; sweep < sweeps; sweep++, before += size) {
      if (isRough) this.advance(spins, minusBeta, roughBeta, <i32> margin, before);
      else {
        for (let k = 0; k < size; k++) {
          draw(before + min(size, SITES_AHEAD) + k);
          this.attempt(spins, minusBeta, k, before);
        }
      }
    }
    this.fillEnergies(spins, 2 * at);
  }

  /**
   * A sweep of rough attempts, which are made in full where that leaves a doubt. `before` is the
   * number of attempts in earlier sweeps.
   */
  private advance(
    spins: Vector<v128>,
    minusBeta: v128,
    roughBeta: v128,
    margin: i32,
    before: i32,
  ): void {
    const visits = the<SimdTables>().visits,
      base = spins.address(0),
      pairs = the<SimdTables>().roughPairs.address(0);
    const accepted = i16x8.splat(<i16> (ACCEPTED_ABOVE + margin));
    const rejected = i16x8.splat(<i16> (REJECTED_UP_TO - margin));
    for (let k = 0, sites = size, ahead = before + min(size, SITES_AHEAD); k < sites; k++) {
      // This inner loop holds no call, so its vectors stay in registers.
      for (let pair = pairs + the<SimdTables>().startOf(k); k < sites; k++) {
        draw(ahead + k);
        const visit = v128.load(visits.address(k)), site = i32x4.extract_lane(visit, SITE);
        let field = i32x4.shuffle(visit, visit, ROUGH_FIELD, ROUGH_FIELD, ROUGH_FIELD, ROUGH_FIELD);
        const end = pairs + <usize> i32x4.extract_lane(visit, END);
        // Taking the first three pairs at once spares the sites of most lattices the loop.
        if (pair + 48 <= end) {
          const two = i16x8.add(roughLoss(pair, base), roughLoss(pair + 16, base));
          field = i16x8.sub(i16x8.sub(field, roughLoss(pair + 32, base)), two);
          pair += 48;
        }
        for (; pair < end; pair += 16) field = i16x8.sub(field, roughLoss(pair, base));
        // The cost is the field where the spin is down, and minus the field where it is up.
        const spin = spins[site], isDown = i16x8.shr_s(spin, 15);
        const cost = i16x8.max_s(i16x8.sub(isDown, v128.xor(field, isDown)), i16x8.splat(0));
        const action = i16x8.q15mulr_sat_s(cost, roughBeta);
        const lead = i16x8.sub(roughThresholds(drawsOf(before + site)), action);
        const flips = i16x8.gt_s(lead, accepted);
        if (v128.any_true(v128.xor(flips, i16x8.gt_s(lead, rejected)))) break;
        spins[site] = v128.xor(spin, i16x8.shl(flips, 15));
      }
      if (k < sites) this.attempt(spins, minusBeta, k, before);
    }
  }

  /** Makes a visit in full. β ΔE of a flip is `minusBeta` × spin × local field. */
  private attempt(spins: Vector<v128>, minusBeta: v128, k: i32, before: i32): void {
    const visits = the<SimdTables>().visits,
      base = spins.address(0),
      pairs = the<SimdTables>().bondPairs.address(0);
    const sign = SIGN[0], zero = v128.xor(sign, sign);
    let pair = pairs + the<SimdTables>().startOf(k);
    const visit = changetype<Visit>(visits.address(k)), site = visit.site;
    const draws = drawsOf(before + site);
    const firstThreshold = thresholdOf(draws.first), secondThreshold = thresholdOf(draws.second);
    // The local fields of the first copy and of the second. In the second, XOR needs no mask,
    // since the shift leaves only the top bit.
    let a = v128.load32_splat(visits.address(k), offsetof<Visit>("field")), b = a;
    for (const end = pairs + visit.end; pair < end; pair += 16) {
      const bonds = v128.load(pair), offsets = i64x2.extract_lane(bonds, 0);
      const one = v128.load(base + <usize> offsets);
      const other = v128.load(base + <usize> (offsets >>> 32));
      const u = f32x4.shuffle(bonds, bonds, 2, 2, 2, 2);
      const v = f32x4.shuffle(bonds, bonds, 3, 3, 3, 3);
      a = f32x4.add(a, f32x4.add(signed(u, one, sign), signed(v, other, sign)));
      b = f32x4.add(
        b,
        f32x4.add(
          v128.xor(u, i32x4.shl(one, SECOND_COPY)),
          v128.xor(v, i32x4.shl(other, SECOND_COPY)),
        ),
      );
    }
    const spin = spins[site];
    a = f32x4.pmax(f32x4.mul(signed(minusBeta, spin, sign), a), zero);
    b = f32x4.pmax(f32x4.mul(v128.xor(minusBeta, i32x4.shl(spin, SECOND_COPY)), b), zero);
    const firsts = v128.and(f32x4.le(a, firstThreshold), sign);
    const seconds = i32x4.shr_u(v128.and(f32x4.le(b, secondThreshold), sign), SECOND_COPY);
    spins[site] = v128.xor(spin, v128.or(firsts, seconds));
  }

  /** Writes the energies from the index `from` on. */
  private fillEnergies(spins: Vector<v128>, from: i32): void {
    const sign = i64x2.shl(SIGN[0], 32), terms = the<SimdTables>().terms;
    // a and b sum the odd lanes of the first and the second copy, and c and d their even lanes.
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let k = 0, count = the<SimdTables>().termCount; k < count; k++) {
      // One load brings both sites.
      const both = load<u64>(terms.address(k)), site = <i32> both, other = <i32> (both >>> 32);
      const weight = v128.load64_splat(terms.address(k), offsetof<Term>("weight"));
      const product = site == other ? spins[site] : v128.xor(spins[site], spins[other]);
      a = f64x2.add(a, signed(weight, product, sign));
      b = f64x2.add(b, signedDoubles(weight, product, SECOND_COPY, sign));
      c = f64x2.add(c, signedDoubles(weight, product, 32, sign));
      d = f64x2.add(d, v128.xor(weight, i64x2.shl(product, 32 + SECOND_COPY)));
    }
    v128.store(energies.address(from), f64x2.shuffle(c, d, 0, 2));
    v128.store(energies.address(from + 2), f64x2.shuffle(a, b, 0, 2));
    v128.store(energies.address(from + 4), f64x2.shuffle(c, d, 1, 3));
    v128.store(energies.address(from + 6), f64x2.shuffle(a, b, 1, 3));
  }

  fillCounts(vectorIndex: i32, copy: i32, group: i32, counts: Vector<i32>): void {
    const spins = spinsOf(vectorIndex), sites = groupSites(group), length = groupSize(group);
    let total = i32x4.splat(0);
    if (copy == PRODUCT) {
      for (let k = 0; k < length; k++) {
        const spin = spins[sites[k]];
        total = i32x4.add(total, i32x4.shr_u(v128.xor(spin, i32x4.shl(spin, SECOND_COPY)), 31));
      }
    } else {
      // Group 0 has all sites in order, so its list need not be read.
      for (let k = 0, shift = SECOND_COPY * copy; k < length; k++) {
        const spin = spins[group == 0 ? k : sites[k]];
        total = i32x4.add(total, i32x4.shr_u(i32x4.shl(spin, shift), 31));
      }
    }
    v128.store(counts.address(0), total);
  }

  exchange(t: i32, copy: i32): void {
    // A copy's spin is a 16-bit half of a lane, and the first copy has the upper half.
    if ((t & 3) < 3) {
      // The two lanes lie side by side, so a rotation of their eight bytes swaps them.
      const halves: u64 = 0x0000ffff0000ffff << <u64> (SECOND_COPY * (1 - copy));
      let at = spinsOf(t >> 2).address(0) + 4 * (t & 3);
      for (const end = at + 16 * <usize> size; at < end; at += 16) {
        const both = load<u64>(at);
        store<u64>(at, both & ~halves | rotl<u64>(both, 32) & halves);
      }
      return;
    }
    let hotter = spinsOf(t >> 2).address(0) + 4 * (t & 3) + 2 * (1 - copy);
    let colder = spinsOf(t + 1 >> 2).address(0) + 4 * (t + 1 & 3) + 2 * (1 - copy);
    for (const end = hotter + 16 * <usize> size; hotter < end; hotter += 16, colder += 16) {
      const spin = load<u16>(hotter);
      store<u16>(hotter, load<u16>(colder));
      store<u16>(colder, spin);
    }
  }
}
