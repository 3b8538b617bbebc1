// The generated problems on which `solve` is compared with other solvers in docs/performance.md.
import { parseModel, type Polynomial, polynomial, randomSat } from "../../mod.ts";
import { outputOf } from "./timing.ts";

type Term = [number[], number];

/**
 * Random integers below a bound, or undefined without Python. The results in docs/performance.md
 * are for instances made from Python's random numbers, so another generator would not do.
 */
async function draws(
  python: string,
  { bound, count }: { bound: number; count: number },
): Promise<number[] | undefined> {
  const script =
    `import random; random.seed(1); print([random.randrange(${bound}) for _ in range(${count})])`;
  const output = await outputOf(python, ["-c", script]);
  return output ? JSON.parse(output) : undefined;
}

/**
 * Max-Cut on the periodic cubic lattice. Bit 3 × site + axis gives the weight, ±1, of the bond from
 * that site along that axis. The rudy format is a list of edges, with sites counted from 1.
 */
function cubicCut(length: number, bits: number[]): Polynomial {
  const rows = bits.map((bit, bond) => {
    const site = Math.floor(bond / 3), stride = length ** (bond % 3);
    const wraps = Math.floor(site / stride) % length === length - 1;
    return `${site + 1} ${site + 1 + stride * (wraps ? 1 - length : 1)} ${2 * bit - 1}\n`;
  });
  return parseModel(`${length ** 3} ${rows.length}\n${rows.join("")}`, { format: "rudy" });
}

/** Palubeckis's QUBO (Annals of Operations Research 131, 2004), negated to be minimised. */
function palubeckis(
  { size, density, seed }: { size: number; density: number; seed: number },
): Polynomial {
  // The Park–Miller generator. The same seed and order of draws give the published instance.
  const uniform = (): number => (seed = 16807 * seed % 2147483647) / 2147483648;
  const weight = (): number => 100 - Math.floor(201 * uniform());
  // The matrix is symmetric with entries from −100 to 100, so each pair counts twice.
  function* terms(): Generator<Term> {
    for (let i = 0; i < size; i++) {
      yield [[i], weight()];
      for (let j = i + 1; j < size; j++) if (uniform() <= density) yield [[i, j], 2 * weight()];
    }
  }
  return polynomial(terms(), { vartype: "binary" });
}

/**
 * A travelling salesman QUBO, with a bit for each city at each stop. A valid state's energy is the
 * length of its tour.
 */
export function tour(places: number[][]): Polynomial {
  const { length } = places;
  const distances = places.map(([x, y]) =>
    places.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))
  );
  // Each city and each stop costs penalty × (its bits that are set − 1)². Expanded, that gives
  // −penalty for each bit, 2 × penalty for each pair (added once from either end), and a constant.
  const penalty = 2 * Math.max(...distances.flat()), terms: Term[] = [];
  const bit = (city: number, stop: number): number => city * length + stop % length;
  for (let city = 0; city < length; city++) {
    for (let stop = 0; stop < length; stop++) {
      const here = bit(city, stop);
      terms.push([[here], -2 * penalty]);
      for (let other = 0; other < length; other++) {
        if (other !== stop) terms.push([[here, bit(city, other)], penalty]);
        if (other === city) continue;
        terms.push([[here, bit(other, stop)], penalty]);
        terms.push([[here, bit(other, stop + 1)], distances[city][other]]);
      }
    }
  }
  return polynomial(terms, { vartype: "binary", offset: 2 * length * penalty });
}

/**
 * A function that builds each problem, by name. Those that need Python give undefined without it.
 */
export function generatedProblems(
  python: string,
): Record<string, () => Polynomial | Promise<Polynomial | undefined>> {
  const tourOf = async (cities: number): Promise<Polynomial | undefined> => {
    const drawn = await draws(python, { bound: 100, count: 2 * cities });
    return drawn && tour(Array.from({ length: cities }, (_, k) => drawn.slice(2 * k, 2 * k + 2)));
  };
  return {
    cubic16: () =>
      draws(python, { bound: 2, count: 3 * 16 ** 3 }).then((bits) => bits && cubicCut(16, bits)),
    "p3000.1": () => palubeckis({ size: 3000, density: 0.5, seed: 31000 }),
    "p3000.4": () => palubeckis({ size: 3000, density: 1, seed: 34000 }),
    tour14: () => tourOf(14),
    tour24: () => tourOf(24),
    // Random 3-SAT at 4.2 clauses per variable, just below the threshold of satisfiability.
    sat2000: () => randomSat({ size: 2000, clauses: 8400, seed: 1 }),
  };
}
