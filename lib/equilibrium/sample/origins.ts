// A chain sums each value less its first one, the origin, so that the squares keep their digits.
import type { Binned } from "../../stats/binned.ts";
import type { Measurements } from "./measurements.ts";

/** Rounding can make the running energies of two chains in one state differ by this share. */
const DRIFT = 1e-12;
/** A spread below this share of a value is only rounding in its last bits. */
const LAST_BITS = 4e-15;

export function isRounding(meanSquare: number, value: number): boolean {
  return Math.sqrt(meanSquare) <= LAST_BITS * Math.abs(value);
}

export function meanOfColumn({ bins, count }: Binned, column: number): number {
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
  const atRest = chains.every(({ series }) => isRounding(meanOfColumn(series, column + 1), size));
  return chains.map((chain) => origin(chain) - first)
    .map((shift) => atRest && Math.abs(shift) <= DRIFT * size ? 0 : shift);
}
