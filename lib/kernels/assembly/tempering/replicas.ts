// The kernels of lib/equilibrium/tempering/vector_replicas.ts, which owns their arrays.
// replicas.ts in that folder defines copies, lanes, vectors, layers and the readings.
import { size, termSites, termStart } from "../state";
import { Vector, vector, vectorAt } from "../vector";

/** The most lanes in a vector. */
const MOST_LANES = 128;

/** 2β at each temperature, in the model's unit. */
export let scaledBetas: Vector<f64> = changetype<Vector<f64>>(0);
/** A number for each lane: room for counts, and the input of `exchange`. */
export const COUNTS = changetype<Vector<i32>>(memory.data(4 * MOST_LANES, 16));
export let unit: f64;
/** The lanes of a vector that are in use. */
export let lanes: i32;
let states: usize;

export let energies: Vector<f64> = changetype<Vector<f64>>(0);
let magnetizations: Vector<f64> = changetype<Vector<f64>>(0);
let structureFactors: Vector<f64> = changetype<Vector<f64>>(0);
let overlaps: Vector<f64> = changetype<Vector<f64>>(0);

/** The cosine and the sine of the wave, at each layer of an axis. */
let phases: Vector<f64> = changetype<Vector<f64>>(0);
let layersPerAxis: i32, axes: i32;
/** The counts of each layer of one axis. */
let layerCounts: Vector<i32> = changetype<Vector<i32>>(0);

/** Returns the address of COUNTS. */
export function setReplicaArrays(statesAt: usize, betasAt: usize, modelUnit: f64): usize {
  states = statesAt;
  scaledBetas = vectorAt<f64>(betasAt);
  unit = modelUnit;
  return COUNTS.address(0);
}

export function setReadings(
  lanesInUse: i32,
  energiesAt: usize,
  magnetizationsAt: usize,
  structureFactorsAt: usize,
  overlapsAt: usize,
): void {
  lanes = lanesInUse;
  energies = vectorAt<f64>(energiesAt);
  magnetizations = vectorAt<f64>(magnetizationsAt);
  structureFactors = vectorAt<f64>(structureFactorsAt);
  overlaps = vectorAt<f64>(overlapsAt);
}

/** The room for one layer's counts. Those of unused lanes spill over, and are written over. */
function strideOfLayers(): i32 {
  return lanes + 3 & ~3;
}

/** It must be called after `setReadings`. */
export function setWave(phasesAt: usize, layerCount: i32, axisCount: i32): void {
  phases = vectorAt<f64>(phasesAt);
  layersPerAxis = layerCount;
  axes = axisCount;
  layerCounts = vector<i32>(layerCount * strideOfLayers() + MOST_LANES);
}

/** The states lie in blocks of one SIMD vector per site. Returns one block. */
export function spinsOf(block: i32): Vector<v128> {
  return vectorAt<v128>(states + 16 * <usize> size * <usize> block);
}

/** As the `copy` of `fillCounts`: the product of the two copies' spins. */
export const PRODUCT = 2;

/**
 * Group 0 is all sites, and the layers follow, axis by axis. They are passed in the arrays for
 * terms, which pairwise models leave free.
 */
export function groupSites(group: i32): Vector<i32> {
  return vectorAt<i32>(termSites.address(termStart[group]));
}

export function groupSize(group: i32): i32 {
  return termStart[group + 1] - termStart[group];
}

/**
 * Sweeps visit the sites in order. Metropolis would then flip a spin with ΔE = 0 every time, and
 * might not be ergodic. So every acceptance probability is multiplied by 0.9, which keeps detailed
 * balance. This is −log 0.9.
 */
export const LAZINESS: f64 = 0.10536051565782628;

export abstract class VectorReplicas {
  /** Sweeps both copies, and then fills in the vector's `energies`. */
  abstract sweep(vectorIndex: i32, sweeps: i32): void;
  /** Counts in each lane the spins of a group that are −1, in one copy or in the PRODUCT. */
  abstract fillCounts(vectorIndex: i32, copy: i32, group: i32, counts: Vector<i32>): void;
  /** Swaps one copy between temperatures t and t + 1, for the instances whose COUNTS are 1. */
  abstract exchange(t: i32, copy: i32): void;

  /** Fills in the vector's other readings. */
  fillReadings(vectorIndex: i32, isWaveOfOverlap: bool): void {
    const count = lanes, from = vectorIndex * count;
    for (let copy = 0; copy < 2; copy++) {
      this.fillCounts(vectorIndex, copy, 0, COUNTS);
      for (let lane = 0; lane < count; lane++) {
        magnetizations[2 * (from + lane) + copy] = 1 - 2 * <f64> COUNTS[lane] / <f64> size;
      }
    }
    this.fillCounts(vectorIndex, PRODUCT, 0, COUNTS);
    for (let lane = 0; lane < count; lane++) {
      overlaps[from + lane] = 1 - 2 * <f64> COUNTS[lane] / <f64> size;
      structureFactors[from + lane] = 0;
    }
    if (isWaveOfOverlap) this.fillWavePower(vectorIndex, PRODUCT, 1);
    else for (let copy = 0; copy < 2; copy++) this.fillWavePower(vectorIndex, copy, 0.5);
  }

  /**
   * Adds a share of |Σ σ exp(2πi x / L)|² / N², averaged over the axes. A layer's sum is a constant
   * less twice its count of down spins, and the constant cancels over the layers.
   */
  private fillWavePower(vectorIndex: i32, copy: i32, share: f64): void {
    const count = lanes,
      layers = layersPerAxis,
      stride = strideOfLayers(),
      perSpin = 2 / <f64> size;
    const weight = share * (perSpin * perSpin) / <f64> axes;
    const powers = vectorAt<f64>(structureFactors.address(vectorIndex * count));
    for (let axis = 0; axis < axes; axis++) {
      for (let layer = 0; layer < layers; layer++) {
        const counts = vectorAt<i32>(layerCounts.address(layer * stride));
        this.fillCounts(vectorIndex, copy, 1 + axis * layers + layer, counts);
      }
      for (let lane = 0; lane < count; lane += 2) {
        let real = f64x2.splat(0), imaginary = real;
        for (let layer = 0; layer < layers; layer++) {
          const counts = v128.load64_zero(layerCounts.address(layer * stride + lane));
          const down = f64x2.convert_low_i32x4_s(counts),
            phase = v128.load(phases.address(2 * layer));
          real = f64x2.add(real, f64x2.mul(f64x2.shuffle(phase, phase, 0, 0), down));
          imaginary = f64x2.add(imaginary, f64x2.mul(f64x2.shuffle(phase, phase, 1, 1), down));
        }
        const power = f64x2.add(f64x2.mul(real, real), f64x2.mul(imaginary, imaginary));
        powers[lane] += weight * f64x2.extract_lane(power, 0);
        if (lane + 1 < count) powers[lane + 1] += weight * f64x2.extract_lane(power, 1);
      }
    }
  }
}
