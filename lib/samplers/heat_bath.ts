// On a polynomial, the kernel in kernels/assembly/samplers/heat_bath.ts runs in its place.
import type { Random } from "../base/random.ts";
import { type Ensemble, logTwoCosh } from "../models/ensembles.ts";
import type { Tuning } from "./engine.ts";
import { type Landscape, wholeOf } from "./landscape.ts";
import { type Advance, type Context, everyAttempt } from "./sampler.ts";

/**
 * Draws all replicas of a site. `baseLogOdds[k]` is log(weight up / weight down) of replica k under
 * the base model.
 */
type Bath = (baseLogOdds: number[], tuning: Tuning, random: Random) => number[];

/** The heat-bath rule: draws ±1, given log(P(+1) / P(−1)). */
export function drawSign(logOddsUp: number, random: Random): number {
  return random.uniform() * (1 + Math.exp(-logOddsUp)) < 1 ? 1 : -1;
}

/**
 * Sums out the Trotter slices from the last to the first, as a product of 2×2 transfer matrices
 * would, and then draws them from the first to the last.
 */
const trotterBath: Bath = (baseLogOdds, { kinkWeight }, random) => {
  const bond = -Math.log(kinkWeight) / 2;
  const last = baseLogOdds.length - 1;
  /**
   * Fixes slice 0. `fields[k]` is then the effective field on slice k, with all later slices summed
   * out, and `logWeight` is the log of the total weight.
   */
  const sumOut = (first: number): { fields: number[]; logWeight: number } => {
    const fields = new Array<number>(baseLogOdds.length);
    let cavityField = bond * first, logWeight = baseLogOdds[0] / 2 * first;
    for (let slice = last; slice > 0; slice--) {
      fields[slice] = baseLogOdds[slice] / 2 + cavityField;
      const ifUp = logTwoCosh(fields[slice] + bond);
      const ifDown = logTwoCosh(fields[slice] - bond);
      cavityField = (ifUp - ifDown) / 2;
      logWeight += (ifUp + ifDown) / 2;
    }
    return { fields, logWeight: logWeight + cavityField * first };
  };
  const up = sumOut(1), down = sumOut(-1);
  const line = [drawSign(up.logWeight - down.logWeight, random)];
  const { fields } = line[0] > 0 ? up : down;
  for (let slice = 1; slice <= last; slice++) {
    line.push(drawSign(2 * (fields[slice] + bond * line[slice - 1]), random));
  }
  return line;
};

/** 2cosh((γ/2) Σσ) is a sum over a hidden spin τ; given τ, the replicas are independent. */
const robustBath: Bath = (baseLogOdds, { gamma }, random) => {
  let logOdds = 0;
  for (const ownLogOdds of baseLogOdds) {
    logOdds += logTwoCosh((ownLogOdds + gamma) / 2) - logTwoCosh((ownLogOdds - gamma) / 2);
  }
  const hidden = drawSign(logOdds, random);
  return baseLogOdds.map((ownLogOdds) => drawSign(ownLogOdds + gamma * hidden, random));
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
  const bath = coupling === "quantum" ? trotterBath : robustBath, replicas = spins.length / size;
  const origins = Array.from({ length: replicas }, (_, replica) => replica * size);
  let site = random.below(size), leftover = 0;
  return everyAttempt(counters, () => {
    if (++leftover < replicas) return 0;
    const line = origins.map((origin) => origin + site);
    const drawn = bath(
      line.map((spin) => spins[spin] * base.action(spin)),
      tuning,
      random,
    );
    const changed = line.filter((spin, replica) => spins[spin] !== drawn[replica]);
    for (const spin of changed) energy.moved(landscape.apply(spin));
    site = (site + 1) % size;
    leftover = 0;
    return changed.length;
  });
}
