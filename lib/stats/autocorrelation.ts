export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The unbiased variance. NaN for fewer than two values. */
export function variance(values: readonly number[]): number {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
}

/** Each chain cut in two, so that a drift shows as a difference between chains. */
export function halves(chains: readonly number[][]): number[][] {
  const length = Math.floor(Math.min(...chains.map((chain) => chain.length)) / 2);
  return chains.flatMap((chain) => [chain.slice(0, length), chain.slice(length, 2 * length)]);
}

/**
 * The standard error of the mean of correlated series. Autocorrelations are summed by Geyer's
 * initial monotone sequence, and disagreement between half chains counts as correlation at every
 * lag (Vehtari et al. 2021), so chains in different valleys give a large error.
 */
export function errorOfMean(chains: readonly number[][]): number {
  const parts = halves(chains), length = parts[0].length;
  if (length < 2) return NaN;
  const centres = parts.map(mean);
  const deviations = parts.map((part, index) => part.map((value) => value - centres[index]));
  const covariance = (lag: number): number =>
    mean(deviations.map((part) => {
      let sum = 0;
      for (let t = lag; t < length; t++) sum += part[t] * part[t - lag];
      return sum / length;
    }));
  const between = variance(centres);
  const atZero = covariance(0) + between;
  // Subtracting each half chain's own mean lowers its covariances by the variance of that mean.
  // Adding `between` corrects for it.
  let sum = -atZero;
  for (let lag = 0, previous = Infinity; lag + 1 < length; lag += 2) {
    const pair = Math.min(previous, covariance(lag) + covariance(lag + 1) + 2 * between);
    if (pair <= 0) break;
    sum += 2 * (previous = pair);
  }
  // Anticorrelation can reduce the error, but a sum near zero would be noise, so it has a limit.
  return Math.sqrt(Math.max(sum, atZero / 4) / (parts.length * length));
}
