// One table of statistical tests, which every sampler must pass, readable and as a kernel.
import { sum } from "d3-array";
import { sparsePlusDense } from "../../experiments/paper/long_range_models.ts";
import { MarkovChain } from "../../lib/chains/markov_chain.ts";
import { exact } from "../../lib/systems/exact.ts";
import {
  pSpin,
  randomSat,
  regularGraph,
  sherringtonKirkpatrick,
} from "../../lib/models/generators.ts";
import { lattice } from "../../lib/models/lattice.ts";
import { quantum } from "../../lib/models/ensembles.ts";
import { perceptron } from "../../lib/models/perceptron.ts";
import { polynomial } from "../../lib/models/polynomial.ts";
import { potts } from "../../lib/models/potts.ts";
import { kindOf } from "../../lib/systems/system.ts";
import { allStates } from "./arbitraries.ts";
import { assertAgrees } from "./assert.ts";
import { measureInBatches } from "./batches.ts";
import { EXACT_CASES, exactModel, replicate } from "./exact_cases.ts";
import { energyByLists } from "./potts_cases.ts";

const withFields = (model, weights) =>
  polynomial([...model.terms(), ...weights.map((weight, site) => [[site], weight])]);

/** Shapes that lead to the representations which the fixtures do not reach. */
const SHAPES = {
  "3-spin, ±1": pSpin({ size: 6, order: 3, degree: 2, seed: 1 }),
  "3-spin, Gaussian": pSpin({ size: 6, order: 3, degree: 3, couplings: "gaussian" }),
  "3-SAT": randomSat({ size: 6, clauses: 14 }),
  "a ring with Gaussian couplings": lattice({ length: 9, dimension: 1, couplings: "gaussian" }),
  "a ring with even fields": withFields(lattice({ length: 9, dimension: 1 }), [2, 0, -2]),
  "a ring with odd fields": withFields(lattice({ length: 9, dimension: 1 }), [1, 0, -1]),
  "SK with real fields": withFields(sherringtonKirkpatrick({ size: 5 }), [0.3, -0.71, Math.PI / 9]),
  "Gaussian SK": sherringtonKirkpatrick({ size: 5, couplings: "gaussian" }),
  "a QUBO": polynomial([[[0], -1], [[0, 1], 2], [[1, 2], -1.5], [[2], 1]], {
    vartype: "binary",
    offset: 3,
  }),
};
const ENSEMBLES = [{}, { transverseField: 1, replicas: 5 }, { gamma: 0.7, replicas: 7 }];

function computed(title, system, beta) {
  return { title, system, beta, ...exact(system, { beta }) };
}

const cubic = exactModel("cubic-gaussian.coo"), sk = exactModel("sk-binary.coo");
const pairs = [...cubic.terms()];
const part = (keep) => polynomial(pairs.filter((_, k) => keep(k)), { size: 10 });
const own = (model) => ({
  size: model.size,
  energy: (spins) => model.energy(spins),
  flipCost: (spins, site) => model.flipCost(spins, site),
});

const shapesIn = (ensembles) =>
  Object.entries(SHAPES).flatMap(([name, model]) =>
    ensembles.map((ensemble) =>
      computed(`${name} ${JSON.stringify(ensemble)}`, replicate(model, ensemble), 0.5)
    )
  );

/** These take most of the time, so only the slow tests run them. */
export const REPLICATED_CASES = shapesIn(ENSEMBLES.slice(1));
export const ENSEMBLE_SAMPLERS = ["metropolis", "rrr", "heat-bath"];

export const CASES = [
  // At β = 1 the hub's gap is 10⁻⁶, so no chain of this length can measure it.
  ...EXACT_CASES.filter(({ file, beta }) => !(file === "hub-integer.coo" && beta === 1)),
  ...shapesIn([{}]),
  computed("degree 7", regularGraph({ size: 16, degree: 7 }), 0.25),
  computed("degree 4", regularGraph({ size: 18, degree: 4 }), 0.5),
  computed("β = 0", cubic, 0),
  computed("one robust replica", replicate(sk, { gamma: 2, replicas: 1 }), 1),
];

const magnet = (length, dimension) => lattice({ length, dimension, couplings: "ferromagnetic" });
/** For clusters: all that they can run, and magnets, on which they run without the heat-bath. */
export const PAIR_CASES = [
  ...CASES.filter(({ system }) => kindOf(system).samplers.includes("cluster")),
  computed("a square magnet", magnet(4, 2), 0.44),
  computed("a magnet in a field", withFields(magnet(3, 2), [0.3, 0, -0.1]), 0.7),
  computed(
    "a Gaussian tree",
    polynomial([1, 2, 3, 4, 5, 6, 7].map((k) => [[k < 7 ? 0 : 6, k], Math.sin(2 * k)]), {
      size: 9,
    }),
    1,
  ),
  computed("a hot magnet", magnet(4, 1), 0),
];

const perceptronsIn = (ensembles, ...shapes) =>
  shapes.flatMap(([size, patterns, beta]) =>
    ensembles.map((ensemble) =>
      computed(
        `a perceptron of ${size} × ${patterns} ${JSON.stringify(ensemble)}`,
        replicate(perceptron({ size, patterns }), ensemble),
        beta,
      )
    )
  );

export const OWN_CASES = [
  computed("the bare interface", own(sk), 1),
  computed("a split model", {
    ...own(cubic),
    split: { sparse: part((k) => k % 2), dense: part((k) => k % 2 === 0) },
  }, 0.7),
  ...perceptronsIn(ENSEMBLES, [5, 4, 0.8]),
  ...perceptronsIn([{}], [6, 5, 0.8]),
];

/** Odd and even sizes, and from no patterns to several of the kernel's blocks of 128. */
export const PERCEPTRON_CASES = [
  ...perceptronsIn(ENSEMBLES, [5, 4, 0.8], [4, 130, 0.1]),
  ...perceptronsIn([{}], [6, 5, 0.8], [1, 3, 0.5], [2, 3, 0.5], [3, 0, 1], [7, 300, 0.1]),
];

/** The stationary acceptance of RRR, by its definition, where `sparse` is E_s. */
function splitAcceptance(model, sparse, beta) {
  const rate = (spins, site) => Math.min(1, Math.exp(-beta * sparse.flipCost(spins, site)));
  const total = (spins) => sum(spins, (_, site) => rate(spins, site));
  const { logZ } = exact(model, { beta });
  return sum(allStates(model.size), (spins) => {
    const z = total(spins);
    return Math.exp(-beta * model.energy(spins) - logZ) * sum(spins, (spin, site) => {
      const denseCost = model.flipCost(spins, site) - sparse.flipCost(spins, site);
      const odds = z / total(spins.with(site, -spin)) * Math.exp(-beta * denseCost);
      return rate(spins, site) / z * Math.min(1, odds);
    });
  });
}

/** `inSpins` is the model in ±1 spins, from which E_s is taken independently of the library. */
function splitCase(name, system, beta, split, inSpins = system) {
  const strong = [...inSpins.terms()]
    .filter(([sites, weight]) => sites.length === 1 || Math.abs(weight) >= split);
  const rrr = splitAcceptance(system, polynomial(strong, { size: system.size }), beta);
  return { ...computed(`${name}, split at ${split}`, system, beta), split, acceptance: { rrr } };
}

const mixed = withFields(sparsePlusDense({ size: 8, strength: 0.4, seed: 1 }), [0.3, -0.01]);
const inWholeNumbers = polynomial(
  [...mixed.terms()].map(([sites, weight]) => [sites, Math.round(8 * weight) / 4]),
);
const ring = lattice({ length: 10, dimension: 1, couplings: "gaussian" });
const mixedParts = (keep) =>
  polynomial([...mixed.terms()].filter(([sites]) => keep(sites.at(-1) - sites[0])), { size: 8 });
const ownSplit = { sparse: mixedParts((gap) => gap < 3), dense: mixedParts((gap) => gap >= 3) };
/** In E_s alone, all spins up has rates of 10⁻¹⁷. The dense part lets the chain leave it. */
const trap = polynomial([[[0], -20], [[0, 1], 9.75], [[0, 2], 9.75], [[1], -30], [[2], -30]]);

/** For RRR alone. */
export const SPLIT_CASES = [
  splitCase("a graph plus SK", mixed, 1, 0.5),
  splitCase("a graph plus SK", mixed, 0.7, 0.125),
  splitCase("only the fields", mixed, 0.5, 100),
  splitCase("nothing dense", mixed, 0.7, 1e-9),
  splitCase("whole numbers, some at the threshold", inWholeNumbers, 0.4, 0.5),
  splitCase("a sparse model", ring, 0.8, 0.7),
  splitCase("a sparse part that is frozen by itself", trap, 1, 10),
  splitCase(
    "a QUBO",
    SHAPES["a QUBO"],
    1,
    0.5,
    polynomial([[[0, 1], 0.5], [[1, 2], -0.375], [[1], 0.125], [[2], 0.125]]),
  ),
  {
    ...computed("two polynomials of one's own", { ...own(mixed), split: ownSplit }, 0.6),
    acceptance: { rrr: splitAcceptance(mixed, ownSplit.sparse, 0.6) },
  },
];

const edges = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0], [0, 2]];
const pottsOnEdges = (weight, fields) =>
  potts({ size: 5, states: 3, couplings: edges.map(([i, j]) => [i, j, weight(i, j)]), fields });
export const POTTS_CASES = [
  computed(
    "Potts, q = 3",
    potts({ size: 5, states: 3, couplings: edges.map(([i, j]) => [i, j, -1]) }),
    1,
  ),
  computed(
    "Potts, q = 5, with fields",
    potts({
      size: 5,
      states: 5,
      couplings: edges.map(([i, j]) => [i, j, Math.sin(i + 3 * j)]),
      fields: [[0, 4, -0.8]],
    }),
    1.5,
  ),
  ...[
    ["a square magnet", potts(magnet(3, 2), { states: 3 }), 1],
    ["a ±1 glass", potts(regularGraph({ size: 6, degree: 3 }), { states: 4 }), 1.5],
    ["two states", potts(sk, { states: 2 }), 1],
    ["ten states", potts(magnet(4, 1), { states: 10 }), 2],
    ["β = 0", potts(magnet(4, 1), { states: 3 }), 0],
    ["integer fields", pottsOnEdges((i) => -1 - i % 2, [[0, 1, -2], [3, 2, 1]]), 0.7],
    [
      "a real magnet in fields",
      pottsOnEdges((i, j) => -Math.abs(Math.sin(i + 3 * j)), [[1, 0, 0.6], [4, 2, -0.9]]),
      1.2,
    ],
  ].map(([name, system, beta]) => computed(`Potts, ${name}`, system, beta)),
].map((row) => ({ ...row, acceptance: pottsAcceptances(row) }));
export const POTTS_MAGNETS = POTTS_CASES.filter(({ system }) => kindOf(system).isMagnet);

/** The stationary acceptances of Metropolis and RRR, by a sum over all states and moves. */
function pottsAcceptances({ system, beta }) {
  const { size, states } = system, count = states ** size, moves = size * (states - 1);
  const digit = (state, site) => Math.floor(state / states ** site) % states;
  const all = (value) => Array.from({ length: count }, (_, state) => value(state));
  const weights = all((state) =>
    Math.exp(-beta * energyByLists(system, Array.from({ length: size }, (_, k) => digit(state, k))))
  );
  const sumOverMoves = (state, term) => {
    let sum = 0;
    for (let site = 0; site < size; site++) {
      for (let value = 0; value < states; value++) {
        const next = state + (value - digit(state, site)) * states ** site;
        if (next !== state) sum += Math.min(1, weights[next] / weights[state]) * term(next);
      }
    }
    return sum;
  };
  const z = all((state) => sumOverMoves(state, () => 1));
  const total = (values) => values.reduce((sum, value, state) => sum + weights[state] * value, 0);
  const average = (value) => total(all(value)) / total(all(() => 1));
  return {
    metropolis: average((state) => z[state] / moves),
    rrr: average((state) => sumOverMoves(state, (next) => 1 / Math.max(z[state], z[next]))),
  };
}

const pair = polynomial([[[0, 1], 1]]), triangle = exactModel("triangle-fields.coo");
/** A sweep takes time in proportion to βΓ, and its sample is that much better, so `share` is less. */
export const LINE_CASES = [
  ["a triangle with fields", triangle, 1, 0.01],
  ["a triangle with fields", triangle, 1, 1.5],
  ["a triangle with fields", triangle, 2, 100, 0.03],
  ["a triangle with fields", triangle, 200, 1, 0.03],
  ["a pair", pair, 8, 1, 0.3],
  ["a pair", pair, 200, 1, 0.03],
  ["a strong pair", polynomial([[[0, 1], -6], [[0], 0.3]]), 1, 2],
  ["one spin", polynomial([[[0], 1]]), 1, 1],
  ["a square", lattice({ length: 2, dimension: 2, couplings: "ferromagnetic" }), 1, 4, 0.5],
  ["SK", sherringtonKirkpatrick({ size: 6 }), 2, 0.5, 0.5],
  ["SK", sherringtonKirkpatrick({ size: 6 }), 5, 2, 0.1],
  ...["SK with real fields", "a QUBO"].map((name) => [name, SHAPES[name], 1, 1, 0.5]),
  [
    "a path with fields",
    polynomial([[[0, 1], -1], [[1, 2], 0.6], [[0], 0.4]], { size: 7 }),
    2,
    1,
    0.5,
  ],
].map(([name, model, beta, transverseField, share]) => ({
  ...computed(
    `${name}, β = ${beta}, Γ = ${transverseField}`,
    quantum(model, { transverseField }),
    beta,
  ),
  share,
}));

/**
 * Which exact acceptance a sampler must have, if one is known. On their clocks, BKL and WTM move
 * exactly as often as Metropolis.
 */
const EXACT_ACCEPTANCE = {
  metropolis: "metropolis",
  bkl: "metropolis",
  wtm: "metropolis",
  rrr: "rrr",
};

export function check(
  chain,
  { system, energy, magnetization, acceptance, title, share = 1 },
  { sampler, readable },
) {
  const gap = kindOf(system).spinCount * (readable ? 1 : 6);
  const measured = measureInBatches(chain, { samples: share * (readable ? 400 : 600), gap });
  assertAgrees(measured.energy, energy, `energy of ${title}`);
  assertAgrees(measured.magnetization, magnetization, `magnetization of ${title}`);
  const expected = acceptance?.[EXACT_ACCEPTANCE[sampler]];
  if (expected) assertAgrees(measured.acceptance, expected, `acceptance of ${title}`);
}

export function testAgainst(cases, { sampler, readable }) {
  Deno.test(`${sampler}, ${readable ? "readable" : "kernel"}, agrees with ${cases.length} exact cases`, () => {
    for (const row of cases) {
      const setup = { sampler, readable, beta: row.beta, split: row.split, name: row.title };
      check(new MarkovChain(kindOf(row.system), setup), row, setup);
    }
  });
}
