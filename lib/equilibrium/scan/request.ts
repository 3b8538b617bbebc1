// A caller's model and options, checked before any work is done.
import { InputError, option, quote } from "../../base/errors.ts";
import * as is from "../../base/options.ts";
import type { Values } from "../../models/values.ts";
import { type ClassicalSystem, kindOf } from "../../systems/system.ts";
import { EQUILIBRIUM_RULES } from "../budget.ts";
import { MOST_BYTES } from "../tempering/vector_replicas.ts";
import type { ModelOf } from "./batches.ts";
import type { ScanOptions } from "./types.ts";

export const MOST_TEMPERATURES = 512;
/** Each instance at each temperature takes some hundred bytes of the result. */
const MOST_POINTS = 2 ** 22;
/** The product of β and an energy must stay finite while a ladder is chosen. */
const LARGEST_BETA = 1e100;

const RULES = {
  betas: is.optional(is.list<number>()),
  temperatures: is.optional(is.list<number>()),
  instances: is.optional(is.integer(1)),
  sweeps: is.optional(is.integer(1, 2 ** 48)),
  burnIn: is.optional(is.integer(0, 2 ** 48)),
  freeEnergy: is.optional(is.flag),
  ...EQUILIBRIUM_RULES,
  // The instances' seeds count on from this one.
  seed: is.optional(is.integer(0, Number.MAX_SAFE_INTEGER - MOST_POINTS)),
};

export function refuse(cause: string): never {
  throw new InputError(`Cannot scan as ${cause}`);
}

function betasOf(name: "betas" | "temperatures", list: Iterable<number>): number[] {
  const values = [...list];
  if (values.length === 0 || values.length > MOST_TEMPERATURES) {
    refuse(`there must be 1 to ${MOST_TEMPERATURES} ${option(name)}: there are ${values.length}`);
  }
  // Adding 0 turns −0 into 0.
  const betas = values.map((value) =>
    typeof value !== "number" ? NaN : name === "betas" ? value + 0 : 1 / value
  );
  const bad = betas.findIndex((beta, k) => !(beta >= 0 && beta < Infinity && values[k] < Infinity));
  if (bad >= 0) {
    const range = name === "betas" ? "of at least 0" : "above 0";
    refuse(`${option(name)} must be finite numbers ${range}: one is ${quote(values[bad])}`);
  }
  const cold = betas.findIndex((beta) => beta > LARGEST_BETA);
  if (cold >= 0) refuse(`β must be at most ${LARGEST_BETA}: ${option(name)} has ${values[cold]}`);
  const twice = betas.findIndex((beta, k) => betas.indexOf(beta) < k);
  if (twice >= 0) refuse(`${option(name)} must differ: ${values[twice]} is there twice`);
  return betas;
}

export type Request = ScanOptions & { betas: number[] };

export function requestOf(options: ScanOptions): Request {
  const { betas, temperatures, chains, ...rest } = is.parseOptions("scan", options, RULES);
  if (!betas === !temperatures) {
    refuse(`it needs either ${option("betas")} or ${option("temperatures")}`);
  }
  return {
    ...rest,
    betas: betas ? betasOf("betas", betas) : betasOf("temperatures", temperatures!),
    temperatures: temperatures && [...temperatures],
    chains: chains && chains + chains % 2,
  };
}

/**
 * Makes and checks each instance on demand. The latest is kept, since several steps ask for the
 * first. `isOneModel` tells whether all that have been made are the same.
 */
export function instancesOf(
  source: ClassicalSystem | ((seed: number) => ClassicalSystem),
  { seed, instances }: { seed: number; instances: number },
): { modelOf: ModelOf; isOneModel(): boolean } {
  if (typeof source !== "function" && instances > 1) {
    refuse("several instances need a generator: a function from a seed to a model, or --generate");
  }
  let latest: { instance: number; model: ClassicalSystem } | undefined;
  let values: Values | undefined;
  const fingerprints = new Set<string>();
  const modelOf: ModelOf = (instance) => {
    if (latest?.instance === instance) return latest.model;
    const model = typeof source === "function" ? source(seed + instance) : source;
    const kind = kindOf(model, "scan");
    if (kind.remedy !== "tempering") {
      refuse(`it takes classical spins or Potts variables, and this is ${kind.name}`);
    }
    const { count, isSigned, allowed } = values ??= kind.values;
    if (kind.values.count !== count || kind.values.isSigned !== isSigned) {
      const other = `number ${instance} has ${kind.values.allowed}`;
      refuse(`instances must have the same values: the first has ${allowed}, and ${other}`);
    }
    if (model.size === 0) refuse("the model has no variables");
    if (instances > 1 && fingerprints.size < 2) fingerprints.add(kind.fingerprint());
    latest = { instance, model };
    return model;
  };
  return { modelOf, isOneModel: () => fingerprints.size === 1 };
}

export function requireFewPoints(
  { instances, chains, betas }: { instances: number; chains: number; betas: number[] },
): void {
  const points = instances * chains / 2 * betas.length;
  if (points <= MOST_POINTS) return;
  refuse(
    `instances × pairs of chains × temperatures must be at most ${MOST_POINTS}: it is ${points}`,
  );
}

/**
 * Refuses a scan whose states would not fit in memory, at a byte per spin in each of two copies.
 */
export function requireRoom(size: number, temperatures: number): void {
  if (2 * size * temperatures <= MOST_BYTES) return;
  refuse(
    `spins × temperatures must be at most ${
      MOST_BYTES / 2
    }: there are ${size} spins on ${temperatures} temperatures`,
  );
}
