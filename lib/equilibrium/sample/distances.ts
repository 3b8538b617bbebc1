// The correlation ⟨σ(x)σ(x + r)⟩ against the distance r along a periodic lattice's first axis.
import { bitCount } from "../../base/bytes.ts";
import { cellOf, type LatticeShape } from "../../models/geometry.ts";
import { latticeOf } from "../../models/polynomial.ts";
import { addSample, type Binned } from "../../stats/binned.ts";
import { Pooled } from "../../stats/estimate.ts";
import { spinFloor } from "../../stats/error_floor.ts";
import type { Kind } from "../../systems/kind.ts";
import type { SampleResult } from "./types.ts";

/** Each distance costs a pass over the spins, which on a long chain would outweigh all else. */
const LARGEST_DISTANCE = 1024;
const MOST_BINS = 256;

/** The lattice on which a system has `distances`, if there is one. */
export function periodicLatticeOf({ model }: Kind): LatticeShape | undefined {
  const lattice = latticeOf(model);
  return lattice?.boundary === "periodic" ? lattice : undefined;
}

/**
 * The mean of σ(x)σ(x + r) over all sites and replicas, for r from 0 to half the length. Each line
 * of sites along the first axis is packed into bits, so that XOR compares 32 pairs at once.
 */
export function productsByDistance(lattice: LatticeShape, spins: Int8Array): number[] {
  const [length] = lattice.lengths, { sites } = cellOf(lattice);
  const largest = Math.min(length >> 1, LARGEST_DISTANCE), words = Math.ceil(length / 32);
  const differing = new Array<number>(largest + 1).fill(0);
  const line = new Int32Array(words + (largest >> 5) + 1), lastMask = -1 >>> 32 * words - length;
  for (let corner = 0; corner < spins.length; corner += sites * length) {
    for (let first = corner; first < corner + sites; first++) {
      // The line goes on past its end with its own beginning, since it is periodic.
      line.fill(0);
      for (let x = 0; x < length + largest; x++) {
        line[x >> 5] |= spins[first + sites * (x < length ? x : x - length)] >>> 31 << x;
      }
      for (let r = 1; r <= largest; r++) {
        for (let word = 0, at = r >> 5; word < words; word++, at++) {
          // Shifts count modulo 32. The upper word may have to move by 32, so it takes two steps.
          const shifted = line[at] >>> r | line[at + 1] << 1 << ~r;
          differing[r] += bitCount((line[word] ^ shifted) & (word + 1 < words ? -1 : lastMask));
        }
      }
    }
  }
  return differing.map((count) => 1 - 2 * count / spins.length);
}

export function addDistances(
  series: Binned,
  { lattice, spins }: { lattice: LatticeShape; spins: Int8Array },
): void {
  addSample(series, productsByDistance(lattice, spins), MOST_BINS);
}

/** The `distances` of a result, if any chain has measured them. */
export function distancesOf(
  kind: Kind,
  chains: { distances?: Binned }[],
): Pick<SampleResult, "distances"> {
  const series = chains.flatMap(({ distances }) => distances ?? []);
  if (series.length === 0) return {};
  const pooled = new Pooled(series, (row) => row), floor = spinFloor(kind.base.size);
  const distances = pooled.means.map((_, distance) => ({
    distance,
    ...distance === 0 ? { mean: 1, error: 0 } : pooled.columnMean(distance, floor),
  }));
  return { distances };
}

/** Says why a lattice has no `distances`. */
export function distanceWarnings({ model }: Kind): string[] {
  if (latticeOf(model)?.boundary !== "open") return [];
  return [
    "The correlation against distance is left out, since with open boundaries it also depends " +
    "on where the two sites are.",
  ];
}
