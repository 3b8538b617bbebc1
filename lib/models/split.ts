// RRR's E = E_s + E_d (eq. 8) for a pairwise polynomial, with E_s chosen by the size of couplings.
import { memoize, memoizeAt } from "../base/memoize.ts";
import { stream } from "../base/random.ts";
import type { Model } from "./model.ts";
import { isPairwise } from "./pair_lists.ts";
import { TermModel } from "./polynomial.ts";
import { randomSpins } from "./state.ts";
import { sitesOf, TermsBuilder } from "./terms.ts";

/** How RRR has divided a polynomial. Its terms are counted as they are written in ±1 spins. */
export interface Split {
  /** The couplings of at least this size are in the sparse part, and so are all fields. */
  threshold: number;
  sparseTerms: number;
  denseTerms: number;
}

type Parts = { readonly sparse: TermModel; readonly dense: TermModel };
type TermFilter = (term: number) => boolean;

function isSparse({ spinTerms: { start, weights } }: TermModel, threshold: number): TermFilter {
  return (term: number): boolean =>
    start[term + 1] - start[term] === 1 || Math.abs(weights[term]) >= threshold;
}

/** Adds the terms of a model that `keeps` selects, as terms in spins. */
function addTerms(to: TermsBuilder, { spinTerms }: TermModel, keeps: TermFilter): void {
  const { weights } = spinTerms;
  for (let term = 0; term < weights.length; term++) {
    if (keeps(term)) to.add(sitesOf(spinTerms, term), weights[term]);
  }
}

function partOf(model: TermModel, keeps: TermFilter): TermModel {
  const builder = new TermsBuilder("spin");
  addTerms(builder, model, keeps);
  return new TermModel({ size: model.size, vartype: "spin", written: builder.finish() });
}

/** E_s and E_d, without the offset. E_d is built only when asked for, which no kernel does. */
export const partsAt: (model: TermModel, threshold: number) => Parts = memoizeAt(
  (model, threshold) => {
    const keeps = isSparse(model, threshold);
    const denseOf = memoize((whole: TermModel) => partOf(whole, (term) => !keeps(term)));
    return {
      sparse: partOf(model, keeps),
      get dense(): TermModel {
        return denseOf(model);
      },
    };
  },
  { most: 2 },
);

export function splitAt(model: TermModel, threshold: number): Split {
  const [all, sparseTerms] = [model, partsAt(model, threshold).sparse]
    .map(({ spinTerms }) => spinTerms.weights.length);
  return { threshold, sparseTerms, denseTerms: all - sparseTerms };
}

const sumOf = memoize((sparse: TermModel) =>
  memoize((dense: TermModel): TermModel => {
    const builder = new TermsBuilder("spin", dense.spinTerms.weights.length);
    for (const part of [dense, sparse]) addTerms(builder, part, () => true);
    builder.offset = sparse.spinTerms.offset + dense.spinTerms.offset;
    return new TermModel({ size: sparse.size, vartype: "spin", written: builder.finish() });
  })
);

/**
 * The polynomial that a kernel can run in place of a model: the model itself, or the sum of its
 * `split` if that is two pairwise polynomials.
 */
export function polynomialFor(model: Model): TermModel | undefined {
  if (model instanceof TermModel) return model;
  const { sparse, dense } = model.split ?? {};
  if (!isPairwise(sparse) || !isPairwise(dense)) return undefined;
  // Parts that leave out a constant give the right chain, but not the model's energies.
  const sum = sumOf(sparse)(dense), spins = randomSpins(model, stream("split"));
  const [own, summed] = [model.energy(spins), sum.energy(spins)];
  return Math.abs(own - summed) <= 1e-9 * (1 + Math.abs(own)) ? sum : undefined;
}
