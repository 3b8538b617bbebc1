import { quantum, robust } from "../../lib/models/ensembles.ts";
import { polynomial } from "../../lib/models/polynomial.ts";
import { exact } from "../../lib/systems/exact.ts";
import { allStates } from "./arbitraries.ts";

export const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);

/** Read here, and not by lib/formats, so that a fault there cannot hide one in a sampler. */
export function exactModel(file) {
  const lines = Deno.readTextFileSync(fixture(`exact/${file}`)).trim().split("\n").slice(1);
  const rows = lines.map((line) => line.split(" ").map(Number));
  return polynomial(rows.map(([i, j, w]) => [i === j ? [i] : [i, j], w]));
}

export function replicate(model, { transverseField, gamma, replicas }) {
  if (transverseField) return quantum(model, { transverseField, replicas });
  return gamma ? robust(model, { gamma, replicas }) : model;
}

export const EXACT_CASES = JSON.parse(Deno.readTextFileSync(fixture("exact/values.json"))).map(
  (row) => {
    const { file, beta, transverseField, gamma, replicas } = row;
    const title = `${file} ${JSON.stringify({ beta, transverseField, gamma, replicas })}`;
    return { ...row, title, system: replicate(exactModel(file), row) };
  },
);

export function exactOverlap(model, beta) {
  const { logZ } = exact(model, { beta }), states = allStates(model.size);
  const weights = states.map((spins) => Math.exp(-beta * model.energy(spins) - logZ));
  const correlation = (i, j) =>
    states.reduce((sum, spins, k) => sum + weights[k] * spins[i] * spins[j], 0);
  return model.labels.flatMap((i) => model.labels.map((j) => correlation(i, j) ** 2)).reduce((
    a,
    b,
  ) => a + b) / model.size ** 2;
}
