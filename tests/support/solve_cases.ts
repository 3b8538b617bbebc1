// Models for the tests of `solve`, its parts and the annealers.
import { tour } from "../../experiments/bench/problems.ts";
import { polynomial, regularGraph } from "../../mod.ts";
import { exactModel } from "./exact_cases.ts";

export const plus = (model, extra) => polynomial([...model.terms(), ...extra]);
export const cubic = exactModel("cubic-binary.coo"), gaussian = exactModel("cubic-gaussian.coo");
export const cubicInField = plus(cubic, [[[0], 2]]), uneven = plus(cubic, [[[0, 2], 3], [[1], 1]]);

/** Cities on a line: the shortest tour goes to the far end and back. */
export const onALine = (cities) =>
  tour(Array.from({ length: cities }, (_, k) => [3 * (7 * k % cities), 0]));

export const isLocalMinimum = (model, spins) =>
  spins.every((_, site) => model.flipCost(spins, site) > -1e-9);

export const triangle = polynomial([[[0, 1], 1], [[1, 2], 1], [[0, 2], 1]]);
export const largeGraph = regularGraph({ size: 200, degree: 3, couplings: "gaussian" });
