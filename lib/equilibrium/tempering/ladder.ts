// Pilot runs on the first instance choose the moves, and the rungs to add to those asked for.
import { type Random, stream } from "../../base/random.ts";
import { MarkovChain } from "../../chains/markov_chain.ts";
import type { Model } from "../../models/model.ts";
import { isPairwise, isUnfrustrated } from "../../models/pair_lists.ts";
import { mean, variance } from "../../stats/autocorrelation.ts";
import { overlap } from "../../stats/overlap.ts";
import { kindOf } from "../../systems/system.ts";
import type { Ladder } from "../scan/settings.ts";

/** Added rungs lie this many standard deviations of βE apart, so that a third of the swaps pass. */
const GAP = 1.4;
/** Temperatures that were asked for may lie this many gaps apart: one swap in seven passes. */
const WIDEST = 1.5;
const MOST_ADDED_RUNGS = 256;
const LOOKS = 48;
/** A rung forgets if states this many looks apart, of 4 sweeps each, overlap by less than so much. */
const MEMORY = { lag: 8, overlap: 0.2 };
const MOST_STUCK = 0.01;
/** One ±1 ring in two is unfrustrated, so a few instances must agree. */
const WITNESSES = 16;

/** It yields now and then, so that it can be stopped. */
type Search<T> = Generator<undefined, T>;

class Pilot {
  readonly #chain: MarkovChain;
  readonly #random: Random;

  constructor(model: Model, { sampler, seed }: { sampler: Ladder["sampler"]; seed: number }) {
    this.#chain = new MarkovChain(model, { sampler, beta: 0, name: [seed, "scan pilot"] });
    this.#random = stream(seed, "scan pilot");
  }

  /** Settles at `beta`, and then takes a look every few sweeps. */
  *#looks<T>(beta: number, sweeps: number, look: (chain: MarkovChain) => T): Search<T[]> {
    const chain = this.#chain, size = chain.spins.length, seen: T[] = [];
    chain.tune({ beta });
    for (let turn = -LOOKS / 3; turn < LOOKS; turn++) {
      // A hot chain accepts every flip, and would keep its parity.
      chain.advance(sweeps * size + this.#random.below(2 + size));
      if (turn >= 0) seen.push(look(chain));
      yield;
    }
    return seen;
  }

  *energySpread(beta: number): Search<number> {
    return Math.sqrt(variance(yield* this.#looks(beta, 1, ({ energy }) => energy)));
  }

  /** Whether nearly every spin turns, and the state as a whole is soon unlike itself. */
  *forgets(beta: number): Search<boolean> {
    const states = yield* this.#looks(beta, 4, ({ spins }) => spins.slice());
    const memory = mean(states.slice(MEMORY.lag).map((state, k) => overlap(state, states[k])));
    const stuck = states[0].filter((spin, site) => states.every((state) => state[site] === spin));
    return memory < MEMORY.overlap && stuck.length <= MOST_STUCK * states[0].length;
  }
}

/** The coldest β up to which chains need no swaps: one of `betas`, or else a hotter one. */
function* findSource(pilot: Pilot, betas: number[]): Search<number> {
  let mixing = -1;
  for (let failing = betas.length; failing - mixing > 1;) {
    // The hottest is tried first, since a glass ends the search there.
    const middle = mixing < 0 ? 0 : mixing + failing >> 1;
    if (betas[middle] === 0 || (yield* pilot.forgets(betas[middle]))) mixing = middle;
    else failing = middle;
  }
  if (mixing >= 0) return betas[mixing];
  let beta = betas[0];
  for (let step = 0; step < 64; step++) {
    if (yield* pilot.forgets(beta *= step < 8 ? 0.8 : 0.25)) return beta;
  }
  return 0;
}

/** Some β from `hot` to `cold`, each with its distance from `hot`, in gaps. */
function* survey(pilot: Pilot, hot: number, cold: number): Search<[number, number][]> {
  const marks: [number, number][] = [[hot, 0]];
  for (let beta = hot, distance = 0; beta < cold; marks.push([beta, distance])) {
    const spread = yield* pilot.energySpread(beta);
    // The spread is smooth, so a large model is not visited at every rung.
    const step = Math.min(Math.max(GAP / spread, beta / 8), beta || Infinity);
    const next = Math.min(cold, beta + step);
    // A frozen pilot shows no spread, but other valleys may still matter: at most double β.
    distance += Math.max((next - beta) * spread / GAP, beta && Math.log2(next / beta));
    beta = next;
  }
  return marks;
}

/** Reads one column of the marks at a value of the other. */
function interpolate(marks: [number, number][], from: 0 | 1, value: number): number {
  const above = marks.findIndex((mark, k) => k > 0 && mark[from] >= value);
  const [low, high] = [marks[above - 1], marks[above]], to = 1 - from;
  return low[to] + (high[to] - low[to]) * (value - low[from]) / (high[from] - low[from]);
}

/** `betas`, with rungs between those that lie too far apart. */
function* filled(pilot: Pilot, betas: number[]): Search<number[]> {
  if (betas.length < 2) return betas;
  const marks = yield* survey(pilot, betas[0], betas.at(-1)!);
  const gap = Math.max(1, marks.at(-1)![1] / MOST_ADDED_RUNGS);
  const places = betas.map((beta) => interpolate(marks, 0, beta));
  return betas.flatMap((beta, k) => {
    const span = k > 0 ? places[k] - places[k - 1] : 0;
    const steps = span > WIDEST * gap ? Math.ceil(span / gap) : 1;
    const added = Array.from(
      { length: steps - 1 },
      (_, step) => interpolate(marks, 1, places[k - 1] + span * (step + 1) / steps),
    );
    return [...added, beta];
  });
}

export function* chooseLadder(
  modelOf: (instance: number) => Model,
  given: { betas: number[]; instances: number; freeEnergy: boolean; seed: number },
): Search<Ladder> {
  const { instances, freeEnergy, seed } = given, betas = given.betas.toSorted((a, b) => a - b);
  const model = modelOf(0);
  let isMagnet = true, clustersPay = true;
  for (let k = 0; clustersPay && k < Math.min(instances, WITNESSES); k++, yield) {
    const witness = modelOf(k);
    if (isPairwise(witness) && isUnfrustrated(witness)) continue;
    isMagnet = false;
    clustersPay = isPairwise(witness) && kindOf(witness).isMagnet &&
      kindOf(witness).chooseSampler(betas.at(-1)!) === "cluster";
  }
  const sampler = clustersPay ? "cluster" : "metropolis";
  const pilot = new Pilot(model, { sampler, seed });
  const source = isMagnet ? betas.at(-1)! : yield* findSource(pilot, betas);
  // Rungs must overlap where states have to travel, and for the free energy all the way from β = 0.
  const hot = freeEnergy ? 0 : source;
  const needed = [...new Set([hot, source, ...betas])].sort((a, b) => a - b);
  const ladder = [
    ...needed.filter((beta) => beta < hot),
    ...yield* filled(pilot, needed.filter((beta) => beta >= hot)),
  ];
  return { sampler, ladder, source: ladder.indexOf(source) };
}
