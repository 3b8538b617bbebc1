// The items of a Python dict, before it is known whether they are a matrix or a polynomial.
import { InputError, quote } from "../../base/errors.ts";
import { MAX_SPINS } from "../../models/model.ts";
import type { Label } from "../../models/polynomial.ts";
import { type Terms, TermsBuilder, type Vartype } from "../../models/terms.ts";
import { Entries, NumberList } from "../lists.ts";
import { NameTable } from "../name_table.ts";

function refuseTwice(sites: number[], labels: readonly Label[]): never {
  const key = quote(sites.map((site) => labels[site]));
  throw new InputError(`the key ${key} comes twice, and Python would drop the first`);
}

export class DictTerms {
  readonly pairs: Entries = new Entries();
  /** The keys that are not pairs, each as its length and then its sites. */
  readonly #keys = new NumberList(Int32Array, "labels in keys");
  readonly #weights = new NumberList(Float64Array);

  get arePairs(): boolean {
    return this.#weights.length === 0;
  }

  push(sites: number[], weight: number): void {
    if (sites.length === 2) return this.pairs.push(sites[0], sites[1], weight);
    this.#keys.push(sites.length);
    for (const site of sites) this.#keys.push(site);
    this.#weights.push(weight);
  }

  /** The terms that are not pairs. Their sites are views of the list. */
  *#others(): Generator<[sites: Int32Array, weight: number]> {
    const keys = this.#keys.values;
    let at = 0;
    for (const weight of this.#weights.values) {
      const end = at + 1 + keys[at];
      yield [keys.subarray(at + 1, end), weight];
      at = end;
    }
  }

  renumber(siteOf: (site: number) => number): void {
    this.pairs.renumber(siteOf);
    for (const [sites] of this.#others()) sites.set(sites.map(siteOf));
  }

  requireDistinctKeys(labels: readonly Label[]): void {
    const codes = new Float64Array(this.pairs.length), seen = new NameTable();
    let count = 0;
    this.pairs.each((i, j) => codes[count++] = i * MAX_SPINS + j);
    const twice = codes.sort().find((code, at) => code === codes[at + 1]);
    if (twice !== undefined) {
      refuseTwice([Math.floor(twice / MAX_SPINS), twice % MAX_SPINS], labels);
    }
    count = 0;
    for (const [sites] of this.#others()) {
      const key = sites.join();
      if (seen.get(key) !== undefined) refuseTwice([...sites], labels);
      seen.set(key, count++);
    }
  }

  /** Each key stands for the product of its variables. */
  polynomial(vartype: Vartype, offset: number, labels: readonly Label[]): Terms {
    const builder = new TermsBuilder(vartype, this.pairs.length);
    builder.offset = offset;
    const add = (sites: number[], weight: number): void => {
      if (vartype === "spin" && new Set(sites).size < sites.length) {
        throw new InputError(
          `the key ${quote(sites.map((site) => labels[site]))} repeats a spin, which could ` +
            "mean that spin or its square: name each spin once, as in (u,) for a field",
        );
      }
      builder.add(sites, weight);
    };
    this.pairs.each((i, j, weight) => add([i, j], weight));
    for (const [sites, weight] of this.#others()) add([...sites], weight);
    return builder.finish();
  }
}
