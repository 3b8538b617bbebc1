import { InputError } from "../base/errors.ts";
import * as is from "../base/options.ts";
import { type Random, stream } from "../base/random.ts";
import { type Model, requireModel, trackerOf } from "./model.ts";
import { randomSpins } from "./state.ts";

/** The number of sites whose cost is compared before and after each flip, to test `neighbors`. */
const WATCHED = 64;

/**
 * Tests a model of your own on a random walk, and throws an `InputError` that names the first
 * member and site at which `flipCost`, `track`, `neighbors` or `split` disagrees with `energy`.
 *
 * @example
 * ```ts
 * import { checkModel, perceptron } from "@rrr/monte-carlo";
 *
 * checkModel(perceptron({ size: 21, patterns: 10 }));
 * ```
 */
export function checkModel(model: Model, options: { flips?: number; seed?: number } = {}): void {
  const action = "check the model";
  requireModel(action, model);
  const { flips, seed } = is.parseOptions(action, options, {
    flips: is.optional(is.integer(1), Math.max(500, 4 * model.size)),
    seed: is.optional(is.integer(0), 0),
  });
  walk(model, { flips, random: stream("check", seed), path: "" });
}

function walk(model: Model, plan: { flips: number; random: Random; path: string }): void {
  const { flips, random, path } = plan;
  const { size, split } = model;
  const spins = randomSpins(model, random);
  const tracker = trackerOf(model, spins);
  let energy = model.energy(spins);
  const fail = (fault: string): never => {
    throw new InputError(`The model is inconsistent: ${path}${fault}`);
  };
  const differ = (a: number, b: number): boolean =>
    !(Math.abs(a - b) <= 1e-9 * (Math.abs(energy) + Math.abs(a) + Math.abs(b)) + 1e-12);

  for (let flip = 0; flip < flips && size > 0; flip++) {
    // The walk first flips every site in turn, so that a fault at a single one cannot be missed.
    const site = flip < size ? flip : random.below(size);
    const before = spins.slice();
    const claims = { flipCost: model.flipCost(spins, site), track: tracker.flipCost(site) };
    if (spins.some((spin, i) => spin !== before[i])) fail(`flipCost changed the spins`);
    spins[site] = -spins[site];
    tracker.flipped(site);
    const cost = model.energy(spins) - energy;
    for (const [member, claim] of Object.entries(claims)) {
      if (differ(claim, cost)) {
        fail(`${member} gives ${claim} for site ${site}, but the energy changes by ${cost}`);
      }
    }
    energy = model.energy(spins);
    if (split && differ(split.sparse.energy(spins) + split.dense.energy(spins), energy)) {
      fail("the energies of split.sparse and split.dense do not add up to the model's");
    }
    if (!model.neighbors) continue;
    const near = new Set(model.neighbors(site));
    for (const other of near) {
      if (!(other in spins)) fail(`neighbors of site ${site} holds ${other}, which is no site`);
    }
    for (let k = 0; k < Math.min(size, WATCHED); k++) {
      // The sites next in number are the likeliest neighbours; the rest are drawn at random.
      const other = size <= WATCHED ? k : k < 8 ? (site + size + k - 4) % size : random.below(size);
      if (other === site || near.has(other)) continue;
      if (differ(model.flipCost(spins, other), model.flipCost(before, other))) {
        fail(`neighbors of site ${site} lacks ${other}, whose cost changes when it flips`);
      }
    }
  }
  for (const [name, part] of Object.entries(split ?? {})) {
    walk(part, { ...plan, path: `${path}split.${name}.` });
  }
}
