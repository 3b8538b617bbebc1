// The geometry of a lattice: a unit cell with its bonds, repeated along each axis.
import { canonicalJson } from "../base/hash.ts";
import type { Couplings } from "./couplings.ts";

export interface UnitCell {
  readonly sites: number;
  /** Each bond joins a site of one cell to a site of the cell that lies at `offset` from it. */
  readonly bonds: readonly (readonly [from: number, to: number, offset: readonly number[]])[];
  /** The distance between neighbouring layers of cells, in units of a cell's edge. */
  readonly layerSpacing: number;
}

/** A lattice's unit cell. The cubic one exists in any dimension. */
export type Geometry = "cubic" | "triangular" | "honeycomb" | "kagome";

/** The two axes of a rhombic cell meet at 60°. */
const RHOMBUS = { layerSpacing: Math.sqrt(3) / 2 };

/** The cells that exist in only one dimension, which is the length of their offsets. */
const CELLS: Record<Exclude<Geometry, "cubic">, UnitCell> = {
  triangular: { ...RHOMBUS, sites: 1, bonds: [[0, 0, [1, 0]], [0, 0, [0, 1]], [0, 0, [1, -1]]] },
  honeycomb: { ...RHOMBUS, sites: 2, bonds: [[0, 1, [0, 0]], [1, 0, [1, 0]], [1, 0, [0, 1]]] },
  // Site 0 is at the cell's corner, and sites 1 and 2 lie half way along its two edges.
  kagome: {
    ...RHOMBUS,
    sites: 3,
    bonds: [
      [0, 1, [0, 0]],
      [0, 2, [0, 0]],
      [1, 2, [0, 0]],
      [1, 0, [1, 0]],
      [2, 0, [0, 1]],
      [1, 2, [1, -1]],
    ],
  },
};

export const GEOMETRIES = ["cubic", ...Object.keys(CELLS)] as readonly Geometry[];
export const BOUNDARIES = ["periodic", "open"] as const;

/**
 * What a model remembers of being a lattice. Sites are numbered cell by cell, and the cells along
 * the first axis first.
 */
export interface LatticeShape {
  readonly geometry: Geometry;
  /** The number of cells along each axis. */
  readonly lengths: readonly number[];
  readonly boundary: typeof BOUNDARIES[number];
  readonly couplings: Couplings;
  /** The mean of the fields, and their standard deviation. */
  readonly field: number;
  readonly randomField: number;
  /** Q, in the result of a scan of Potts variables. */
  readonly states?: number;
}

type Cells = Pick<LatticeShape, "geometry" | "lengths">;

/** Undefined for a geometry that exists in any dimension. */
export function dimensionOf(geometry: Geometry): number | undefined {
  return geometry === "cubic" ? undefined : CELLS[geometry].bonds[0][2].length;
}

export function cellOf({ geometry, lengths }: Cells): UnitCell {
  if (geometry !== "cubic") return CELLS[geometry];
  const step = (axis: number): number[] => lengths.map((_, other) => Number(other === axis));
  return { sites: 1, bonds: lengths.map((_, axis) => [0, 0, step(axis)]), layerSpacing: 1 };
}

export function siteCountOf(lattice: Cells): number {
  return lattice.lengths.reduce((count, length) => count * length, cellOf(lattice).sites);
}

/** The size L of finite-size scaling: the number of cells along the longest axis. */
export function lengthOf({ lengths }: Pick<LatticeShape, "lengths">): number {
  return Math.max(...lengths);
}

/** Whether lattices are the same but for a factor in all their lengths. */
export function differOnlyInSize(lattices: readonly Pick<LatticeShape, "lengths">[]): boolean {
  const scaled = lattices.map((lattice) => (
    { ...lattice, lengths: lattice.lengths.map((length) => length / lengthOf(lattice)) }
  ));
  return new Set(scaled.map(canonicalJson)).size <= 1;
}

/** For each axis, the difference between the numbers of two sites that are one cell apart. */
export function stridesOf(lattice: Cells): number[] {
  const strides = [cellOf(lattice).sites];
  for (const length of lattice.lengths.slice(0, -1)) strides.push(strides.at(-1)! * length);
  return strides;
}

/** Visits each bond of the periodic lattice, and says whether it wraps around a boundary. */
export function eachBond(
  lattice: Cells,
  visit: (site: number, neighbor: number, wraps: boolean) => void,
): void {
  const { lengths } = lattice, { sites, bonds } = cellOf(lattice), strides = stridesOf(lattice);
  const place = lengths.map(() => 0);
  for (let corner = 0, size = siteCountOf(lattice); corner < size; corner += sites) {
    for (const { 0: from, 1: to, 2: offset } of bonds) {
      let neighbor = to, wraps = false;
      for (let axis = 0; axis < lengths.length; axis++) {
        const x = place[axis] + offset[axis], length = lengths[axis];
        const isInside = x >= 0 && x < length;
        neighbor += strides[axis] * (isInside ? x : (x % length + length) % length);
        wraps ||= !isInside;
      }
      visit(corner + from, neighbor, wraps);
    }
    // The coordinates count up like the digits of a number.
    for (let axis = 0; axis < lengths.length && ++place[axis] === lengths[axis]; axis++) {
      place[axis] = 0;
    }
  }
}

/**
 * The order parameters that vanish in the hot phase and not in the cold one, the better one first.
 * The magnetization m orders only in a ferromagnet. Any field gives the overlap q a mean at every
 * temperature, and a uniform field gives m one too.
 */
export function orderParametersOf(
  { couplings, field, randomField }: Partial<LatticeShape>,
): ("m" | "q")[] {
  if (field) return [];
  const ofMagnet = couplings === "ferromagnetic" ? ["m" as const] : [];
  return randomField ? ofMagnet : [...ofMagnet, "q"];
}
