// The generated problems on which `solve` is compared with other solvers in docs/solver-performance.md.
import { stream } from "../../lib/base/random.ts";
import { parseModel, type Polynomial, polynomial, randomSat } from "../../mod.ts";
import { outputOf } from "./timing.ts";

type Term = [number[], number];

/**
 * Random integers below a bound, or undefined without Python. The results in docs/solver-performance.md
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

/** `penalty` × (Σ coefficient × bit − `total`)², multiplied out. The bits are numbered from 0. */
function squaredSum(coefficients: number[], total: number, penalty: number): Term[] {
  return [
    [[], penalty * total ** 2],
    ...coefficients.flatMap((a, i): Term[] => [
      [[i], penalty * a * (a - 2 * total)],
      ...coefficients.slice(0, i).map((b, j): Term => [[j, i], 2 * penalty * a * b]),
    ]),
  ];
}

function qubo(...terms: Term[][]): Polynomial {
  return polynomial(terms.flat(), { vartype: "binary" });
}

function rewards(values: number[]): Term[] {
  return values.map((value, i) => [[i], -value]);
}

/** The weights 1, 2, 4 and so on of the slack bits that turn "at most `bound`" into an equation. */
function slackWeights(bound: number): number[] {
  return Array.from({ length: Math.floor(Math.log2(bound)) + 1 }, (_, bit) => 2 ** bit);
}

/** Picks `count` of the values, with the largest sum. */
export function pick(values: number[], count: number, penalty: number): Polynomial {
  return qubo(rewards(values), squaredSum(values.map(() => 1), count, penalty));
}

export interface Knapsack {
  weights: number[];
  values: number[];
  capacity: number;
}

export function knapsack({ weights, values, capacity }: Knapsack, penalty: number): Polynomial {
  const coefficients = [...weights, ...slackWeights(capacity)];
  return qubo(rewards(values), squaredSum(coefficients, capacity, penalty));
}

/** The largest value that fits, by dynamic programming. */
export function bestPacking({ weights, values, capacity }: Knapsack): number {
  const best = new Float64Array(capacity + 1);
  weights.forEach((weight, item) => {
    for (let room = capacity; room >= weight; room--) {
      best[room] = Math.max(best[room], best[room - weight] + values[item]);
    }
  });
  return best[capacity];
}

/** A model, with its lowest energy if that is known. */
export interface PenaltyProblem {
  model: Polynomial;
  optimum?: number;
}

/** Random problems with penalties, of the kinds that people write as a QUBO. */
export function penaltyProblems(seed: number): Record<string, () => PenaltyProblem> {
  const drawsOf = (name: string): (length: number, from: number, to: number) => number[] => {
    const random = stream(seed, name);
    return (length, from, to) => Array.from({ length }, () => from + random.below(to - from + 1));
  };
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const packing = (size: number): PenaltyProblem => {
    const draw = drawsOf("knapsack"), weights = draw(size, 1, 100), values = draw(size, 1, 100);
    const items = { weights, values, capacity: Math.floor(sum(weights) / 3) };
    return { model: knapsack(items, 200), optimum: -bestPacking(items) };
  };
  return {
    pick500: () => {
      const values = drawsOf("pick")(500, 1, 1000), best = values.toSorted((a, b) => b - a);
      return { model: pick(values, 100, 1e5), optimum: -sum(best.slice(0, 100)) };
    },
    knapsack50: () => packing(50),
    knapsack500: () => packing(500),
    // Returns less a risk from three factors, for 30 assets whose prices are within a budget.
    portfolio200: () => {
      const draw = drawsOf("portfolio"), size = 200, budget = 400, penalty = 1e4;
      const risks = [0, 1, 2].map(() => squaredSum(draw(size, -3, 9), 0, 1));
      const prices = [...draw(size, 5, 30), ...slackWeights(budget)];
      const count = squaredSum(new Array(size).fill(1), 30, 100 * penalty);
      const returns = rewards(draw(size, 0, 500));
      return { model: qubo(returns, ...risks, count, squaredSum(prices, budget, penalty)) };
    },
    // A market split: four equations in 30 bits, which a hidden state satisfies.
    split30: () => {
      const draw = drawsOf("split"), hidden = draw(30, 0, 1);
      const equations = [0, 1, 2, 3].map(() => draw(30, 0, 99)).map((row) =>
        squaredSum(row, sum(row.filter((_, i) => hidden[i])), 1)
      );
      return { model: qubo(...equations), optimum: 0 };
    },
    // The largest independent set of a random graph in which a tenth of the pairs are edges.
    independent1500: () => {
      const draw = drawsOf("independent"), size = 1500;
      const edges = Array.from(
        { length: size },
        (_, i) => draw(i, 0, 9).flatMap((drawn, j): Term[] => drawn === 0 ? [[[j, i], 2]] : []),
      );
      return { model: qubo(rewards(new Array(size).fill(1)), edges.flat()) };
    },
  };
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
