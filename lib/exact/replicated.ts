// Exact sums over ensembles, at a cost that is not exponential in the number of replicas.
import { bitCount } from "../base/bytes.ts";
import { InputError } from "../base/errors.ts";
import {
  kinkWeight,
  logTwoCosh,
  type QuantumEnsemble,
  type RobustEnsemble,
  transverseEstimator,
} from "../models/ensembles.ts";
import { trotterErrorOfSpin } from "../models/trotter.ts";
import { quantumGroundEnergy } from "./diagonalise.ts";
import { spectrumOf } from "./enumerate.ts";
import type { ExactValues } from "./types.ts";

/** About ten seconds of multiplications. */
const MOST_TRANSFER_WORK = 2 ** 33;
const MOST_ROBUST_SITES = 22;

/**
 * Calls `mix` on every pair of states that differ in one spin, one spin after another, as in a fast
 * Walsh–Hadamard transform. This applies a tensor product of 2×2 matrices in O(N 2ᴺ).
 */
function butterflies(count: number, mix: (down: number, up: number) => void): void {
  for (let bit = 1; bit < count; bit *= 2) {
    for (let block = 0; block < count; block += 2 * bit) {
      for (let state = block; state < block + bit; state++) mix(state, state + bit);
    }
  }
}

/** Returns the log of the total weight, followed by the weighted mean of each column. */
function average(logWeights: Float64Array, columns: Float64Array[]): [number, ...number[]] {
  const peak = logWeights.reduce((a, b) => Math.max(a, b));
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - peak));
  const total = weights.reduce((a, b) => a + b);
  const mean = (column: Float64Array): number =>
    weights.reduce((sum, weight, state) => weight > 0 ? sum + weight * column[state] : sum, 0) /
    total;
  return [peak + Math.log(total), ...columns.map(mean)];
}

/**
 * Takes the trace of the M-th power of the transfer matrix, by propagating each state of the first
 * Trotter slice through the others and back to itself.
 */
export function exactQuantum(
  ensemble: QuantumEnsemble,
  beta: number,
): ExactValues & { trotterError: number } {
  const { base: { size }, replicas, transverseField } = ensemble;
  if (4 ** size * size * replicas > MOST_TRANSFER_WORK) {
    throw new InputError(
      `Cannot sum a quantum model exactly as 4^size × size × replicas must be at most 2^33: ` +
        `size is ${size}, replicas is ${replicas}`,
    );
  }
  const { energies, magnetizations, ground } = spectrumOf(ensemble.base);
  const count = energies.length;
  const kink = kinkWeight(ensemble, beta);
  const slice = energies.map((energy) => Math.exp(-beta / replicas * (energy - ground)));
  const logWeights = new Float64Array(count);
  const kinkShares = new Float64Array(count);
  const paths = new Float64Array(count);
  const hop = (down: number, up: number): void => {
    const stayed = paths[down];
    paths[down] += kink * paths[up];
    paths[up] += kink * stayed;
  };
  for (let start = 0; start < count; start++) {
    paths.fill(0)[start] = 1;
    let logWeight = -beta / replicas * (energies[start] - ground);
    for (let step = 1; step < replicas; step++) {
      butterflies(count, hop);
      let total = 0;
      for (let state = 0; state < count; state++) total += paths[state] *= slice[state];
      for (let state = 0; state < count && total > 0; state++) paths[state] /= total;
      logWeight += Math.log(total);
    }
    let closed = 0, kinks = 0;
    paths.forEach((path, state) => {
      const distance = bitCount(state ^ start);
      const weight = path * kink ** distance;
      closed += weight;
      kinks += weight * distance;
    });
    logWeights[start] = logWeight + Math.log(closed);
    kinkShares[start] = size && kinks / closed / size;
  }
  const errors = new Float64Array(count);
  butterflies(count, (down, up) => {
    const error = trotterErrorOfSpin(ensemble, { beta, cost: energies[up] - energies[down] });
    errors[down] += error;
    errors[up] += error;
  });
  const [logSum, classical, magnetization, share, trotterError] = average(logWeights, [
    energies,
    magnetizations,
    kinkShares,
    errors,
  ]);
  const transverseMagnetization = size && transverseEstimator(kink, share);
  const step = beta * transverseField / replicas;
  const logCosh = logTwoCosh(step) - Math.LN2;
  return {
    energy: classical - transverseField * size * transverseMagnetization,
    magnetization,
    logZ: logSum - beta * ground + size * replicas * logCosh,
    groundEnergy: ground,
    quantumGroundEnergy: quantumGroundEnergy(energies, transverseField),
    transverseMagnetization,
    trotterError,
  };
}

/**
 * Z = Σ_τ (Σ_σ exp(−βE + (γ/2) τ·σ))^M, over hidden spins τ. One pass of `butterflies` gives the
 * inner sums for all τ.
 */
export function exactRobust({ base, replicas, gamma }: RobustEnsemble, beta: number): ExactValues {
  if (base.size > MOST_ROBUST_SITES) {
    throw new InputError(
      `Cannot sum a robust ensemble of more than ${MOST_ROBUST_SITES} sites exactly: ` +
        `it has ${base.size}`,
    );
  }
  const { energies, magnetizations, ground } = spectrumOf(base);
  const logs = energies.map((energy) => -beta * (energy - ground));
  const shareOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
  const logSum = (a: number, b: number): number =>
    Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  butterflies(logs.length, (down, up) => {
    const a = logs[down], b = logs[up];
    for (const means of [energies, magnetizations]) {
      const difference = means[up] - means[down];
      means[down] += shareOf(b - a - gamma) * difference;
      means[up] -= shareOf(a - b - gamma) * difference;
    }
    // Both terms share γ/2. It is added at the end, since a large γ would round away the rest.
    logs[down] = logSum(a, b - gamma);
    logs[up] = logSum(b, a - gamma);
  });
  const [logTotal, energy, magnetization] = average(logs.map((log) => replicas * log), [
    energies,
    magnetizations,
  ]);
  const logZ = logTotal + replicas * (base.size * gamma / 2 - beta * ground);
  return { energy, magnetization, logZ, groundEnergy: ground };
}
