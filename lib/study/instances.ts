import { canonicalJson } from "../base/hash.ts";
import { streamKey } from "../base/random.ts";
import { lattice, pSpin, regularGraph, sherringtonKirkpatrick } from "../models/generators.ts";
import type { Model } from "../models/model.ts";
import { perceptron } from "../models/perceptron.ts";

const GENERATORS = { regularGraph, lattice, pSpin, sherringtonKirkpatrick, perceptron };
type Generators = typeof GENERATORS;

/** A generated model, as data: a generator's name and options, and the instance's number. */
export type ModelSpec = {
  [Name in keyof Generators]:
    & { generator: Name; instance: number }
    & Parameters<Generators[Name]>[0];
}[keyof Generators];

let latest: { key: string; model: Model } | undefined;

/** Every run that names an instance gets the same one. Consecutive runs share the object too. */
export function instanceOf(spec: ModelSpec, studySeed: number): Model {
  const key = canonicalJson([spec, studySeed]);
  if (latest?.key !== key) {
    const { generator, instance, ...options } = spec;
    const [seed] = streamKey(studySeed, "instance", instance);
    latest = { key, model: GENERATORS[generator]({ ...options, seed } as never) };
  }
  return latest.model;
}
