// Exact diagonalisation of H = E(σᶻ) − Γ Σ σˣ, in the basis of classical states.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../base/errors.ts";
import type { Model } from "../models/model.ts";
import { susceptibility } from "../stats/responses.ts";
import { spectrumOf } from "./enumerate.ts";
import type { ExactValues } from "./types.ts";

/** Ten spins take seconds, and each one more takes eight times as long. */
export const MOST_DIAGONALISED = 11;
/** Levels whose Boltzmann weight is below this fraction of the ground state's are left out. */
const NEGLIGIBLE = 1e-20;
const MOST_LANCZOS_STEPS = 300;

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Σ σˣ, applied to a vector. */
function applySigmaX(vector: Float64Array): Float64Array {
  return vector.map((_, state) => {
    let sum = 0;
    for (let bit = 1; bit < vector.length; bit *= 2) sum += vector[state ^ bit];
    return sum;
  });
}

function decompose(matrix: Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}

/** Thermal values of a quantum model, from all eigenvalues and eigenvectors of H. */
export function diagonalise(
  model: Model,
  { beta, transverseField }: { beta: number; transverseField: number },
): ExactValues {
  const { size } = model;
  if (size > MOST_DIAGONALISED) {
    throw new InputError(
      `Cannot diagonalise more than ${MOST_DIAGONALISED} spins: ` +
        `the model has ${size}, so sample it instead`,
    );
  }
  const { energies, magnetizations, ground } = spectrumOf(model);
  const hamiltonian = Matrix.diag(energies);
  for (let state = 0; state < energies.length; state++) {
    for (let bit = 1; bit < energies.length; bit *= 2) {
      hamiltonian.set(state, state ^ bit, -transverseField);
    }
  }
  // The levels come in rising order.
  const { realEigenvalues: levels, eigenvectorMatrix } = decompose(hamiltonian);
  const vectors = levels.map((_, level) => Float64Array.from(eigenvectorMatrix.getColumn(level)));
  const weights = levels.map((level) => Math.exp(-beta * (level - levels[0])));
  const occupied = weights.filter((weight) => weight > NEGLIGIBLE);
  const total = occupied.reduce((sum, weight) => sum + weight);
  const thermal = (value: (level: number) => number): number =>
    occupied.reduce((sum, weight, level) => sum + weight * value(level), 0) / total;
  /** The operator m − `centre`, applied to an eigenvector. */
  const applyMagnetization = (level: number, centre: number): Float64Array =>
    vectors[level].map((amplitude, state) => amplitude * (magnetizations[state] - centre));
  const m = thermal((level) => dot(vectors[level], applyMagnetization(level, 0)));
  // Kubo's sum over pairs of levels is the variance of m averaged over imaginary time. It is taken
  // about the mean, since a difference of squares would lose its digits where m is nearly frozen.
  const variance = thermal((low) => {
    const deviation = applyMagnetization(low, m);
    let sum = 0;
    for (let high = low; high < levels.length; high++) {
      const gap = beta * (levels[high] - levels[low]);
      const share = (high === low ? 1 : 2) * (gap > 0 ? -Math.expm1(-gap) / gap : 1);
      sum += share * dot(vectors[high], deviation) ** 2;
    }
    return sum;
  });
  const sigmaX = thermal((level) => dot(vectors[level], applySigmaX(vectors[level])));
  return {
    energy: thermal((level) => levels[level]),
    magnetization: m,
    logZ: Math.log(total) - beta * levels[0],
    groundEnergy: ground,
    quantumGroundEnergy: levels[0],
    susceptibility: susceptibility(variance, { beta, spins: size }),
    transverseMagnetization: size && sigmaX / size,
  };
}

/**
 * The ground-state energy of H by the Lanczos method, given every classical energy. The ground
 * state has positive amplitudes, so it overlaps the uniform starting vector. There is no
 * reorthogonalisation, since rounding only adds copies of eigenvalues that were already found.
 */
export function quantumGroundEnergy(energies: Float64Array, transverseField: number): number {
  const steps = Math.min(MOST_LANCZOS_STEPS, 4 * energies.length);
  const tridiagonal = Matrix.zeros(steps, steps);
  let vector = energies.map(() => energies.length ** -0.5);
  let previous = vector;
  let offDiagonal = 0;
  let step = 0;
  while (true) {
    const next = applySigmaX(vector).map((sum, state) =>
      energies[state] * vector[state] - transverseField * sum - offDiagonal * previous[state]
    );
    const level = dot(vector, next);
    next.forEach((_, state) => next[state] -= level * vector[state]);
    tridiagonal.set(step, step, level);
    offDiagonal = Math.sqrt(dot(next, next));
    if (++step === steps || offDiagonal <= 1e-14 * Math.abs(level)) break;
    tridiagonal.set(step, step - 1, offDiagonal).set(step - 1, step, offDiagonal);
    [previous, vector] = [vector, next.map((amplitude) => amplitude / offDiagonal)];
  }
  return decompose(tridiagonal.subMatrix(0, step - 1, 0, step - 1)).realEigenvalues[0];
}
