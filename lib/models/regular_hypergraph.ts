import { InputError, option } from "../base/errors.ts";
import type { Random } from "../base/random.ts";
import { requireTermCount } from "./terms.ts";

interface Shape {
  size: number;
  /** The number of edges at each site. */
  degree: number;
  /** The number of sites in each edge. */
  order: number;
  random: Random;
}

/** A repair that is unfinished after this many swaps per edge is given up. */
const SWAPS_PER_EDGE = 2000;
/** So many comparisons of sites take about a minute. */
const MOST_COMPARISONS = 2 ** 34;

/**
 * The edges of a random regular hypergraph, as consecutive sorted groups of sites. Stubs are
 * matched at random (the configuration model), and then loops and repeated edges are repaired by
 * random swaps. Starting again instead would take time exponential in degree². The result is
 * uniform in the limit of large size.
 */
export function regularHypergraph(action: string, shape: Shape): Int32Array {
  const { size, degree, order, random } = shape;
  const values = `${option("size")} is ${size}, ${option("degree")} is ${degree}`;
  const product = `${option("size")} × ${option("degree")}`;
  if (size * degree % order !== 0) {
    const rule = order === 2 ? "even" : `a multiple of ${option("order")}, ${order}`;
    throw new InputError(`Cannot ${action} as ${product} must be ${rule}: ${values}`);
  }
  // The other sites of an edge can be chosen in C(size − 1, order − 1) ways.
  let possible = Number(order <= size);
  for (let k = 1; k < Math.min(order, size - order + 1); k++) possible = possible * (size - k) / k;
  if (degree > possible) {
    throw new InputError(
      `Cannot ${action} as ${option("degree")} can be at most ${possible}: ${values}`,
    );
  }
  requireTermCount(size * degree / order, ["size", "degree"]);
  const comparisons = size * degree * (order + degree);
  if (order > 2 && comparisons > MOST_COMPARISONS) {
    const work = `${product} × (${option("order")} + ${option("degree")})`;
    throw new InputError(`Cannot ${action} as ${work} must be at most 2^34: it is ${comparisons}`);
  }
  if (order === 2 && 2 * degree > size) {
    return complement(regularHypergraph(action, { ...shape, degree: size - 1 - degree }), size);
  }

  const stubs = new Int32Array(size * degree).map((_, stub) => stub % size);
  for (let last = stubs.length - 1; last > 0; last--) {
    const other = random.below(last + 1), site = stubs[other];
    stubs[other] = stubs[last];
    stubs[last] = site;
  }
  if (!repair(stubs, shape)) {
    throw new InputError(`Cannot ${action} as no instance this dense was found: ${values}`);
  }
  for (let from = 0; from < stubs.length; from += order) stubs.subarray(from, from + order).sort();
  return stubs;
}

/** Swaps stubs until no edge is a loop or a duplicate. Returns whether it succeeded. */
function repair(stubs: Int32Array, { size, degree, order, random }: Shape): boolean {
  // The places of each site's stubs, so that a duplicate edge is sought among only `degree` others.
  const places = new Int32Array(stubs.length);
  const filled = new Int32Array(size);
  stubs.forEach((site, place) => places[site * degree + filled[site]++] = place);
  const edgeAt = (place: number): number => place - place % order;
  const holds = (edge: number, site: number): number => {
    let times = 0;
    for (let k = edge; k < edge + order; k++) if (stubs[k] === site) times++;
    return times;
  };
  const isFaulty = (edge: number): boolean => {
    for (let k = edge; k < edge + order; k++) if (holds(edge, stubs[k]) > 1) return true;
    for (let entry = stubs[edge] * degree, end = entry + degree; entry < end; entry++) {
      const other = edgeAt(places[entry]);
      let same = other !== edge;
      for (let k = edge; same && k < edge + order; k++) same = holds(other, stubs[k]) > 0;
      if (same) return true;
    }
    return false;
  };
  const swap = (a: number, b: number): void => {
    const entryOfA = places.indexOf(a, stubs[a] * degree);
    places[places.indexOf(b, stubs[b] * degree)] = a;
    places[entryOfA] = b;
    [stubs[a], stubs[b]] = [stubs[b], stubs[a]];
  };

  let budget = SWAPS_PER_EDGE * Math.min(stubs.length, 1e4) + 20 * stubs.length;
  // A graph is always repaired in the end. A hypergraph may never be, and its swaps are slow.
  if (order > 2) budget = Math.min(budget, MOST_COMPARISONS / 4 / (order * (order + degree)));
  const suspects: number[] = [];
  for (let edge = 0; edge < stubs.length; edge += order) if (isFaulty(edge)) suspects.push(edge);
  while (suspects.length > 0 && budget-- > 0) {
    const edge = suspects.pop()!;
    if (!isFaulty(edge)) continue;
    const mine = edge + random.below(order);
    const theirs = random.below(stubs.length);
    swap(mine, theirs);
    // Now and then let the fault move on to the other edge, which gets out of dead ends.
    if (isFaulty(edgeAt(theirs))) {
      if (random.below(16) > 0) swap(mine, theirs);
      else suspects.push(edgeAt(theirs));
    }
    suspects.push(edge);
  }
  return suspects.length === 0;
}

/** The edges of the complementary graph. A dense graph is drawn as that of a sparse one. */
function complement(pairs: Int32Array, size: number): Int32Array {
  const absent = new Uint8Array(size * size);
  for (let k = 0; k < pairs.length; k += 2) absent[pairs[k] * size + pairs[k + 1]] = 1;
  const others = new Int32Array(size * (size - 1) - pairs.length);
  for (let i = 0, k = 0; i < size; i++) {
    for (let j = i + 1; j < size; j++) {
      if (absent[i * size + j]) continue;
      others[k++] = i;
      others[k++] = j;
    }
  }
  return others;
}
