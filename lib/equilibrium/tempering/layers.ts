// The layers of a lattice, over which a scan sums the structure factor |Σ σ exp(2πi x / L)|² / N².
// It is averaged over the longest axes, which have the smallest wave vector.
import { lengthOf, stridesOf } from "../../models/geometry.ts";
import { correlatedQuantityOf } from "../observables.ts";
import type { ReplicaSetup } from "./replicas.ts";

export interface Layers {
  /** Whether σ is the product of the two copies' spins. Otherwise the copies are averaged. */
  isOfOverlap: boolean;
  /** Both are 0 where there is no correlation length. */
  axes: number;
  layersPerAxis: number;
  /** The cosine and the sine of the wave, at each layer of an axis. */
  phases: Float64Array;
  /**
   * Group g has the `sites` from `start[g]` up to `start[g + 1]`. Group 0 is all sites, and the
   * layers follow, axis by axis.
   */
  start: Int32Array;
  sites: Int32Array;
}

export function layersOf({ size, lattice }: ReplicaSetup): Layers {
  const quantity = correlatedQuantityOf(lattice), length = quantity ? lengthOf(lattice!) : 0;
  const strides = quantity
    ? stridesOf(lattice!).filter((_, axis) => lattice!.lengths[axis] === length)
    : [];
  const sites = new Int32Array(size * (1 + strides.length)), perLayer = size / length;
  for (let site = 0; site < size; site++) sites[site] = site;
  strides.forEach((stride, axis) => {
    for (let site = 0; site < size; site++) {
      const layer = Math.floor(site / stride) % length;
      const placeInLayer = site % stride + stride * Math.floor(site / stride / length);
      sites[(1 + axis) * size + layer * perLayer + placeInLayer] = site;
    }
  });
  const start = new Int32Array(2 + strides.length * length).map((_, g) =>
    g < 2 ? g * size : size + (g - 1) * perLayer
  );
  const phases = new Float64Array(2 * length).map((_, k) =>
    (k % 2 === 0 ? Math.cos : Math.sin)(2 * Math.PI * (k >> 1) / length)
  );
  const isOfOverlap = quantity === "q";
  return { isOfOverlap, axes: strides.length, layersPerAxis: length, phases, start, sites };
}

/**
 * The structure factor of one state, or of the product of two. `countDown` counts the spins that
 * are −1 in a group. A layer's sum is a constant less twice that count, and the constant cancels.
 */
export function structureFactorOf(
  { axes, layersPerAxis, phases, start }: Layers,
  countDown: (group: number) => number,
): number {
  let power = 0;
  for (let axis = 0; axis < axes; axis++) {
    let real = 0, imaginary = 0;
    for (let layer = 0; layer < layersPerAxis; layer++) {
      const down = countDown(1 + axis * layersPerAxis + layer);
      real += phases[2 * layer] * down;
      imaginary += phases[2 * layer + 1] * down;
    }
    power += (2 / start[1]) ** 2 / axes * (real * real + imaginary * imaginary);
  }
  return power;
}
