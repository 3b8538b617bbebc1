import fc from "fast-check";
import { polynomial } from "../../mod.ts";

export const PROPERTY = { seed: 1, numRuns: 150 };

const weight = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.integer({ min: -9999, max: 9999 }).map((digits) => digits / 1000),
  fc.constantFrom(1e-12, -2.5e22, 1 / 3),
);

/** Small polynomials. `tame` keeps the weights within a few orders of magnitude. */
export function models(
  { order = 2, vartypes = ["spin", "binary"], tame = false, options = () => ({}) } = {},
) {
  return fc.integer({ min: 1, max: 7 }).chain((size) =>
    fc.record({
      terms: fc.array(
        fc.tuple(
          fc.uniqueArray(fc.nat(size - 1), { minLength: 1, maxLength: order }),
          tame ? weight.filter((w) => Math.abs(w) < 10 && Math.abs(w) > 1e-4) : weight,
        ),
        { maxLength: 14 },
      ),
      vartype: fc.constantFrom(...vartypes),
      extra: fc.record(options(size)),
    }).map(({ terms, vartype, extra }) => polynomial(terms, { size, vartype, ...extra }))
  );
}

export function allStates(size) {
  return Array.from(
    { length: 2 ** size },
    (_, state) => new Int8Array(size).map((_, i) => state >> i & 1 ? 1 : -1),
  );
}

/** A model as plain data that does not depend on the order of its sites or terms. */
export function contentOf(model) {
  const name = (site) => JSON.stringify(model.labels[site]);
  return {
    vartype: model.vartype,
    offset: model.offset,
    labels: model.labels.map((_, site) => name(site)).sort(),
    terms: [...model.terms()].map(([sites, weight]) => `${sites.map(name).sort()}: ${weight}`)
      .sort(),
  };
}
