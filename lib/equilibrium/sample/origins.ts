// A chain sums each value less its first one, the origin, so that the squares keep their digits.
import { binMeans, type Binned } from "../../stats/binned.ts";
import { COLUMN, type Measurements } from "./measurements.ts";

/** Running sums of two chains in one state can differ by this share. */
const DRIFT = 1e-12;
/** A spread below this share of a value is only rounding in its last bits. */
const LAST_BITS = 4e-15;
/** A variance below this share of the mean square has too few digits left. */
const CANCELLED = 1e-11;

export function isRounding(meanSquare: number, value: number): boolean {
  return Math.sqrt(meanSquare) <= LAST_BITS * Math.abs(value);
}

function meanOf({ bins, count }: Binned, column: number): number {
  return bins.reduce((sum, bin) => sum + bin[column], 0) / count;
}

/** Each chain's origin, less the first chain's. The squares are in the column after `column`. */
export function shiftsOf(
  chains: Measurements[],
  { column, origin, offset = 0 }: {
    column: number;
    origin(chain: Measurements): number;
    offset?: number;
  },
): number[] {
  const first = origin(chains[0]), size = Math.abs(first - offset);
  // Chains that rest at one value can differ in its last digits. That is no spread.
  const atRest = chains.every(({ series }) => isRounding(meanOf(series, column + 1), size));
  return chains.map((chain) => origin(chain) - first)
    .map((shift) => atRest && Math.abs(shift) <= DRIFT * size ? 0 : shift);
}

/**
 * Before version 3 a checkpoint summed observables about 0. Where that has lost the variance, the
 * sums are moved to their mean, and the scatter of the bins stands in. That can only overstate τ.
 */
export function findOrigins(series: Binned): number[] {
  const { bins, count, width } = series, origins: number[] = [];
  for (let column = COLUMN.own; column < (bins[0]?.length ?? 0); column += 2) {
    const mean = meanOf(series, column), square = meanOf(series, column + 1);
    const isLost = square - mean ** 2 < CANCELLED * square;
    origins.push(isLost ? mean : 0);
    if (!isLost) continue;
    binMeans(series).forEach((row, bin) => {
      const samples = Math.min(width, count - bin * width), shifted = row[column] - mean;
      bins[bin][column] = samples * shifted;
      bins[bin][column + 1] = samples * shifted ** 2;
    });
  }
  return origins;
}
