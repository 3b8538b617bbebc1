// Instances, in the form in which they run together and travel to a thread.
import { InputError } from "../../base/errors.ts";
import { hash } from "../../base/hash.ts";
import type { Model } from "../../models/model.ts";
import { isPairwise, pairLists } from "../../models/pair_lists.ts";
import { TermModel } from "../../models/polynomial.ts";
import { kindOf } from "../../systems/system.ts";
import { pack, type Packed } from "../../systems/transfer.ts";
import type { Settings } from "./settings.ts";

export const BITS_PER_VECTOR = 128;
/** Fewer instances run faster in lanes. */
const FEWEST_IN_BITS = 8;
/** What the spins and couplings of one pair of chains may take. */
export const MOST_BYTES: number = 2 ** 31;

/** Instances of ±`unit` couplings on one graph. */
export interface SharedGraph {
  unit: number;
  first: Int32Array;
  entries: Int32Array;
  /** Four words per entry. Bit b of word w is set where instance 4b + w has a positive weight. */
  signs: Uint32Array;
}

export type Batch =
  & {
    /** The number of its first instance. */
    from: number;
    /** The constant part of each instance's energy. */
    offsets: number[];
    isSymmetric: boolean;
    /** Empty unless the scan is saved. */
    fingerprint: string;
  }
  & ({ graph: SharedGraph } | { model: Packed });

/** Makes each instance anew when it is asked for, so that they need not all fit in memory. */
export type ModelOf = (instance: number) => Model;

export function offsetOf(model: Model): number {
  return model instanceof TermModel ? model.spinTerms.offset : 0;
}

/** Whether a model is made of the pairs of `pattern`, each with a weight of the same size. */
function isSignedCopy(model: Model, pattern: TermModel): model is TermModel {
  if (!(model instanceof TermModel)) return false;
  const { start, sites, weights } = model.spinTerms, wanted = pattern.spinTerms;
  if (weights.length !== wanted.weights.length) return false;
  const unit = Math.abs(wanted.weights[0]);
  for (let term = 0; term < weights.length; term++) {
    const at = 2 * term;
    if (Math.abs(weights[term]) !== unit || start[term + 1] !== at + 2) return false;
    if (sites[at] !== wanted.sites[at] || sites[at + 1] !== wanted.sites[at + 1]) return false;
  }
  return weights.length > 0;
}

/** As many instances as share a graph, up to `most`. It yields after each. */
function* inBits(
  modelOf: ModelOf,
  { from, most, rungs, saves }: { from: number; most: number; rungs: number; saves: boolean },
): Generator<undefined, Batch | undefined> {
  const pattern = modelOf(from);
  if (!isPairwise(pattern) || !isSignedCopy(pattern, pattern)) return;
  const terms = pattern.spinTerms.weights.length;
  if (32 * (rungs * pattern.size + terms) > MOST_BYTES) return;
  const byTerm = new Uint32Array(4 * terms), offsets: number[] = [];
  for (let lane = 0; lane < most; lane++, yield) {
    const model = lane === 0 ? pattern : modelOf(from + lane);
    if (!isSignedCopy(model, pattern)) break;
    const { weights, offset } = model.spinTerms;
    for (let term = 0; term < terms; term++) {
      byTerm[4 * term + lane % 4] |= Number(weights[term] > 0) << (lane >> 2);
    }
    offsets.push(offset);
  }
  if (offsets.length < FEWEST_IN_BITS) return;
  const { size, spinTerms } = pattern;
  const numbered = {
    size,
    spinTerms: { ...spinTerms, weights: spinTerms.weights.map((_, term) => term) },
  };
  const { first, entries, weights: termOf } = pairLists(numbered, (term) => term, Int32Array);
  const signs = new Uint32Array(4 * entries.length).map((_, k) =>
    byTerm[4 * termOf[k >> 2] + k % 4]
  );
  const graph = { unit: Math.abs(pattern.spinTerms.weights[0]), first, entries, signs };
  const fingerprint = saves ? hash(graph.unit, offsets, first, entries, signs) : "";
  return { from, offsets, isSymmetric: true, fingerprint, graph };
}

/** All batches in order, with nothing yielded now and then between them. */
export function* batchesOf(
  anyModelOf: ModelOf,
  { settings, saves }: { settings: Settings; saves: boolean },
): Generator<Batch | undefined, void> {
  const { instances, size, sampler, ladder } = settings;
  const modelOf: ModelOf = (instance) => {
    const model = anyModelOf(instance);
    if (model.size === size) return model;
    throw new InputError(
      `Cannot scan as instances must have one size: the first has ${size} variables, and number ${instance} has ${model.size}`,
    );
  };
  for (let from = 0, nextTry = 0; from < instances;) {
    const most = Math.min(BITS_PER_VECTOR, instances - from);
    if (sampler === "metropolis" && most >= FEWEST_IN_BITS && from >= nextTry) {
      const batch = yield* inBits(modelOf, { from, most, rungs: ladder.length, saves });
      if (batch) {
        yield batch;
        from += batch.offsets.length;
        continue;
      }
      nextTry = from + BITS_PER_VECTOR;
    }
    const model = modelOf(from), kind = kindOf(model), { isSymmetric } = kind;
    const fingerprint = saves ? kind.fingerprint() : "";
    yield {
      from: from++,
      offsets: [offsetOf(model)],
      isSymmetric,
      fingerprint,
      model: pack(model),
    };
  }
}
