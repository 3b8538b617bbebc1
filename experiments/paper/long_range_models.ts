// Models with a few strong couplings and many weak ones. With `strength` 0, only the strong remain.
import {
  type Polynomial,
  polynomial,
  regularGraph,
  sherringtonKirkpatrick,
} from "@rrr/monte-carlo";

type Term = [sites: number[], weight: number];

/** A threshold that separates the graph of `sparsePlusDense` from its dense part. */
export const GRAPH_THRESHOLD = 1 / 2;
/** A threshold that keeps each spin's 20 nearest partners in `dipolarFilm`. */
export const FILM_THRESHOLD = 1 / 16;

/** A ±1 spin glass on a random graph of degree 3, plus `strength` times a Gaussian SK model. */
export function sparsePlusDense(
  { size, strength, seed }: { size: number; strength: number; seed: number },
): Polynomial {
  const graph = regularGraph({ size, degree: 3, seed });
  function* terms(): Iterable<Term> {
    const dense = sherringtonKirkpatrick({ size, couplings: "gaussian", seed });
    for (const [sites, weight] of dense.terms()) yield [sites, strength * weight];
    yield* graph.terms();
  }
  return strength === 0 ? graph : polynomial(terms(), { size });
}

/**
 * A periodic square film whose spins point out of its plane. Neighbours prefer to be parallel, by an
 * exchange of 2, and all pairs to be opposed, by the dipolar 1/r³ at their shortest distance. When
 * cold, it forms stripes. `strength` multiplies the couplings below `FILM_THRESHOLD`.
 */
export function dipolarFilm(
  { length, strength = 1 }: { length: number; strength?: number },
): Polynomial {
  const size = length ** 2;
  const gap = (a: number, b: number): number => Math.min(Math.abs(a - b), length - Math.abs(a - b));
  function* terms(): Iterable<Term> {
    for (let i = 0; i < size; i++) {
      for (let j = i + 1; j < size; j++) {
        const square = gap(i % length, j % length) ** 2 +
          gap(Math.floor(i / length), Math.floor(j / length)) ** 2;
        const coupling = 1 / (square * Math.sqrt(square)) - (square === 1 ? 2 : 0);
        if (Math.abs(coupling) >= FILM_THRESHOLD) yield [[i, j], coupling];
        else if (strength > 0) yield [[i, j], strength * coupling];
      }
    }
  }
  return polynomial(terms(), { size });
}
