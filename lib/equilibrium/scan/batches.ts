// Instances, in the form in which they run together and travel to a thread.
import { InputError } from "../../base/errors.ts";
import { hash } from "../../base/hash.ts";
import { isPairwise, pairLists } from "../../models/pair_lists.ts";
import { TermModel } from "../../models/polynomial.ts";
import { type ClassicalSystem, kindOf } from "../../systems/system.ts";
import { pack, type Packed } from "../../systems/transfer.ts";
import { BITS_PER_VECTOR, MOST_BYTES, type SharedGraph } from "../tempering/vector_replicas.ts";
import type { Settings } from "./settings.ts";

/** Fewer instances run faster one at a time. */
const FEWEST_FOR_MULTI_SPIN = 8;

/** One instance, or up to 128 that share a graph and run by multi-spin coding. */
export type Batch =
  & {
    /** The number of its first instance. */
    from: number;
    /** The constant part of each instance's energy. */
    offsets: number[];
    /** Whether symmetry makes ⟨m⟩ vanish, and P(q) even. */
    isSymmetric: boolean;
    /** Empty unless the scan is saved. */
    fingerprint: string;
    formerFingerprint?: string;
  }
  & ({ graph: SharedGraph } | { model: Packed });

/** Makes each instance anew when it is asked for, so that they need not all fit in memory. */
export type ModelOf = (instance: number) => ClassicalSystem;

/** The constant term, with a polynomial written in ±1 spins. */
export function offsetOf(model: ClassicalSystem): number {
  return model instanceof TermModel ? model.spinTerms.offset : kindOf(model).offset;
}

/**
 * Whether a model differs from `pattern` only in the signs of its couplings. It must have the same
 * pairs, no fields, and weights of one magnitude.
 */
function isSignedCopy(model: ClassicalSystem, pattern: TermModel): model is TermModel {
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
function* multiSpinBatch(
  modelOf: ModelOf,
  { from, most, temperatures, saves }: {
    from: number;
    most: number;
    temperatures: number;
    saves: boolean;
  },
): Generator<undefined, Batch | undefined> {
  const pattern = modelOf(from);
  // The comparison with itself tells whether the first instance has that form at all.
  if (!isPairwise(pattern) || !isSignedCopy(pattern, pattern)) return;
  const terms = pattern.spinTerms.weights.length;
  // A site takes two vectors of 16 bytes at each temperature, and a term takes one at either end.
  if (32 * (temperatures * pattern.size + terms) > MOST_BYTES) return;
  // The signs, laid out as in SharedGraph but with four words for each term.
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
  if (offsets.length < FEWEST_FOR_MULTI_SPIN) return;
  const { size, spinTerms } = pattern;
  // With each term's number as its weight, the neighbour lists tell each entry's term.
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

/** All batches in order. In between it yields undefined, so that it can be stopped. */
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
    if (sampler === "metropolis" && most >= FEWEST_FOR_MULTI_SPIN && from >= nextTry) {
      const batch = yield* multiSpinBatch(modelOf, {
        from,
        most,
        temperatures: ladder.length,
        saves,
      });
      if (batch) {
        yield batch;
        from += batch.offsets.length;
        continue;
      }
      // These instances share no graph, so the next ones are not tried either.
      nextTry = from + BITS_PER_VECTOR;
    }
    const model = modelOf(from), kind = kindOf(model);
    const isSymmetric = kind.isSymmetric && kind.values.isSigned;
    const fingerprint = saves ? kind.fingerprint() : "";
    yield {
      from: from++,
      offsets: [offsetOf(model)],
      isSymmetric,
      fingerprint,
      formerFingerprint: saves ? kind.formerFingerprint?.() : undefined,
      model: pack(model),
    };
  }
}
