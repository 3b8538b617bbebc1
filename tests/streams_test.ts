// What a seed gives is cached under STREAM_VERSION. So everything that makes it has a fingerprint of
// its own here: a change to one must raise that version, and something new only adds a line.
import { tour } from "../experiments/bench/problems.ts";
import { sparsePlusDense } from "../experiments/paper/long_range_models.ts";
import { hash } from "../lib/base/hash.ts";
import { stream } from "../lib/base/random.ts";
import { STREAM_VERSION } from "../lib/base/version.ts";
import { MarkovChain } from "../lib/chains/markov_chain.ts";
import { OBSERVABLE_NAMES } from "../lib/equilibrium/observables.ts";
import { ANNEALERS } from "../lib/kernels/annealer.ts";
import { COUPLINGS } from "../lib/models/couplings.ts";
import { GEOMETRIES } from "../lib/models/geometry.ts";
import { SAMPLERS } from "../lib/samplers/engine.ts";
import { descendByClusters } from "../lib/solve/cluster_descent.ts";
import { driverOf } from "../lib/solve/drivers.ts";
import { partitionCrossover } from "../lib/solve/crossover.ts";
import { plansFor } from "../lib/solve/plans.ts";
import { Incumbent } from "../lib/solve/search.ts";
import { METHODS } from "../lib/solve/types.ts";
import { contextOf } from "../lib/study/runs.ts";
import { kindOf } from "../lib/systems/system.ts";
import * as rrr from "../mod.ts";
import { assert } from "./support/assert.ts";
import { watched } from "./support/watched.ts";

/** Add lines freely. Change one only together with STREAM_VERSION, and this with it. */
const PINNED_VERSION = 4;
const FINGERPRINTS = {
  "study: seeds": "929a1c8c20b9",
  "generator: lattice, binary": "9d2fb6a5e844",
  "generator: lattice, gaussian": "6e77afab3e92",
  "generator: lattice, ferromagnetic": "2159254d7c4c",
  "generator: pSpin, binary": "9498774860f2",
  "generator: pSpin, gaussian": "dffe0da5bf5d",
  "generator: pSpin, ferromagnetic": "a236901db598",
  "generator: perceptron": "a61cb129b478",
  "generator: randomSat": "f15a05db558c",
  "generator: regularGraph, binary": "8b3d659158f2",
  "generator: regularGraph, gaussian": "e7a080840dd6",
  "generator: regularGraph, ferromagnetic": "b89a1d3ea1b3",
  "generator: sherringtonKirkpatrick, binary": "422b334a6701",
  "generator: sherringtonKirkpatrick, gaussian": "25366bd4c372",
  "generator: sherringtonKirkpatrick, ferromagnetic": "fc2eb182fd13",
  "generator: lattice, antiferromagnetic": "087e5e68dd41",
  "generator: pSpin, antiferromagnetic": "bf27a8bbffa2",
  "generator: regularGraph, antiferromagnetic": "6342cedb4f21",
  "generator: sherringtonKirkpatrick, antiferromagnetic": "11cafda85edd",
  "sampler: auto": "0d65bd43aa8d",
  "sampler: metropolis, kernel": "ed938544edd1",
  "sampler: metropolis, readable": "2c5ebbf611e9",
  "sampler: bkl, kernel": "63043ef992da",
  "sampler: bkl, readable": "8f011bf46f42",
  "sampler: wtm, kernel": "1192eebfa862",
  "sampler: wtm, readable": "22d01ff9844f",
  "sampler: rrr, kernel": "02a66d8a2852",
  "sampler: rrr, readable": "e7c8472ea788",
  "sampler: heat-bath, kernel": "0262724b16a7",
  "sampler: heat-bath, readable": "9d1e84ebed15",
  "sampler: cluster, kernel": "9defb808b3c8",
  "sampler: cluster, readable": "732647daec34",
  "sampler: auto in continuous time": "809df1bb31a0",
  "sampler: heat-bath in continuous time, kernel": "99ae05a1aa06",
  "sampler: heat-bath in continuous time, readable": "2ae46ea2a3be",
  "sampler: cluster in continuous time, kernel": "d766e43b2d9c",
  "sampler: cluster in continuous time, readable": "124a82e553c1",
  "sampler: auto on the perceptron": "cbae959972a8",
  "sampler: metropolis on the perceptron, kernel": "7e0b153bfca0",
  "sampler: bkl on the perceptron, kernel": "811a5c757299",
  "sampler: wtm on the perceptron, kernel": "0be5d30e8efb",
  "sampler: rrr on the perceptron, kernel": "f75227fac5b5",
  "sampler: heat-bath on the perceptron, kernel": "c90bb27f44ec",
  "sampler: metropolis on the perceptron, readable": "4fb59e5445a5",
  "sampler: bkl on the perceptron, readable": "279429882847",
  "sampler: wtm on the perceptron, readable": "ebf87537d67c",
  "sampler: rrr on the perceptron, readable": "8793b3e2fb24",
  "sampler: heat-bath on the perceptron, readable": "7a9574e4cc70",
  "sampler: auto on Potts": "a0f3d756ce80",
  "sampler: metropolis on Potts, readable": "5d9e86b84905",
  "sampler: bkl on Potts, readable": "5b9c6806737d",
  "sampler: wtm on Potts, readable": "4b66943bac4d",
  "sampler: rrr on Potts, readable": "6b43ae2007cc",
  "sampler: auto's split": "d2b15fe6b88a",
  "sampler: rrr with a split, kernel": "69968fd966c4",
  "sampler: rrr with a split, readable": "05d010be4426",
  "sampler: tempering": "ef74daa9568c",
  "sampler: auto on a Potts magnet": "cf72f9e38b78",
  "sampler: bkl on Potts, kernel": "cd93785cf970",
  "sampler: bkl on a Potts magnet, kernel": "7dceb6d5eb1b",
  "sampler: bkl on a Potts magnet, readable": "67fe940a9fbe",
  "sampler: cluster on a Potts magnet, kernel": "9ee0f2698590",
  "sampler: cluster on a Potts magnet, readable": "dd29be120c92",
  "sampler: metropolis on Potts, kernel": "468713131815",
  "sampler: metropolis on a Potts magnet, kernel": "05879a852816",
  "sampler: metropolis on a Potts magnet, readable": "3722db958137",
  "sampler: rrr on Potts, kernel": "a72b25ee3a0e",
  "sampler: rrr on a Potts magnet, kernel": "b94258617a26",
  "sampler: rrr on a Potts magnet, readable": "747a750cf0b1",
  "sampler: wtm on Potts, kernel": "758edcbf2bdb",
  "sampler: wtm on a Potts magnet, kernel": "b85b07ff68c4",
  "sampler: wtm on a Potts magnet, readable": "984e7165d588",
  "solver: auto": "f8663d836e08",
  "solver: sa": "f8663d836e08",
  "solver: sqa": "43f801dc3587",
  "solver: robust": "81ced3966423",
  "solver: tempering": "0f15a3fe957f",
  "solver: extremal": "cfc490d0a6ef",
  "solver: tabu": "82ff634b9447",
  "solver: k-opt": "ab6cde659c81",
  "solver: default budget": "4d1afe53a733",
  "solver: walk": "65ce55cf6d54",
  "solver: sa on Potts": "bfe01c226f31",
  "solver: walk on Potts": "c0f02cfe0b5c",
  "optimiser: simd": "39f5207f6178",
  "optimiser: multiSpin": "90def09bc227",
  "optimiser: dense": "68e792cb9e69",
  "optimiser: cluster descent": "04062ae641fd",
  "optimiser: crossover": "014f5f752395",
  "sample: conditions.beta": "6c8cf9cf5471",
  "sample: energy.mean": "fc3699dab3c2",
  "sample: energy.error": "8df75a86bb5e",
  "sample: energy.tau": "c7cc6456980e",
  "sample: energy.rHat": "56465bde7083",
  "sample: magnetization.mean": "50ee276ed456",
  "sample: magnetization.error": "e74065be9616",
  "sample: magnetization.tau": "705471b0a348",
  "sample: magnetization.rHat": "272c23822d3d",
  "sample: absoluteMagnetization.mean": "0853ea8a4b26",
  "sample: absoluteMagnetization.error": "0cab3378ce8c",
  "sample: absoluteMagnetization.tau": "d53e1a5178a5",
  "sample: absoluteMagnetization.rHat": "5c0a862c59e3",
  "sample: specificHeat.mean": "abb9dc23c5f6",
  "sample: specificHeat.error": "061851d63471",
  "sample: susceptibility.mean": "2e8cbbb95fc4",
  "sample: susceptibility.error": "6333258b0f7a",
  "sample: absoluteSusceptibility.mean": "c459ba5f9cef",
  "sample: absoluteSusceptibility.error": "cef996bf63af",
  "sample: binder.mean": "8c0f3c8c9e8c",
  "sample: binder.error": "9ee0d51c80e0",
  "sample: overlap.mean": "12389b2b7603",
  "sample: overlap.error": "43f0afca3a51",
  "sample: acceptance": "2c328f6b4545",
  "sample: attempts": "40138cc97adb",
  "sample: moves": "0397d710fde6",
  "sample: sweeps": "2fb5489cae50",
  "sample: burnIn": "3d8883434b19",
  "sample: chains": "65741e0307d4",
  "sample: sampler": "646519134ce5",
  "sample: seed": "ef13dc0e51a9",
  "sample: converged": "db903873dcd8",
  "sample: stopped": "84a58aefe4b4",
  "sample: trace.chain": "b41769906f03",
  "sample: trace.sweep": "65fc98bfff6b",
  "sample: trace.energy": "577da362289b",
  "sample: trace.magnetization": "f083967f4a07",
  "sample: conditions.transverseField": "e3e16b4bf862",
  "sample: conditions.replicas": "06f55ecaa035",
  "sample: transverseMagnetization.mean": "f3b0b494e2b5",
  "sample: transverseMagnetization.error": "49677082e831",
  "sample: transverseMagnetization.tau": "ed3ee4a8cc0e",
  "sample: transverseMagnetization.rHat": "708f6df8cfba",
  "sample: conditions.gamma": "548aaa846b1c",
  "sample: observables.own.mean": "e1f469f06f5b",
  "sample: observables.own.error": "408bb99c48ae",
  "sample: observables.own.tau": "dcc2eefaf718",
  "sample: observables.own.rHat": "21c5d4beff93",
  "sample: sites.mean": "6de544776599",
  "sample: sites.error": "5b9e7109abea",
  "sample: pairs.labels": "5d50e3068ab1",
  "sample: pairs.mean": "4ce1bd2b83fc",
  "sample: pairs.error": "d37d27a3d383",
  "sample: ladder": "a0dabedab822",
  "sample: swapRates": "fcf8494b8984",
  "sample: roundTrips": "603cddf1e8cf",
  "sample: distances.distance": "99103a36ae4d",
  "sample: distances.mean": "6adc8a77d632",
  "sample: distances.error": "03c5906cd03f",
  "scan: chains in multi-spin coding": "0c7751d3b1e9",
  "scan: beta": "60ed65daa60d",
  "scan: temperature": "becb644114db",
  "scan: converged": "be86afa756c1",
  "scan: energy.mean": "6851345e86ee",
  "scan: energy.error": "6ecbce0f6a4b",
  "scan: specificHeat.mean": "6801bb151e2e",
  "scan: specificHeat.error": "72a9622e6700",
  "scan: absoluteMagnetization.mean": "24551030ac39",
  "scan: absoluteMagnetization.error": "2a12d90b29d9",
  "scan: susceptibility.mean": "7d13f24ed067",
  "scan: susceptibility.error": "905629fe9b0d",
  "scan: absoluteSusceptibility.mean": "b3f03b5a65ff",
  "scan: absoluteSusceptibility.error": "9708f5e2547d",
  "scan: binder.mean": "bbeac1811fbc",
  "scan: binder.error": "bf88a8ea154a",
  "scan: overlap.mean": "12be38c36253",
  "scan: overlap.error": "44872ed49e47",
  "scan: overlapBinder.mean": "dcc5f1e56af1",
  "scan: overlapBinder.error": "b6ad0ac817ef",
  "scan: correlationLength.mean": "a4fce7bfc02a",
  "scan: correlationLength.error": "d7d0e875462d",
  "scan: overlapHistogram.overlap": "b140d02be24f",
  "scan: overlapHistogram.density": "ec78461742a4",
  "scan: instances": "0ce987164578",
  "scan: chains": "70a2b2553d9f",
  "scan: sweeps": "e160d0aa1202",
  "scan: burnIn": "e160d0aa1202",
  "scan: seed": "cf50d502b22c",
  "scan: sampler": "fdba310266f6",
  "scan: ladder": "0922fa53c297",
  "scan: swapRates": "9323596f2275",
  "scan: stopped": "67e344ab8de9",
  "scan: chains as SIMD replicas": "ac5b064e685b",
  "scan: logZ.mean": "f5ef6b6f5245",
  "scan: logZ.error": "5a6dde0db31b",
  "scan: chains on kernels": "05d992b55cf4",
  "scan: chains by clusters": "d77059750b60",
  "scan: chains of one cold instance": "cc976f41104b",
  "scan: roundTrips": "865761e369e4",
  "scan: chains of Potts variables": "212a95b90bb9",
  "scan: lattice.geometry": "d97ef13c98cb",
  "scan: lattice.lengths": "1a2bf62ee13f",
  "scan: lattice.boundary": "83575b940f57",
  "scan: lattice.couplings": "a5bcbcc9928c",
  "scan: lattice.field": "1740e20f5331",
  "scan: lattice.randomField": "1740e20f5331",
  "scan: errorCorrelations.overlapBinder": "acd71002263c",
  "scan: errorCorrelations.correlationLength": "4703c05e9c59",
  "scan: errorCorrelations.binder": "dee5d8608389",
  "crossings: beta": "fa3d0d6759a7",
  "lattice: cubic": "6ff9f3bd5a84",
  "lattice: triangular": "4190966b84b8",
  "lattice: honeycomb": "ffc6ec57e815",
  "lattice: kagome": "e9f4dca3fe23",
  "exact: conditions.beta": "f4d7c5e343a5",
  "exact: energy": "7c03dd1213e8",
  "exact: magnetization": "d63c96c249c5",
  "exact: logZ": "bb940b36e728",
  "exact: groundEnergy": "9e756942345b",
  "exact: specificHeat": "1841e0ebe1cb",
  "exact: susceptibility": "6883b39984d8",
  "exact: binder": "40afae7542af",
  "exact: absoluteMagnetization": "0ccc7a2d56c4",
  "exact: absoluteSusceptibility": "633595e586d2",
  "exact: conditions.transverseField": "e3e16b4bf862",
  "exact: conditions.replicas": "06f55ecaa035",
  "exact: quantumGroundEnergy": "48c59c61bc3c",
  "exact: transverseMagnetization": "705566a40684",
  "exact: conditions.gamma": "548aaa846b1c",
  "relax: step": "ad678f6f8c80",
  "relax: energy": "7b1e7afcc197",
  "relax: acceptance": "d76b5713c51e",
  "relax: own": "ae91cd02ab10",
  "relax: selfOverlap": "e0e52ffbcfb3",
  "relax: crossOverlap": "071086f49442",
};

/**
 * Seven digits, and 0 for what is only rounding, as the last bits of exp and log differ between
 * machines. The factor keeps short fractions, such as 1/256, off the edge between two roundings.
 */
function rounded(_, value) {
  if (typeof value !== "number") return value;
  return Math.abs(value) < 1e-9 ? "0" : (value * Math.SQRT2).toPrecision(7);
}

/** What is wrong with the `pinned` fingerprints, given the `actual` ones, and what to do about it. */
function complaints(actual, pinned) {
  const line = (name) => `  "${name}": "${actual[name]}",`, names = Object.keys(actual);
  return [
    [
      "These have changed, which leaves cached runs stale. If that is meant, raise STREAM_VERSION " +
      "and PINNED_VERSION, and replace their lines in FINGERPRINTS:",
      names.filter((name) => name in pinned && pinned[name] !== actual[name]).map(line),
    ],
    [
      "These are new. Add their lines to FINGERPRINTS, and leave STREAM_VERSION as it is:",
      names.filter((name) => !(name in pinned)).map(line),
    ],
    [
      "These are gone. If that is meant, delete their lines from FINGERPRINTS:",
      Object.keys(pinned).filter((name) => !(name in actual)).map((name) => `  "${name}"`),
    ],
  ].flatMap(([advice, lines]) => lines.length > 0 ? [advice, ...lines] : []).join("\n");
}

const GROUPS = [];

/** `run` calls `record(name, value)`. All values under one name make one fingerprint. */
function pin(group, run) {
  GROUPS.push(group);
  Deno.test(`what a seed gives changes only with STREAM_VERSION: ${group}`, async () => {
    const recorded = {};
    await run((name, value) => {
      (recorded[`${group}: ${name}`] ??= []).push(JSON.stringify(value, rounded));
    });
    const actual = Object.entries(recorded).map(([name, all]) => [name, hash(all).slice(0, 12)]);
    const pinned = Object.entries(FINGERPRINTS).filter(([name]) => name.startsWith(`${group}: `));
    const wrong = complaints(Object.fromEntries(actual), Object.fromEntries(pinned));
    assert.ok(wrong === "", wrong);
  });
}

/** Clocks, and words that may be improved. */
const UNPINNED = ["seconds", "advice", "warnings"];

/** Records each field of a result under its own path, such as energy.error. Rows share a path. */
function recordFields(record, value, path = []) {
  if (Array.isArray(value)) value.forEach((row) => recordFields(record, row, path));
  else if (typeof value === "object" && value !== null) {
    for (const [key, field] of Object.entries(value)) {
      if (!UNPINNED.includes(key)) recordFields(record, field, [...path, key]);
    }
  } else if (value !== undefined) record(path.join("."), value);
}

const couplings = "gaussian", seed = 1;

// A change to these models, or one more run under an old name, changes old fingerprints. So if
// something new needs a model or a run of its own, record that only under the new name.

/** Between them, these lead to every layout of the kernels. */
const POLYNOMIALS = [
  rrr.regularGraph({ size: 40, degree: 3, seed }),
  rrr.regularGraph({ size: 40, degree: 3, couplings, seed }),
  rrr.lattice({ length: 6, dimension: 2, seed }),
  rrr.pSpin({ size: 30, order: 3, degree: 3, seed }),
  rrr.pSpin({ size: 30, order: 3, degree: 3, couplings, seed }),
  rrr.randomSat({ size: 20, clauses: 60, seed }),
  rrr.sherringtonKirkpatrick({ size: 24, seed }),
  rrr.sherringtonKirkpatrick({ size: 24, couplings, seed }),
];
const PERCEPTRON = rrr.perceptron({ size: 15, patterns: 6, seed });
const POTTS = rrr.potts({ size: 4, states: 3, couplings: [[0, 1, -1], [1, 2, 0.5], [2, 3, -1]] });
const MAGNET = rrr.lattice({ length: 6, dimension: 2, couplings: "ferromagnetic" });
const withFields = (model) => rrr.polynomial([...model.terms(), [[0], 1], [[3], -2]]);
const SMALL = withFields(rrr.regularGraph({ size: 6, degree: 3, couplings, seed }));
const withEnsembles = (model) => [
  model,
  rrr.quantum(model, { transverseField: 1, replicas: 4 }),
  rrr.robust(model, { gamma: 1, replicas: 3 }),
];
const inContinuousTime = (model) => rrr.quantum(model, { transverseField: 2 });
const SMALL_SYSTEMS = [...withEnsembles(SMALL), inContinuousTime(SMALL), POTTS];

function spinsOf({ size }, name) {
  const random = stream("fingerprint", name);
  return Int8Array.from({ length: size }, () => random.sign());
}

pin("study", (record) => {
  const context = contextOf({ condition: { beta: 1, kind: "a" }, instance: 2 }, seed);
  // As text, since a seed must keep all its digits.
  record("seeds", hash(context));
});

const inEachCoupling = (options) => COUPLINGS.map((couplings) => ({ ...options, couplings }));
const GENERATORS = {
  regularGraph: inEachCoupling({ size: 40, degree: 3 }),
  lattice: inEachCoupling({ length: 4, dimension: 3 }),
  pSpin: inEachCoupling({ size: 30, order: 3, degree: 3 }),
  sherringtonKirkpatrick: inEachCoupling({ size: 12 }),
  randomSat: [{ size: 20, clauses: 60 }, { size: 20, clauses: 30, order: 4 }],
  perceptron: [{ size: 15, patterns: 40 }],
};
const OTHER_EXPORTS = [
  ...["polynomial", "potts", "quantum", "robust", "checkModel", "InputError"],
  ...["parseModel", "readModel", "writeModel", "createChain", "restoreChain"],
  ...["sample", "scan", "crossings", "exact", "relax", "solve"],
];

pin("generator", (record) => {
  for (const name of Object.keys(rrr).filter((name) => !OTHER_EXPORTS.includes(name))) {
    assert.ok(name in GENERATORS, `Add ${name} to GENERATORS, or if it is none, to OTHER_EXPORTS.`);
    for (const options of GENERATORS[name]) {
      const model = rrr[name]({ ...options, seed });
      const energies = Array.from({ length: 16 }, (_, k) => model.energy(spinsOf(model, k)));
      const terms = [...model.terms?.() ?? []];
      record(options.couplings ? `${name}, ${options.couplings}` : name, [energies, terms]);
    }
  }
});

pin("sampler", async (record) => {
  const both = { kernel: false, readable: true }, seen = new Set();
  const pairs = [0, 1, 2, 6, 7].map((k) => POLYNOMIALS[k]);
  const families = [
    ["", [...POLYNOMIALS, MAGNET, SMALL].flatMap(withEnsembles), both],
    [" in continuous time", [...pairs, SMALL].map(inContinuousTime), both],
    [" on the perceptron", withEnsembles(PERCEPTRON), both],
    [" on Potts", [POTTS], both],
    [" on a Potts magnet", [3, 10].map((states) => rrr.potts(MAGNET, { states })), both],
  ];
  for (const [where, systems, forms] of families) {
    for (const kind of systems.map((system) => kindOf(system))) {
      record(`auto${where}`, [0.2, 0.45, 3].map((beta) => kind.chooseSampler(beta)));
      for (const sampler of kind.samplers) {
        seen.add(sampler);
        for (const [form, readable] of Object.entries(forms)) {
          const chain = new MarkovChain(kind, { sampler, readable, beta: 0.7, name: seed });
          chain.advance(500);
          // This begins an epoch, as a long run does.
          chain.setState(chain.spins.slice());
          chain.advance(500);
          record(`${sampler}${where}, ${form}`, [chain.moves, chain.spins.join()]);
        }
      }
    }
  }
  const mixed = kindOf(sparsePlusDense({ size: 100, strength: 0.1, seed }));
  record("auto's split", [1, 2.5].map((beta) => mixed.chooseSplit(beta)));
  for (const [form, readable] of Object.entries(both)) {
    const setup = { sampler: "rrr", split: 0.5, readable, beta: 0.7, name: seed };
    const chain = new MarkovChain(mixed, setup);
    chain.advance(500);
    record(`rrr with a split, ${form}`, [chain.moves, chain.spins.join()]);
  }
  for (const sampler of SAMPLERS) {
    assert.ok(seen.has(sampler), `Add a family of systems on which ${sampler} runs.`);
  }
  for (const model of [POLYNOMIALS[0], POLYNOMIALS[7], PERCEPTRON, MAGNET]) {
    const options = { beta: 1, sampler: "tempering", sweeps: 40, burnIn: 40, chains: 2 };
    record("tempering", (await rrr.sample(model, { ...options, seed, jobs: 1 })).energy.mean);
  }
});

/** Too large to be solved in a few sweeps, so that where a search ends depends on all its steps. */
const GLASS = rrr.regularGraph({ size: 200, degree: 5, seed });
const UNEVEN = withFields(rrr.regularGraph({ size: 200, degree: 5, couplings, seed }));
const TOUR = tour(Array.from({ length: 12 }, (_, k) => [37 * k % 101, 53 * k * k % 103]));

function weightedClauses() {
  const random = stream("clauses"), literal = () => random.sign() * (1 + random.below(150));
  const lines = Array.from(
    { length: 900 },
    (_, k) => `${k % 9 ? 1 + k % 4 : "h"} ${literal()} ${literal()} ${literal()} 0\n`,
  );
  return rrr.parseModel(lines.join(""), { format: "wcnf" });
}

pin("solver", async (record) => {
  const run = async (name, model, options) => {
    const all = { sweeps: 6, reads: 2, seed, jobs: 1, ...options };
    const { spins, objectives, schedule } = await rrr.solve(model, all);
    record(name, [spins.join(), objectives, schedule]);
  };
  for (const method of ["auto", ...METHODS.filter((method) => method !== "walk")]) {
    if (method === "k-opt") {
      for (const model of [UNEVEN, TOUR]) await run(method, model, { method });
      continue;
    }
    for (const model of [GLASS, UNEVEN, POLYNOMIALS[4], PERCEPTRON]) {
      await run(method, model, { method });
    }
    // A small model is solved by any path, so the path itself is taken.
    const { model, paths } = watched(POLYNOMIALS[7]);
    await run(method, model, { method });
    record(method, paths.map(({ flips }) => flips.join()));
  }
  await run("default budget", TOUR, { sweeps: undefined, reads: undefined });
  const formulas = [[3, 900], [4, 1800], [5, 3600]]
    .map(([order, clauses]) => rrr.randomSat({ size: 150, order, clauses, seed }));
  for (const model of [...formulas, weightedClauses()]) {
    await run("walk", model, { method: "walk", sweeps: 60, reads: 1 });
  }
  const graph = rrr.polynomial([...GLASS.terms()].map(([sites]) => [sites, 1]));
  for (const method of ["sa", "walk"]) {
    await run(`${method} on Potts`, rrr.potts(graph, { states: 3 }), { method });
  }
});

pin("optimiser", (record) => {
  // Most of these run only against a clock in `solve`, so they are driven here without one.
  const heavy = rrr.polynomial([...GLASS.terms()].map(([sites, w], k) => [sites, w * (2 + k % 7)]));
  const dense = (couplings) => rrr.sherringtonKirkpatrick({ size: 512, couplings, seed });
  const batches = {
    simd: [[GLASS, heavy, UNEVEN], undefined],
    multiSpin: [[GLASS, withFields(GLASS)], 10],
    dense: [[dense("binary"), dense("gaussian")], 10],
  };
  for (const batch of new Set([...Object.keys(ANNEALERS), ...Object.keys(batches)])) {
    assert.ok(batch in batches, `Add to batches some models, and a time, that lead to ${batch}.`);
    const [models, timeToFill] = batches[batch];
    for (const model of models) {
      const plan = plansFor(model, { method: "auto", given: {}, timeToFill })
        .find((plan) => plan.annealer === batch);
      assert.ok(plan, `No plan leads to ${batch} any more.`);
      const search = driverOf(model, plan)({
        ...{ model, schedule: plan.schedule, sweeps: 20, name: seed, targetEnergy: -Infinity },
        ...{ incumbent: new Incumbent(model.size), isOver: () => false, timeUsed: () => 0 },
      });
      let step = search.next();
      while (!step.done) step = search.next();
      record(batch, [plan.schedule, plan.reheat, Array.from(step.value.states, String)]);
    }
  }
  for (const model of [POLYNOMIALS[1], UNEVEN]) {
    const descended = spinsOf(model, 0), merged = spinsOf(model, 1);
    descendByClusters(model, descended);
    record("cluster descent", descended.join());
    for (let other = 2; other < 10; other++) {
      partitionCrossover(model, merged, merged.map((spin, site) => site % other ? spin : -spin));
    }
    record("crossover", merged.join());
  }
});

const observables = { own: (spins) => spins[0] * spins[1] };

pin("sample", async (record) => {
  const runs = [
    ...SMALL_SYSTEMS.map((system) => [system, {}]),
    [SMALL, { sampler: "rrr", correlations: true, observables }],
    // Long enough for bins to be merged.
    [SMALL, { sampler: "metropolis", sweeps: 2100, chains: 1 }],
    [POLYNOMIALS[0], { sampler: "tempering", beta: 2 }],
    [POLYNOMIALS[0], { beta: 4, burnIn: undefined, chains: undefined }],
    [MAGNET, { beta: 0.4, correlations: true }],
  ];
  for (const [system, options] of runs) {
    const all = { beta: 0.7, sweeps: 100, burnIn: 20, chains: 2, seed, jobs: 1, ...options };
    const result = await rrr.sample(system, all);
    recordFields(record, { ...result, sites: Object.values(result.sites ?? {}) });
  }
});

pin("scan", async (record) => {
  const square = (couplings) => (seed) => rrr.lattice({ length: 4, dimension: 2, couplings, seed });
  const runs = {
    "in multi-spin coding": [square("binary"), { instances: 8 }],
    "as SIMD replicas": [square("gaussian"), { instances: 3, freeEnergy: true }],
    "on kernels": [(seed) => rrr.pSpin({ size: 12, order: 3, degree: 3, seed }), { instances: 3 }],
    "by clusters": [square("ferromagnetic"), { freeEnergy: true }],
    "of one cold instance": [square("binary"), { betas: [0.5, 3], sweeps: 400 }],
  };
  const reported = new Set();
  for (const [way, [generator, options]] of Object.entries(runs)) {
    const all = { betas: [0.3, 0.6], sweeps: 128, seed, jobs: 1, ...options };
    const { points, ...rest } = await rrr.scan(generator, all);
    record(`chains ${way}`, points.map(({ energy }) => energy.mean));
    recordFields(record, [points, rest]);
    for (const name of Object.keys(points[0])) reported.add(name);
  }
  const { points } = await rrr.scan(POTTS, { betas: [0.3, 2], sweeps: 128, seed, jobs: 1 });
  record(
    "chains of Potts variables",
    points.map(({ energy, overlap }) => [energy.mean, overlap.mean]),
  );
  for (const name of OBSERVABLE_NAMES) {
    assert.ok(reported.has(name), `Add a scan that reports ${name}, and record only that of it.`);
  }
});

pin("lattice", (record) => {
  const fields = { field: 0.1, randomField: 0.5, couplings: "gaussian", seed };
  for (const geometry of GEOMETRIES) {
    record(geometry, [...rrr.lattice({ geometry, length: [4, 3], ...fields }).terms()]);
  }
});

pin("crossings", async (record) => {
  const options = { betas: [0.25, 0.35, 0.45, 0.55, 0.65], sweeps: 400, seed, jobs: 1 },
    results = [];
  for (const length of [4, 8]) {
    const model = rrr.lattice({ length, dimension: 2, couplings: "ferromagnetic" });
    results.push(await rrr.scan(model, options));
  }
  record("beta", rrr.crossings(results).flatMap(({ beta }) => [beta.mean, beta.error]));
});

pin("exact", (record) => {
  for (const system of SMALL_SYSTEMS) recordFields(record, rrr.exact(system, { beta: 0.7 }));
});

pin("relax", (record) => {
  for (const options of [{ observables }, { overlaps: true }, { readable: true }]) {
    const all = { beta: 1, sampler: "rrr", steps: 2000, seed, ...options };
    recordFields(record, rrr.relax(POLYNOMIALS[0], all));
  }
});

Deno.test("the fingerprints are those of this STREAM_VERSION, and each is checked", () => {
  assert.equal(PINNED_VERSION, STREAM_VERSION, "Set PINNED_VERSION to STREAM_VERSION.");
  const stray = Object.keys(FINGERPRINTS).filter((name) => !GROUPS.includes(name.split(":")[0]));
  assert.deepEqual(stray, []);
});

Deno.test("a changed fingerprint asks for a new version, and a new one only for its line", () => {
  assert.equal(complaints({ a: "1" }, { a: "1" }), "");
  assert.match(complaints({ a: "2" }, { a: "1" }), /^[^\n]*raise STREAM_VERSION.*\n {2}"a": "2",$/);
  assert.match(complaints({ a: "1", b: "2" }, { a: "1" }), /^[^\n]*as it is:\n {2}"b": "2",$/);
  assert.match(complaints({}, { a: "1" }), /^[^\n]*gone.*\n {2}"a"$/);
});
