// The error floor. A state that is too rare to appear in a run still shifts the true mean, by up to
// about as much as one sample of it would. So no error bar may be less than a floor divided by the
// number of samples, where the floor is by how much such a state differs from the usual ones.

/**
 * The floor of the energy. A rare state has βE about 10 above the usual ones, unless even the
 * costliest flips cost far less than that.
 */
export function energyFloor(beta: number, largestFlip: number): number {
  return Math.min(10 / beta, 2 * largestFlip);
}

/** The floor of a quantity per spin. A rare state differs from the usual ones in a few spins. */
export function spinFloor(size: number): number {
  return size && Math.min(1, 16 / size);
}

/** The floor of ⟨q²⟩, which is never more than the value itself. */
export function overlapFloor(meanSquare: number, size: number): number {
  return Math.min(Math.abs(meanSquare), spinFloor(size));
}

/** Whether ⟨m²⟩ comes from only a few flips in all the samples, and is too noisy to divide by. */
export function isTooRare(
  meanSquare: number,
  { size, samples }: { size: number; samples: number },
): boolean {
  return size > 0 && meanSquare * samples < 10 * (2 / size) ** 2;
}
