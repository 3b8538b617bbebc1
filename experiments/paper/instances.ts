import { canonicalJson } from "../../lib/base/hash.ts";
import {
  lattice,
  type Model,
  perceptron,
  pSpin,
  regularGraph,
  sherringtonKirkpatrick,
} from "../../mod.ts";

const GENERATORS = { regularGraph, lattice, pSpin, sherringtonKirkpatrick, perceptron };
type Generators = typeof GENERATORS;

/** A generated model, as data: a generator's name and options. */
export type ModelSpec = {
  [Name in keyof Generators]: { generator: Name } & Parameters<Generators[Name]>[0];
}[keyof Generators];

let latest: { key: string; model: Model } | undefined;

/** Consecutive runs on one instance share it, since building it can take longer than a run. */
export function instanceOf(spec: ModelSpec, seed: number): Model {
  const key = canonicalJson([spec, seed]);
  if (latest?.key !== key) {
    const { generator, ...options } = spec;
    latest = { key, model: GENERATORS[generator]({ ...options, seed } as never) };
  }
  return latest.model;
}
