// Interprets a file's entries (i, j, w) as the terms of an energy, a graph's edges, or a matrix.
import { InputError, quote } from "../base/errors.ts";
import type { Label, PolynomialData } from "../models/polynomial.ts";
import { TermsBuilder, type Vartype } from "../models/terms.ts";
import type { Entries } from "./lists.ts";
import type { Source } from "./source.ts";

export interface LabeledEntries {
  entries: Entries;
  size: number;
  /** Default: the site numbers. */
  labels?: readonly Label[];
  /** Whether one triangle stands for both, so that an entry off the diagonal counts twice. */
  mirrored?: boolean;
}

interface Convention {
  vartype: Vartype;
  offset?: number;
  /** Multiplies everything, the offset too. */
  scale?: number;
}

/** An entry on the diagonal is a linear term. */
export function asEnergy(
  { entries, size, labels, mirrored }: LabeledEntries,
  { vartype, offset = 0, scale = 1 }: Convention,
): PolynomialData {
  const builder = new TermsBuilder(vartype, entries.length),
    pairScale = mirrored ? 2 * scale : scale;
  builder.offset = scale * offset + 0;
  entries.each((i, j, weight) =>
    i === j ? builder.add([i], scale * weight) : builder.add([i, j], pairScale * weight)
  );
  return { size, vartype, written: builder.finish(), labels };
}

export function hasWeightedLoop(entries: Entries): boolean {
  let found = false;
  entries.each((i, j, weight) => found ||= i === j && Math.abs(weight) > 0);
  return found;
}

/** Weighted edges add. An edge without a weight counts once, however often it is listed. */
export function asGraph({ entries, size, labels }: LabeledEntries, source: Source): PolynomialData {
  const { request, vartype, notes } = source;
  if (vartype && !request.maxCut && hasWeightedLoop(entries)) {
    throw new InputError(
      "it is a graph, which would drop the weighted loops that a vartype makes linear terms: " +
        "pass --max-cut for the graph, or list the terms in a .coo file",
    );
  }
  const builder = new TermsBuilder("spin", entries.length);
  let loops = 0, repeats = 0;
  entries.each((i, j, weight) => {
    if (i === j && weight !== 0) loops++;
    // As σ² = 1, a weighted loop only shifts the energy.
    if (!Number.isNaN(weight)) return builder.add([i, j], weight);
    if (i === j) return;
    if (builder.weightOf([i, j]) === 0) builder.add([i, j], 1);
    else repeats++;
  });
  if (loops > 0) notes.push(`${loops} of its edges are loops, which are never cut`);
  if (repeats > 0) {
    notes.push(`${repeats} lines repeat an edge without a weight, which counts once`);
  }
  return { size, vartype: "spin", written: builder.finish(), objective: "cut", labels };
}

/** An adjacency matrix holds an edge in one cell, or in both of a symmetric pair. */
export function asAdjacency(listed: LabeledEntries, notes: string[]): PolynomialData {
  const [above, below] = [new TermsBuilder("spin"), new TermsBuilder("spin")];
  let hasDiagonal = false;
  listed.entries.each((i, j, weight) => {
    if (i === j) hasDiagonal ||= weight !== 0;
    else (i < j ? above : below).add([i, j], weight);
  });
  if (hasDiagonal) notes.push("the diagonal is ignored, as a loop is never cut");
  const { sites, weights } = below.finish();
  weights.forEach((weight, edge) => {
    const ends = [sites[2 * edge], sites[2 * edge + 1]], mirror = above.weightOf(ends);
    if (mirror === 0) above.add(ends, weight);
    else if (Math.abs(mirror - weight) > 1e-12 * Math.abs(weight)) {
      const pair = quote(ends.map((site) => listed.labels?.[site] ?? site));
      throw new InputError(
        `as a graph it must be symmetric, but the edge ${pair} weighs ${mirror} and ${weight} ` +
          "(with --vartype, and without --max-cut, it is read as a matrix)",
      );
    }
  });
  const { size, labels } = listed;
  return { size, vartype: "spin", written: above.finish(), objective: "cut", labels };
}

/** A matrix does not say what it represents, so it is a QUBO unless the caller says otherwise. */
export function asMatrix(
  listed: LabeledEntries,
  source: Source,
  offset: number = 0,
): PolynomialData {
  const { request, vartype, notes } = source;
  if (request.maxCut) {
    if (offset !== 0) throw new InputError("it states an offset, which a cut cannot have");
    return asAdjacency(listed, notes);
  }
  if (!vartype) {
    notes.push("taken as a QUBO, xᵀQx over 0/1 (--vartype spin for Ising, --max-cut for a graph)");
  }
  return asEnergy(listed, {
    vartype: vartype ?? "binary",
    offset: offset + (source.declared("offset") ?? 0),
  });
}
