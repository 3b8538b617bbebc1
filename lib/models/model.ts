import { InputError, quote } from "../base/errors.ts";

/** The most spins in a model, replicas included. */
export const MAX_SPINS: number = 2 ** 24;

/**
 * Anything with an energy over spins that are −1 or +1. An object with `size`, `energy` and
 * `flipCost` runs on every sampler and solver, and inside both ensembles; the rest adds speed.
 * Test it with `checkModel`.
 */
export interface Model {
  /** The number of spins. */
  readonly size: number;
  /** The energy of a state. */
  energy(spins: Int8Array): number;
  /** The energy after flipping `site`, less the energy before. Leaves `spins` as it was. */
  flipCost(spins: Int8Array, site: number): number;
  /** The other sites whose flip cost can change when `site` flips. Default: all of them. */
  neighbors?(site: number): Iterable<number>;
  /** Caches sums over one state as it changes, for a model whose costs are faster that way. */
  track?(spins: Int8Array): Tracker;
  /** Two models that add up to this one. RRR proposes from `sparse` and accepts on `dense`. */
  readonly split?: { readonly sparse: Model; readonly dense: Model };
}

/** Cached sums over one state of a {@linkcode Model}. */
export interface Tracker {
  /** As the model's `flipCost`, in the tracked state. */
  flipCost(site: number): number;
  /** Called just after `site` has been flipped in the tracked state. */
  flipped(site: number): void;
}

/** The model's own tracker, or else those of its parts, or else one that caches nothing. */
export function trackerOf(model: Model, spins: Int8Array): Tracker {
  if (model.track) return model.track(spins);
  const { split } = model;
  if (split?.sparse.track || split?.dense.track) {
    const sparse = trackerOf(split.sparse, spins), dense = trackerOf(split.dense, spins);
    return {
      flipCost: (site) => sparse.flipCost(site) + dense.flipCost(site),
      flipped(site: number): void {
        sparse.flipped(site);
        dense.flipped(site);
      },
    };
  }
  return {
    flipCost(site: number): number {
      const cost = model.flipCost(spins, site);
      if (typeof cost === "number" && !Number.isNaN(cost)) return cost;
      throw new InputError(`Cannot use the model as flipCost of site ${site} is ${quote(cost)}`);
    },
    flipped(): void {},
  };
}

/** By their `kind`, the systems that callers may mistake for a model of spins. */
const OTHER_SYSTEMS = new Map<unknown, { name: string; method?: string }>([
  ["robust", { name: "a robust ensemble", method: "robust" }],
  ["quantum", { name: "a quantum model", method: "sqa" }],
  ["continuous", { name: "a quantum model", method: "sqa" }],
  ["potts", { name: "a Potts model" }],
]);

function describe(action: string, given: unknown): string {
  if (given instanceof Promise) return "a promise (is an await missing?)";
  const { name, method } = OTHER_SYSTEMS.get((given as { kind?: unknown })?.kind) ?? {};
  if (!name) return quote(given);
  if (!method) return name;
  return `${name}, so pass its base model${action === "solve" ? ` with method: "${method}"` : ""}`;
}

export function requireModel(action: string, model: unknown): asserts model is Model {
  const { size, energy, flipCost, split } = (model ?? {}) as Partial<Model>;
  if (typeof energy !== "function" || typeof flipCost !== "function") {
    throw new InputError(
      `Cannot ${action} as it needs a model of spins, with size, energy and flipCost: got ${
        describe(action, model)
      }`,
    );
  }
  if (!Number.isInteger(size) || size! < 0 || size! > MAX_SPINS) {
    throw new InputError(
      `Cannot ${action} as size must be a whole number from 0 to ${MAX_SPINS}: size is ${
        quote(size)
      }`,
    );
  }
  for (const name of split ? ["sparse", "dense"] as const : []) {
    const part = split![name];
    requireModel(`${action} with split.${name}`, part);
    if (part.size !== size) {
      throw new InputError(
        `Cannot ${action} as split.${name} must have the model's ${size} spins: ` +
          `it has ${part.size}`,
      );
    }
  }
}
