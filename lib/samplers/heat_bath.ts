// On a polynomial, the kernel in kernels/assembly/samplers/heat_bath.ts runs in its place.
import type { Random } from "../base/random.ts";
import { type Ensemble, logTwoCosh } from "../models/ensembles.ts";
import type { Tuning } from "./engine.ts";
import { type Landscape, wholeOf } from "./landscape.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/** Draws all replicas of a site. `gains[k]` is log(weight up / weight down) under the base model. */
type Bath = (gains: number[], strength: number, random: Random) => number[];

export function drawSign(logOddsUp: number, random: Random): number {
  return random.uniform() * (1 + Math.exp(-logOddsUp)) < 1 ? 1 : -1;
}

/** Sums out the Trotter ring slice by slice, as a product of 2×2 transfer matrices would. */
const ring: Bath = (gains, kinkWeight, random) => {
  const bond = -Math.log(kinkWeight) / 2;
  const last = gains.length - 1;
  /** Fixes slice 0. `pulls[k]` is then the field on slice k from itself and all later slices. */
  const sumOut = (first: number): { pulls: number[]; logWeight: number } => {
    const pulls = new Array<number>(gains.length);
    let passed = bond * first, logWeight = gains[0] / 2 * first;
    for (let slice = last; slice > 0; slice--) {
      pulls[slice] = gains[slice] / 2 + passed;
      const ifUp = logTwoCosh(pulls[slice] + bond);
      const ifDown = logTwoCosh(pulls[slice] - bond);
      passed = (ifUp - ifDown) / 2;
      logWeight += (ifUp + ifDown) / 2;
    }
    return { pulls, logWeight: logWeight + passed * first };
  };
  const up = sumOut(1), down = sumOut(-1);
  const line = [drawSign(up.logWeight - down.logWeight, random)];
  const { pulls } = line[0] > 0 ? up : down;
  for (let slice = 1; slice <= last; slice++) {
    line.push(drawSign(2 * (pulls[slice] + bond * line[slice - 1]), random));
  }
  return line;
};

/** 2cosh((γ/2) Σσ) is a sum over a hidden spin τ; given τ, the replicas are independent. */
const star: Bath = (gains, gamma, random) => {
  let logOdds = 0;
  for (const gain of gains) {
    logOdds += logTwoCosh((gain + gamma) / 2) - logTwoCosh((gain - gamma) / 2);
  }
  const hidden = drawSign(logOdds, random);
  return gains.map((gain) => drawSign(gain + gamma * hidden, random));
};

/**
 * The site heat-bath: visit the sites in turn, and redraw all M replicas of each from their exact
 * conditional distribution. That counts as M attempts. Without replicas it is the Gibbs sampler.
 * It is not in the paper.
 */
export function heatBath(
  landscape: Landscape,
  context: Context & {
    spins: Int8Array;
    size: number;
    tuning: Tuning;
    coupling?: Ensemble["kind"];
  },
): Advance {
  const { random, counters, spins, size, tuning, coupling } = context;
  const energy = wholeOf(landscape);
  const base = coupling ? landscape.dense! : energy;
  const bath = coupling === "quantum" ? ring : star, replicas = spins.length / size;
  const origins = Array.from({ length: replicas }, (_, replica) => replica * size);
  let site = random.below(size), credit = 0;
  return everyAttempt(counters, () => {
    if (++credit < replicas) return 0;
    const line = origins.map((origin) => origin + site);
    const drawn = bath(
      line.map((spin) => spins[spin] * base.action(spin)),
      tuning.strength,
      random,
    );
    const changed = line.filter((spin, replica) => spins[spin] !== drawn[replica]);
    for (const spin of changed) energy.moved(landscape.apply(spin));
    site = (site + 1) % size;
    credit = 0;
    return changed.length;
  });
}
