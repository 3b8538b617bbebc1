import { heedDeadline } from "../base/deadline.ts";
import { displayAs, type Table } from "../base/display.ts";
import { InputError, quote } from "../base/errors.ts";
import * as is from "../base/options.ts";
import type { Formula } from "./formula.ts";
import { incidenceOf } from "./incidence.ts";
import { MAX_SPINS, type Model, type Tracker } from "./model.ts";
import { binaryToSpin, type Terms, TermsBuilder, type Vartype } from "./terms.ts";

/** A variable's name. Arrays are dimod's tuples. */
export type Label = string | number | readonly Label[];

/**
 * What `solve` reports: the energy; the weight of a cut; a profit, which is minus the energy; the
 * count of violated clauses; the weight of the violated soft ones; or a perceptron's errors.
 */
export type Objective =
  | "energy"
  | "cut"
  | "profit"
  | "violated clauses"
  | "violated weight"
  | "misclassified patterns";

/**
 * The built-in model, E = offset + Σ w Π(variables). It runs on the WebAssembly kernels. Its
 * methods always take spins; for a binary model, spin +1 is the value 1 and spin −1 the value 0.
 */
export interface Polynomial extends Model {
  readonly vartype: Vartype;
  readonly objective: Objective;
  readonly offset: number;
  /** The name of each site. */
  readonly labels: readonly Label[];
  /** For a model that was read: its format, and what was assumed or passed over. */
  readonly source?: { readonly format: string; readonly notes: readonly string[] };
  /**
   * Each term as its sites and its weight, over the model's own kind of variable. It throws on a
   * perceptron that was read from a file.
   */
  terms(): Iterable<[sites: number[], weight: number]>;
}

/** A model that a file can hold: a polynomial, or a perceptron, which has too many terms. */
export type Storable = Omit<Polynomial, "terms">;

/** All that defines a polynomial, as data that can be sent to a worker. */
export interface PolynomialData {
  readonly size: number;
  readonly vartype: Vartype;
  /** The terms over the model's own kind of variable. */
  readonly written: Terms;
  readonly objective?: Objective;
  /** Default: the site numbers. */
  readonly labels?: readonly Label[];
  /** The clauses that the terms were multiplied out from. */
  readonly formula?: Formula;
  readonly source?: Polynomial["source"];
  readonly lattice?: LatticeShape;
}

/** The shape of a generated lattice. The coordinates of site i are its digits in base `length`. */
export interface LatticeShape {
  readonly length: number;
  readonly dimension: number;
  readonly isFerromagnet: boolean;
}

/** A {@linkcode Polynomial} stored as its terms. Members beyond that interface are internal. */
export class TermModel implements Polynomial {
  readonly data: PolynomialData;
  readonly size: number;
  readonly vartype: Vartype;
  readonly objective: Objective;
  readonly offset: number;
  #spinTerms?: Terms;
  #labels?: readonly Label[];

  constructor(data: PolynomialData) {
    this.data = data;
    this.size = data.size;
    this.vartype = data.vartype;
    this.objective = data.objective ?? "energy";
    this.offset = data.written.offset;
    displayAs<Polynomial>(
      this,
      (model) => polynomialTable(model, ["terms", String(data.written.weights.length)]),
    );
  }

  get formula(): Formula | undefined {
    return this.data.formula;
  }

  get source(): Polynomial["source"] {
    return this.data.source;
  }

  get labels(): readonly Label[] {
    return this.#labels ??= this.data.labels ?? Array.from({ length: this.size }, (_, i) => i);
  }

  /** The same energy as a polynomial in spins, which is what the samplers work on. */
  get spinTerms(): Terms {
    const { written } = this.data;
    return this.#spinTerms ??= this.vartype === "spin" ? written : binaryToSpin(written, this.size);
  }

  *terms(): Iterable<[number[], number]> {
    const { start, sites, weights } = this.data.written;
    for (let term = 0; term < weights.length; term++) {
      const own: number[] = [];
      for (let k = start[term]; k < start[term + 1]; k++) own.push(sites[k]);
      yield [own, weights[term]];
    }
  }

  energy(spins: Int8Array): number {
    const { offset, start, sites, weights } = this.data.written;
    const values = this.vartype === "spin" ? spins : spins.map((spin) => spin > 0 ? 1 : 0);
    let energy = 0;
    for (let term = 0; term < weights.length; term++) {
      const from = start[term], to = start[term + 1];
      let product = values[sites[from]];
      if (to - from === 2) product *= values[sites[from + 1]];
      else for (let k = from + 1; k < to; k++) product *= values[sites[k]];
      energy += product * weights[term];
    }
    return energy + offset;
  }

  flipCost(spins: Int8Array, site: number): number {
    const { start, sites, weights } = this.spinTerms;
    const { first, terms } = incidenceOf(this);
    let cost = 0;
    for (let entry = first[site]; entry < first[site + 1]; entry++) {
      heedDeadline(entry);
      const term = terms[entry];
      let product = -2;
      for (let k = start[term]; k < start[term + 1]; k++) product *= spins[sites[k]];
      cost += product * weights[term];
    }
    return cost;
  }

  neighbors(site: number): Iterable<number> {
    return incidenceOf(this).neighbors(site);
  }

  track(spins: Int8Array): Tracker {
    const { start, sites, weights } = this.spinTerms;
    const { first, terms } = incidenceOf(this);
    const costs = Float64Array.from(spins, (_, site) => this.flipCost(spins, site));
    return {
      flipCost: (site: number): number => costs[site],
      flipped(site: number): void {
        const reverseCost = -costs[site];
        for (let entry = first[site]; entry < first[site + 1]; entry++) {
          const term = terms[entry];
          let change = -4 * weights[term];
          for (let k = start[term]; k < start[term + 1]; k++) change *= spins[sites[k]];
          for (let k = start[term]; k < start[term + 1]; k++) costs[sites[k]] += change;
        }
        costs[site] = reverseCost;
      },
    };
  }
}

/** How a built-in model shows itself. `content` counts what it is made of. */
export function polynomialTable(model: Polynomial, content: string[]): Table {
  const { size, vartype, offset, objective, source } = model;
  const rows = [
    ["variables", `${size} (${vartype === "spin" ? "−1 or +1" : "0 or 1"})`],
    content,
    ["offset", String(offset)],
    ["objective", objective],
    ...source ? [["read as", [source.format, ...source.notes].join("; ")]] : [],
  ];
  return { caption: "Polynomial model", rows };
}

/** The key of a label in a result's `state`: strings as they are, anything else as JSON. */
export function labelText(label: Label): string {
  return typeof label === "string" ? label : JSON.stringify(label);
}

export function isLabel(label: unknown): label is Label {
  return typeof label === "string" || Number.isFinite(label) ||
    Array.isArray(label) && label.every(isLabel);
}

/** Refuses labels that would share a key in a result. */
export function requireDistinct(labels: readonly Label[]): void {
  // Most labels are increasing numbers, which are distinct without the cost of a set.
  if (
    labels.every((label, site) =>
      typeof label === "number" && (site === 0 || label > (labels[site - 1] as number))
    )
  ) return;
  const seen = new Set<string>();
  for (const text of labels.map(labelText)) {
    if (seen.has(text)) throw new InputError(`Two variables have the label ${quote(text)}`);
    seen.add(text);
  }
}

/** Options of {@linkcode polynomial}. */
export interface PolynomialOptions {
  /** Default `"spin"`. A QUBO is `"binary"`. */
  vartype?: Vartype;
  /** A constant added to the energy. Default 0. */
  offset?: number;
  /** The number of variables. Default: as many as the labels, or the highest site plus one. */
  size?: number;
  /** A name for each site. Default: its number. */
  labels?: readonly Label[];
}

/**
 * Builds E = offset + Σ w Π(variables) from terms, each given as its sites (from 0) and its weight.
 * Repeated terms add. A negative weight on a pair is ferromagnetic.
 *
 * @example A frustrated triangle with a field on site 0
 * ```ts
 * import { polynomial } from "@rrr/monte-carlo";
 *
 * const model = polynomial([[[0, 1], 1], [[1, 2], 1], [[0, 2], 1], [[0], -0.5]]);
 * console.log(model.energy(Int8Array.of(1, 1, -1))); // -1.5
 * ```
 */
export function polynomial(
  terms: Iterable<readonly [sites: readonly number[], weight: number]>,
  options: PolynomialOptions = {},
): Polynomial {
  const { vartype, offset, size, labels } = is.parseOptions("build a polynomial", options, {
    vartype: is.optional(is.oneOf(["spin", "binary"]), "spin"),
    offset: is.optional(is.finite, 0),
    size: is.optional(is.integer(0, MAX_SPINS)),
    labels: is.optional(
      is.rule<Label[]>("an array of labels", (value) => Array.isArray(value) && isLabel(value)),
    ),
  });
  const refuse = (cause: string): never => {
    throw new InputError(`Cannot build a polynomial as ${cause}`);
  };
  if (typeof terms?.[Symbol.iterator] !== "function") {
    refuse(`terms must be a list: got ${quote(terms)}`);
  }
  if (labels && size !== undefined && labels.length !== size) {
    refuse(`there must be a label per site: size is ${size}, with ${labels.length} labels`);
  }
  if (labels) requireDistinct(labels);
  const given = size ?? labels?.length;
  const builder = new TermsBuilder(vartype);
  builder.offset = offset;
  let needed = 0;
  for (const term of terms) {
    if (!Array.isArray(term?.[0]) || !Number.isFinite(term[1]) || term.length !== 2) {
      refuse(`a term must be [sites, finite weight]: got ${quote(term)}`);
    }
    for (const site of term[0]) {
      if (!Number.isInteger(site) || site < 0 || site >= (given ?? MAX_SPINS)) {
        refuse(`sites are whole numbers below ${given ?? MAX_SPINS}: got ${quote(term)}`);
      }
      needed = Math.max(needed, site + 1);
    }
    builder.add(term[0], term[1]);
  }
  const written = builder.finish();
  return new TermModel({ size: given ?? needed, vartype, written, labels: labels?.slice() });
}
