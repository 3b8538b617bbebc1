// Models with a few strong couplings and many weak ones.
import {
  type Polynomial,
  polynomial,
  regularGraph,
  sherringtonKirkpatrick,
} from "@rrr/monte-carlo";

type Term = [sites: number[], weight: number];

/** A ±1 spin glass on a random graph of degree 3, plus `strength` times a Gaussian SK model. */
export function sparsePlusDense(
  { size, strength, seed }: { size: number; strength: number; seed: number },
): Polynomial {
  function* terms(): Iterable<Term> {
    const dense = sherringtonKirkpatrick({ size, couplings: "gaussian", seed });
    for (const [sites, weight] of dense.terms()) yield [sites, strength * weight];
    yield* regularGraph({ size, degree: 3, seed }).terms();
  }
  return polynomial(terms(), { size });
}

/** A periodic square film. The coupling of two spins depends on their shortest distance. */
export function film(length: number, couplingAt: (distance: number) => number): Polynomial {
  const size = length ** 2;
  const gap = (a: number, b: number): number => Math.min(Math.abs(a - b), length - Math.abs(a - b));
  function* terms(): Iterable<Term> {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const dx = gap(i % length, j % length);
        const dy = gap(Math.floor(i / length), Math.floor(j / length));
        yield [[j, i], couplingAt(Math.sqrt(dx * dx + dy * dy))];
      }
    }
  }
  return polynomial(terms(), { size });
}

/**
 * A thin magnetic film whose spins point out of its plane. Neighbours prefer to be parallel, by an
 * exchange of 2, and all pairs to be opposed, by the dipolar 1/r³. When cold, it forms stripes.
 */
export function dipolarFilm(length: number): Polynomial {
  return film(length, (r) => 1 / (r * r * r) - (r === 1 ? 2 : 0));
}
