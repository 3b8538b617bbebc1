// Chooses the temperatures of parallel tempering, so that swaps between neighbours are accepted.
// Distances along the ladder are thermodynamic lengths: ∫ σ(E) dβ, in units of SPACING.
import type { Pilot, Stoppable } from "./pilot.ts";

/**
 * Added temperatures lie so far apart that Δβ × σ(E) has this value. About a third of the swaps
 * then pass.
 */
const SPACING = 1.4;
/** A gap is left unfilled up to this many times SPACING, where one swap in seven passes. */
const WIDEST = 1.5;

/**
 * The coldest β up to which a chain mixes without swaps: one of the rising `betas`, or else a
 * hotter one.
 */
export function* coldestMixing(pilot: Pilot, betas: number[]): Stoppable<number> {
  // `mixing` is the last index that is known to mix, and `failing` the first that is known not to.
  let mixing = -1;
  for (let failing = betas.length; failing - mixing > 1;) {
    // This is a bisection. The hottest is tried first, since a glass ends the search there.
    const middle = mixing < 0 ? 0 : (mixing + failing) >> 1;
    if (betas[middle] === 0 || (yield* pilot.mixes(betas[middle]))) mixing = middle;
    else failing = middle;
  }
  if (mixing >= 0) return betas[mixing];
  // Not even the hottest mixes, so β is lowered: gently at first, and then fast.
  let beta = betas[0];
  for (let step = 0; step < 64; step++) {
    if (yield* pilot.mixes(beta *= step < 8 ? 0.8 : 0.25)) return beta;
  }
  return 0;
}

interface Place {
  beta: number;
  /** From the hot end. */
  distance: number;
}

/** Cools the pilot from `hot` to `cold`, and returns the places that it visited. */
function* measureDistances(pilot: Pilot, hot: number, cold: number): Stoppable<Place[]> {
  const places = [{ beta: hot, distance: 0 }];
  for (let beta = hot, distance = 0; beta < cold; places.push({ beta, distance })) {
    const spread = yield* pilot.energySpread(beta);
    // β grows by an eighth at least: the spread is smooth in β, so a large model need not be
    // visited at every temperature. It doubles at most, since the spread may be 0.
    const step = Math.min(Math.max(SPACING / spread, beta / 8), beta || Infinity);
    const next = Math.min(cold, beta + step);
    // A frozen pilot shows no spread, but other valleys may still matter. So a doubling of β counts
    // as 1 at least.
    distance += Math.max((next - beta) * spread / SPACING, beta && Math.log2(next / beta));
    beta = next;
  }
  return places;
}

/** The place at which β, or the distance, has a given value. */
function interpolate(places: Place[], key: keyof Place, value: number): Place {
  const above = places.findIndex((place, k) => k > 0 && place[key] >= value);
  const low = places[above - 1], high = places[above];
  const between = (name: keyof Place): number =>
    low[name] + (high[name] - low[name]) * (value - low[key]) / (high[key] - low[key]);
  return { beta: between("beta"), distance: between("distance") };
}

/**
 * The rising `betas`, with temperatures added between those that lie too far apart. If that would
 * take more than `mostAdded`, they are spaced more widely.
 */
export function* fillLadder(pilot: Pilot, betas: number[], mostAdded: number): Stoppable<number[]> {
  if (betas.length < 2) return betas;
  const places = yield* measureDistances(pilot, betas[0], betas.at(-1)!);
  const gap = Math.max(1, places.at(-1)!.distance / mostAdded);
  const distances = betas.map((beta) => interpolate(places, "beta", beta).distance);
  return betas.flatMap((beta, k) => {
    const span = k > 0 ? distances[k] - distances[k - 1] : 0;
    const steps = span > WIDEST * gap ? Math.ceil(span / gap) : 1;
    const added = Array.from(
      { length: steps - 1 },
      (_, step) =>
        interpolate(places, "distance", distances[k - 1] + span * (step + 1) / steps).beta,
    );
    return [...added, beta];
  });
}
