// A state that is too rare for a run to see still shifts a mean, by about as much as one sample of it
// would. So no error may be less than a floor, divided by the number of samples. The floor is how much
// such a state differs from the usual ones.

/** Such a state has βE about 10 above the rest, unless flips cost far less than that. */
export function energyFloor(beta: number, largestFlip: number): number {
  return Math.min(10 / beta, 2 * largestFlip);
}

/** For a value per spin. Such a state differs in a handful of spins. */
export function spinFloor(size: number): number {
  return size && Math.min(1, 16 / size);
}

export function overlapFloor(meanSquare: number, size: number): number {
  return Math.min(Math.abs(meanSquare), spinFloor(size));
}

/** Whether a mean square of m comes from only a few flips in all the samples, and so is no use as a divisor. */
export function isTooRare(
  meanSquare: number,
  { size, samples }: { size: number; samples: number },
): boolean {
  return size > 0 && meanSquare * samples < 10 * (2 / size) ** 2;
}
