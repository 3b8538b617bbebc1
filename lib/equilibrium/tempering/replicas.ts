import type { Random } from "../../base/random.ts";
import type { Settings } from "../scan/settings.ts";

/** For {@linkcode Rungs.count}: the product of the two copies. */
export const BOTH = 2;

/**
 * Two copies of some instances, on every rung of a ladder. An instance on a rung is a slot, numbered
 * rung × `stride` + instance. The slots that are swept at once are a row.
 */
export interface Rungs {
  readonly stride: number;
  readonly slotsPerRow: number;
  /** Sets the first states. */
  start(random: Random): void;
  /** The states, as base64. Between rounds they are all that there is to keep. */
  save(): string;
  load(text: string): void;
  /** Begins a round's random numbers. */
  reseed(random: Random): void;
  /** Makes a round's sweeps. Returns each slot's energy without its offset: one copy's, then the other's. */
  sweep(row: number): Float64Array;
  /** For each slot, how many of a group's spins are −1. The array is reused. */
  count(row: number, copy: number, group: number): Int32Array;
  /** Swaps states with the next rung, for the instances that are marked 1. */
  exchange(rung: number, copy: number, marks: Int32Array): void;
}

/** Group g has the sites from `start[g]` to `start[g + 1]`. */
export interface Groups {
  start: Int32Array;
  sites: Int32Array;
}

/** Group 0 is all sites. On a lattice, the layers across each axis follow. */
export function groupsOf({ size, lattice }: Settings): Groups {
  const { length = 1, dimension = 0 } = lattice ?? {};
  const sites = new Int32Array(size * (1 + dimension)), perLayer = size / length;
  for (let site = 0; site < size; site++) sites[site] = site;
  for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= length) {
    for (let site = 0; site < size; site++) {
      const layer = Math.floor(site / stride) % length;
      const place = site % stride + stride * Math.floor(site / stride / length);
      sites[(1 + axis) * size + layer * perLayer + place] = site;
    }
  }
  const start = new Int32Array(2 + dimension * length).map((_, g) =>
    g && size + (g - 1) * perLayer
  );
  return { start, sites };
}

export function drawKey(random: Random, key: Uint32Array): Uint32Array {
  for (let word = 0; word < key.length; word++) key[word] = random.bits();
  return key;
}
