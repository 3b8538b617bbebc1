// The generator of lattices, and the check that terms are those of one. Their unit cells are in
// geometry.ts.
import { InputError, option } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { stream } from "../base/random.ts";
import { DISORDER_RULES, type DisorderOptions, drawWeight, isRandom } from "./couplings.ts";
import {
  BOUNDARIES,
  cellOf,
  dimensionOf,
  eachBond,
  GEOMETRIES,
  type Geometry,
  type LatticeShape,
  siteCountOf,
} from "./geometry.ts";
import { MAX_SPINS } from "./model.ts";
import { type Polynomial, TermModel } from "./polynomial.ts";
import { requireTermCount, type Terms, TermsBuilder } from "./terms.ts";

/** Options of {@linkcode lattice}. */
export interface LatticeOptions extends DisorderOptions {
  /** The cells along every axis, or along each one. */
  length: number | readonly number[];
  /** Needed only for a cubic lattice with one `length` for all axes. */
  dimension?: number;
  /** Default `"cubic"`. The others have two axes, and 1, 2 and 3 sites in a rhombic cell. */
  geometry?: Geometry;
  /** Default `"periodic"`. */
  boundary?: LatticeShape["boundary"];
  /** H. The energy gains −Σ hᵢ σᵢ, where hᵢ is H plus a Gaussian of deviation `randomField`. */
  field?: number;
  randomField?: number;
}

const ACTION = "build a lattice";
const isLength = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 2;
const RULES = {
  length: is.rule<number | number[]>(
    "a whole number of at least 2, or one for each axis",
    (value) =>
      Array.isArray(value) ? value.length > 0 && [...value].every(isLength) : isLength(value),
  ),
  dimension: is.optional(is.integer(1)),
  geometry: is.optional(is.oneOf(GEOMETRIES), "cubic"),
  boundary: is.optional(is.oneOf(BOUNDARIES), "periodic"),
  field: is.optional(is.finite, 0),
  randomField: is.optional(is.nonNegative, 0),
  ...DISORDER_RULES,
};

function refuse(cause: string): never {
  throw new InputError(`Cannot ${ACTION} as ${cause}`);
}

/** The length of each axis. The geometry, `length` and `dimension` may each say how many. */
function lengthsOf(
  { geometry, length, dimension }: Pick<LatticeOptions, "length" | "dimension"> & {
    geometry: Geometry;
  },
): number[] {
  const listed = typeof length === "number" ? undefined : length.length;
  const axes = dimensionOf(geometry) ?? listed ?? dimension;
  if (axes === undefined) {
    refuse(`a cubic one needs ${option("dimension")}, or a ${option("length")} for each axis`);
  }
  if ((listed ?? axes) !== axes) {
    refuse(`a ${geometry} one has ${axes} axes: ${option("length")} has ${listed}`);
  }
  if ((dimension ?? axes) !== axes) {
    const source = dimensionOf(geometry) ? `a ${geometry} one` : option("length");
    refuse(`${source} has ${axes} axes: ${option("dimension")} is ${dimension}`);
  }
  if (2 ** axes > MAX_SPINS) refuse(`it may have at most ${MAX_SPINS} sites: it has ${axes} axes`);
  return typeof length === "number" ? new Array(axes).fill(length) : [...length];
}

/** Checks the options of `lattice`, without building it. */
export function parseLattice(options: LatticeOptions): { shape: LatticeShape; seed: number } {
  const parsed = is.parseOptions(ACTION, options, RULES);
  const { geometry, boundary, couplings, field, randomField, seed } = parsed;
  const shape = { geometry, lengths: lengthsOf(parsed), boundary, couplings, field, randomField };
  const size = siteCountOf(shape), { sites, bonds } = cellOf(shape);
  const causes = parsed.dimension ? ["length", "dimension"] : ["length"];
  if (size > MAX_SPINS) {
    const remedy = `lower ${causes.map(option).join(" or ")}`;
    refuse(`it may have at most ${MAX_SPINS} sites: it has ${size}, so ${remedy}`);
  }
  requireTermCount(size / sites * bonds.length + (field || randomField ? size : 0), causes);
  return { shape, seed };
}

/**
 * What the random numbers depend on. It leaves out the boundary and the fields, so that a seed
 * gives the same couplings with any of them. A cube keeps the name that its seeds have always had.
 */
function streamName({ geometry, lengths, couplings }: LatticeShape, seed: number): object {
  const [length] = lengths;
  return geometry === "cubic" && lengths.every((other) => other === length)
    ? { length, dimension: lengths.length, couplings, seed }
    : { geometry, lengths, couplings, seed };
}

/**
 * Spins on a lattice, coupled to their nearest neighbours. By default it is the Edwards–Anderson
 * glass on a periodic cube. Where a periodic axis has length 2, two bonds may join the same two
 * sites, and then add.
 *
 * @example The square Ising ferromagnet, and a strip of the kagome antiferromagnet in a field
 * ```ts
 * import { lattice } from "@rrr/monte-carlo";
 *
 * const square = lattice({ length: 32, dimension: 2, couplings: "ferromagnetic" });
 * const strip = lattice({
 *   geometry: "kagome",
 *   length: [16, 4],
 *   boundary: "open",
 *   couplings: "antiferromagnetic",
 *   field: 0.5,
 * });
 * ```
 */
export function lattice(options: LatticeOptions): Polynomial {
  const { shape, seed } = parseLattice(options), { couplings, field, randomField } = shape;
  const size = siteCountOf(shape), { sites, bonds } = cellOf(shape), name = streamName(shape, seed);
  const builder = new TermsBuilder("spin", size / sites * bonds.length);
  const random = stream("lattice", name), isPeriodic = shape.boundary === "periodic";
  eachBond(shape, (site, neighbor, wraps) => {
    const weight = drawWeight(couplings, random);
    if (isPeriodic || !wraps) builder.add([site, neighbor], weight);
  });
  if (field || randomField) {
    const noise = stream("lattice fields", name);
    for (let site = 0; site < size; site++) {
      builder.add([site], -(field + randomField * noise.normal()));
    }
  }
  return new TermModel({ size, vartype: "spin", written: builder.finish(), lattice: shape });
}

/** Gives the function that tells whether a bond leads from one site to another. */
function bondsOf(shape: LatticeShape): (site: number, neighbor: number) => boolean {
  const { sites, bonds } = cellOf(shape), isOpen = shape.boundary === "open";
  // Where each bond of each cell ends, or −1 if the boundary cuts it.
  const ends = new Int32Array(siteCountOf(shape) / sites * bonds.length);
  let count = 0;
  eachBond(shape, (_, neighbor, wraps) => ends[count++] = isOpen && wraps ? -1 : neighbor);
  return (site, neighbor) => {
    const first = Math.floor(site / sites) * bonds.length;
    return bonds.some((bond, k) => bond[0] === site % sites && ends[first + k] === neighbor);
  };
}

/**
 * Why some terms are not those of a lattice, if they are not. Bonds may be missing and weights may
 * have any size, since that changes neither the distances nor the order parameter.
 */
export function whyNotOn(
  shape: LatticeShape,
  { start, sites, weights }: Terms,
): string | undefined {
  const { couplings, field, randomField } = shape, isBond = bondsOf(shape);
  const sign = isRandom(couplings) ? 0 : couplings === "ferromagnetic" ? -1 : 1;
  for (let term = 0; term < weights.length; term++) {
    const order = start[term + 1] - start[term], i = sites[start[term]], j = sites[start[term] + 1];
    if (order > 2) return `there is a term of ${order} spins`;
    if (order === 1 && !field && !randomField) return `site ${i} has a field`;
    if (order === 1) continue;
    if (!isBond(i, j) && !isBond(j, i)) return `sites ${i} and ${j} share no bond`;
    if (sign * weights[term] < 0) return `the bond of sites ${i} and ${j} is not ${couplings}`;
  }
}
