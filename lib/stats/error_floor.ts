// A state too rare for a run to see still shifts a mean, by about one sample's worth. What such a
// state differs by is the grain, and it sets a floor under the error.

/** Such a state has βE about 10 above the rest, unless flips cost far less. */
export function energyGrain(beta: number, largestFlip: number): number {
  return Math.min(10 / beta, 2 * largestFlip);
}

/** It differs in a handful of spins. */
export function spinGrain(size: number): number {
  return size && Math.min(1, 16 / size);
}

export function overlapGrain(meanSquare: number, size: number): number {
  return Math.min(Math.abs(meanSquare), spinGrain(size));
}

/** Whether a mean square of m is that of a few flips in all the samples, and so no use as a divisor. */
export function isTooRare(
  meanSquare: number,
  { size, samples }: { size: number; samples: number },
): boolean {
  return size > 0 && meanSquare * samples < 10 * (2 / size) ** 2;
}
