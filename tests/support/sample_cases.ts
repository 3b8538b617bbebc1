// Models and samplers for the tests of `sample` and its parts.
import { LOCAL_SAMPLERS } from "../../lib/samplers/engine.ts";
import { lattice, polynomial } from "../../mod.ts";
import { exactModel } from "./exact_cases.ts";

export const ALL_SAMPLERS = [...LOCAL_SAMPLERS, "cluster", "tempering", "auto"];
export const QUANTITIES = [
  "energy",
  "magnetization",
  "specificHeat",
  "susceptibility",
  "binder",
  "overlap",
];
export const cubic = exactModel("cubic-gaussian.coo");

export const QUBO = polynomial([[[0], -1], [[0, 1], 2], [[1, 2, 3], -1.5], [[2], 1]], {
  vartype: "binary",
  labels: ["=a", "b,c", "mean", ["d", 1]],
});

export const magnet = (length, dimension = 2) =>
  lattice({ length, dimension, couplings: "ferromagnetic" });
export const ring = (length) => magnet(length, 1);
export const RING = ring(4);
