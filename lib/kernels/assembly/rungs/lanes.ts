import { bits } from "../random";
import { entries, first, linear, size, weights } from "../state";
import { Vector, vector, vectorAt } from "../vector";
import {
  counts,
  groupSites,
  groupSize,
  LAZINESS,
  rowEnergies,
  Rungs,
  scales,
  spinsOf,
  unit,
} from "./rungs";

/** Four streams of xoshiro128+, a word of each to a vector. */
const STREAMS = changetype<Vector<v128>>(memory.data(64, 16));

// V8 builds a literal vector anew at each use, so these lie in memory.
const KNOWN = changetype<Vector<v128>>(memory.data(16 * 12, 16));
const enum Known {
  Half,
  One,
  RootHalf,
  Mantissa,
  Ln2,
  Shift,
  Series,
  Sign = Series + 4,
}
KNOWN[Known.Half] = f32x4.splat(0.5);
KNOWN[Known.One] = f32x4.splat(1);
KNOWN[Known.RootHalf] = f32x4.splat(<f32> Math.SQRT1_2);
KNOWN[Known.Mantissa] = i32x4.splat(0x7fffff);
KNOWN[Known.Ln2] = f32x4.splat(<f32> Math.LN2);
KNOWN[Known.Shift] = f32x4.splat(<f32> (31 * Math.LN2 - LAZINESS));
for (let term = 0; term < 4; term++) {
  KNOWN[Known.Series + term] = f32x4.splat(<f32> (1 / (<f64> term + 0.5)));
}
KNOWN[Known.Sign] = i32x4.splat(1 << 31);

/** −log u − LAZINESS for the top 31 bits of each word, by the series of 2 artanh. */
function allowanceOf(words: v128): v128 {
  const x = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(words, 1)), KNOWN[Known.Half]);
  const moved = i32x4.sub(x, KNOWN[Known.RootHalf]);
  const mantissa = i32x4.add(v128.and(moved, KNOWN[Known.Mantissa]), KNOWN[Known.RootHalf]);
  const s = f32x4.div(f32x4.sub(mantissa, KNOWN[Known.One]), f32x4.add(mantissa, KNOWN[Known.One]));
  const square = f32x4.mul(s, s);
  let sum = f32x4.add(f32x4.mul(square, KNOWN[Known.Series + 3]), KNOWN[Known.Series + 2]);
  sum = f32x4.add(f32x4.mul(square, sum), KNOWN[Known.Series + 1]);
  sum = f32x4.add(f32x4.mul(square, sum), KNOWN[Known.Series]);
  const octaves = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_s(moved, 23)), KNOWN[Known.Ln2]);
  return f32x4.sub(f32x4.sub(KNOWN[Known.Shift], octaves), f32x4.mul(s, sum));
}

function nextWords(): v128 {
  const s0 = STREAMS[0], s1 = STREAMS[1], s3 = STREAMS[3];
  const s2 = v128.xor(STREAMS[2], s0), mixed = v128.xor(s3, s1);
  STREAMS[0] = v128.xor(s0, mixed);
  STREAMS[1] = v128.xor(s1, s2);
  STREAMS[2] = v128.xor(s2, i32x4.shl(s1, 9));
  STREAMS[3] = v128.or(i32x4.shl(mixed, 11), i32x4.shr_u(mixed, 21));
  return i32x4.add(s0, s3);
}

/** `gain` times the field is the action of a flip. */
function updated(spin: v128, field: v128, gain: v128): v128 {
  const action = f32x4.pmax(f32x4.mul(f32x4.mul(gain, spin), field), f32x4.splat(0));
  return v128.xor(spin, v128.and(f32x4.le(action, allowanceOf(nextWords())), KNOWN[Known.Sign]));
}

function upperHalf(values: v128): v128 {
  return f64x2.promote_low_f32x4(i64x2.shuffle(values, values, 1, 1));
}

/**
 * Metropolis on one model of fields and pairs, with four rungs to a vector and random numbers for
 * each. Spins are ±1 as floats. Fields are summed afresh in single precision, and energies in double.
 */
@final
export class LaneRungs extends Rungs {
  private fields: Vector<f32> = vector<f32>(size);
  private couplings: Vector<f32> = vector<f32>(first[size]);

  constructor() {
    super();
    for (let site = 0; site < size; site++) this.fields[site] = <f32> (linear[site] / unit);
    for (let entry = 0; entry < first[size]; entry++) {
      this.couplings[entry] = <f32> (vectorAt<f64>(weights)[entry] / unit);
    }
  }

  sweep(row: i32, sweeps: i32): void {
    for (let word = 0; word < 8; word++) changetype<Vector<u64>>(STREAMS)[word] = bits();
    for (let sweep = 0; sweep < sweeps; sweep++) this.advance(row);
    for (let copy = 0; copy < 2; copy++) this.fillEnergies(spinsOf(row, copy), 4 * copy);
  }

  private advance(row: i32): void {
    const one = spinsOf(row, 0), other = spinsOf(row, 1), at = 4 * row;
    const fields = this.fields, couplings = this.couplings, partners = entries, starts = first;
    const gain = f32x4.neg(
      f32x4(<f32> scales[at], <f32> scales[at + 1], <f32> scales[at + 2], <f32> scales[at + 3]),
    );
    for (let site = 0, entry = 0, sites = size; site < sites; site++) {
      let a = v128.load32_splat(fields.address(site)), b = a;
      for (const end = starts[site + 1]; entry < end; entry++) {
        const weight = v128.load32_splat(couplings.address(entry)), partner = partners[entry];
        a = f32x4.add(a, f32x4.mul(weight, one[partner]));
        b = f32x4.add(b, f32x4.mul(weight, other[partner]));
      }
      one[site] = updated(one[site], a, gain);
      other[site] = updated(other[site], b, gain);
    }
  }

  private fillEnergies(spins: Vector<v128>, slot: i32): void {
    let low = f64x2.splat(0), high = low;
    for (let site = 0, entry = 0; site < size; site++) {
      let lowField = v128.load64_splat(linear.address(site)), highField = lowField;
      for (const end = first[site + 1]; entry < end; entry++) {
        const partner = entries[entry];
        if (partner < site) continue;
        const weight = v128.load64_splat(vectorAt<f64>(weights).address(entry));
        const spin = spins[partner];
        lowField = f64x2.add(lowField, f64x2.mul(weight, f64x2.promote_low_f32x4(spin)));
        highField = f64x2.add(highField, f64x2.mul(weight, upperHalf(spin)));
      }
      low = f64x2.add(low, f64x2.mul(lowField, f64x2.promote_low_f32x4(spins[site])));
      high = f64x2.add(high, f64x2.mul(highField, upperHalf(spins[site])));
    }
    v128.store(rowEnergies.address(slot), low);
    v128.store(rowEnergies.address(slot + 2), high);
  }

  fillCounts(row: i32, copy: i32, group: i32): void {
    const spins = spinsOf(row, copy & 1), others = spinsOf(row, 1), sites = groupSites(group);
    let total = i32x4.splat(0);
    for (let k = 0, length = groupSize(group); k < length; k++) {
      const site = sites[k], signs = copy == 2 ? v128.xor(spins[site], others[site]) : spins[site];
      total = i32x4.add(total, i32x4.shr_u(signs, 31));
    }
    v128.store(counts.address(0), total);
  }

  exchange(rung: i32, copy: i32): void {
    const hotter = vectorAt<i32>(spinsOf(rung >> 2, copy).address(0) + 4 * (rung & 3));
    const colder = vectorAt<i32>(spinsOf(rung + 1 >> 2, copy).address(0) + 4 * (rung + 1 & 3));
    for (let at = 0, end = 4 * size; at < end; at += 4) {
      const spin = hotter[at];
      hotter[at] = colder[at];
      colder[at] = spin;
    }
  }
}
