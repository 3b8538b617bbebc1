// The swap rule of parallel tempering, and the count of how states travel along the ladder.

/** A ladder of inverse temperatures. A temperature is known by its index in it. */
export interface Ladder {
  /** β, from hot to cold. */
  ladder: readonly number[];
  /**
   * The coldest temperature at which a chain forgets its state by itself. Colder ones rely on
   * swaps.
   */
  mixesUpTo: number;
}

/**
 * Each temperature holds so many instances, each in so many copies. In an array over all states,
 * the index is (t × instances + instance) × copies + copy.
 */
export interface Population {
  instances: number;
  copies: number;
}

/** How the states have travelled. A state is fresh once it has been at `mixesUpTo` or hotter. */
export interface Traffic {
  /**
   * For each state: the coldest temperature that it has seen since it was last at `mixesUpTo` or
   * hotter. The ladder's length if it was never there.
   */
  coldestReached: number[];
  /** By temperature and instance: the fresh states that have come down to it for the first time. */
  arrivals: number[];
  /** By temperature: the swaps with the next that were tried, and that were accepted. */
  tries: number[];
  swaps: number[];
  /** How often a fresh state went to the coldest temperature and back. */
  roundTrips: number;
}

export function noTraffic(
  { ladder, mixesUpTo }: Ladder,
  { instances, copies }: Population,
): Traffic {
  return {
    coldestReached: ladder.flatMap((_, t) =>
      new Array(instances * copies).fill(t <= mixesUpTo ? mixesUpTo : ladder.length)
    ),
    arrivals: new Array(ladder.length * instances).fill(0),
    tries: ladder.slice(1).map(() => 0),
    swaps: ladder.slice(1).map(() => 0),
    roundTrips: 0,
  };
}

/** Whatever holds the states. */
export interface Exchangeable {
  /**
   * Swaps one copy's states between temperatures t and t + 1, in the instances where `accepted` is
   * 1.
   */
  exchange(t: number, copy: number, accepted: Int32Array): void;
}

export interface SwapPass extends Ladder, Population {
  /** For each state. They are swapped with the states. */
  energies: Float64Array;
  traffic: Traffic;
  /** A random number for a swap between temperatures t and t + 1. */
  uniform(t: number): number;
}

/** Scratch arrays, by the number of instances. Allocating one each time would slow a tiny model. */
const acceptedFlags: Int32Array[] = [], instanceLists: Int32Array[] = [];

/**
 * Whether u < exp(−x), for x > 0. Cubic bounds on either side nearly always spare the exponential.
 */
function isBelowExpMinus(u: number, x: number): number {
  const even = 1 + x * x / 2, odd = x + x * x * x / 6;
  const surely = Number(u < even - odd), possibly = Number(u * (even + odd) < 1);
  return surely === possibly ? surely : Number(u < Math.exp(-x));
}

/**
 * Tries to swap one copy's states between temperatures t and t + 1, for every even t or every odd
 * one. Callers alternate the two, so that a state which starts to travel keeps its direction. A
 * swap is accepted with probability min(1, exp(−Δβ ΔE)).
 */
export function swapNeighbors(
  states: Exchangeable,
  pass: SwapPass,
  { parity, copy }: { parity: number; copy: number },
): void {
  const { ladder, mixesUpTo, instances, copies, energies, traffic, uniform } = pass;
  const { coldestReached, arrivals, tries, swaps } = traffic;
  const accepted = acceptedFlags[instances] ??= new Int32Array(instances);
  // Listing the instances for each step spares it a branch that the processor cannot predict.
  const listed = instanceLists[instances] ??= new Int32Array(instances);
  const toColder = copies * instances;
  for (let t = parity; t + 1 < ladder.length; t += 2) {
    const betaStep = ladder[t + 1] - ladder[t], from = t * toColder + copy;
    let uphill = 0, count = 0;
    for (let instance = 0, hot = from; instance < instances; instance++, hot += copies) {
      accepted[instance] = 1;
      listed[uphill] = instance;
      uphill += Number(!(betaStep * (energies[hot] - energies[hot + toColder]) <= 0));
    }
    for (let k = 0; k < uphill; k++) {
      const hot = from + copies * listed[k];
      const action = betaStep * (energies[hot] - energies[hot + toColder]);
      accepted[listed[k]] = isBelowExpMinus(uniform(t), action);
    }
    for (let instance = 0; instance < instances; instance++) {
      listed[count] = instance;
      count += accepted[instance];
    }
    for (let k = 0; k < count; k++) {
      const instance = listed[k], hot = from + copies * instance, cold = hot + toColder;
      const hotEnergy = energies[hot];
      energies[hot] = energies[cold];
      energies[cold] = hotEnergy;
      // The `coldestReached` of the state that moves to the colder temperature, and of the other.
      const cooling = coldestReached[hot], warming = coldestReached[cold];
      const isArrival = Number(cooling <= t);
      coldestReached[hot] = t <= mixesUpTo ? mixesUpTo : warming;
      coldestReached[cold] = cooling + isArrival * (t + 1 - cooling);
      arrivals[(t + 1) * instances + instance] += isArrival;
      if (t === mixesUpTo && warming === ladder.length - 1) traffic.roundTrips++;
    }
    tries[t] += instances;
    swaps[t] += count;
    if (count > 0) states.exchange(t, copy, accepted);
  }
}
