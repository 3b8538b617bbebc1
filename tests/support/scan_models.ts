// Models and generators for the tests of `scan` and its parts.
import { batchesOf } from "../../lib/equilibrium/scan/batches.ts";
import { lattice, polynomial } from "../../mod.ts";

export const seeded = (make, options) => (seed) => make({ ...options, seed });
export const square = { length: 3, dimension: 2 }, couplings = "gaussian";
export const withFields = (model, field, more) =>
  polynomial([...model.terms(), ...model.labels.map((site) => [[site], field(site)])], more);

export const batchOf = (make, settings) =>
  [...batchesOf(make, {
    settings: { sampler: "metropolis", ladder: [1], ...settings },
    saves: false,
  })].filter(Boolean);

export const cube = (couplings) => (seed) => lattice({ length: 3, dimension: 3, couplings, seed });
