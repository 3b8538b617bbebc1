import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../base/errors.ts";
import type { Model } from "../models/model.ts";
import { spectrumOf } from "./enumerate.ts";

/** The eigenvalues are right to about 10⁻¹⁶. */
const SMALLEST_GAP = 1e-14;

/**
 * The spectral gap 1 − λ₂ of the transition matrix of one attempt. The time grows as 8^size, so it
 * suits up to 10 spins.
 */
export function spectralGap(
  model: Model,
  { beta, sampler }: { beta: number; sampler: "metropolis" | "rrr" },
): number {
  const { size } = model, { energies } = spectrumOf(model);
  const neighborsOf = (state: number): number[] =>
    Array.from({ length: size }, (_, site) => state ^ 1 << site);
  const rate = (from: number, to: number): number =>
    Math.min(1, Math.exp(-beta * (energies[to] - energies[from])));
  const z = energies.map((_, from) =>
    neighborsOf(from).reduce((sum, to) => sum + rate(from, to), 0)
  );
  // RRR's (p / z) min(1, z / z′) is p / max(z, z′).
  const probability = (from: number, to: number): number =>
    rate(from, to) / (sampler === "rrr" ? Math.max(z[from], z[to]) : size);

  // By detailed balance, 1 − P is similar to this symmetric matrix.
  const generator = Matrix.zeros(energies.length, energies.length);
  energies.forEach((_, from) => {
    for (const to of neighborsOf(from)) {
      generator.set(from, to, -Math.sqrt(probability(from, to) * probability(to, from)));
      generator.set(from, from, generator.get(from, from) + probability(from, to));
    }
  });
  const { realEigenvalues } = new EigenvalueDecomposition(generator, { assumeSymmetric: true });
  const gap = realEigenvalues.toSorted((a, b) => a - b)[1];
  if (gap >= SMALLEST_GAP) return gap;
  throw new InputError(
    `Cannot find the gap at β = ${beta} as it is below ${SMALLEST_GAP}, and lost in rounding`,
  );
}
