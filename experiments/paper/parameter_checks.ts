// Each study's checks of its parameters, so that a bad `--set` is refused before anything runs.
import * as is from "../../lib/base/options.ts";
import { MAX_SPINS } from "../../lib/models/model.ts";

type Rules = Record<string, is.Rule<unknown>>;

/** The most spins of an SK model whose couplings fit in a model. */
const LARGEST_SK = 11_585;
const ENSEMBLE_SAMPLERS = ["metropolis", "rrr", "heat-bath"];
const GRAPH_SAMPLER = is.oneOf(["metropolis", "bkl", "wtm", "rrr"]);

function graphSize(most: number = MAX_SPINS): is.Rule<number> {
  return is.rule(
    `an even number from 4 to ${most}`,
    (size) => Number(size) % 2 === 0 && Number(size) >= 4 && Number(size) <= most,
  );
}

/** Refuses a bad parameter, by the rules that are given for some of them. */
function check(parameters: object, own: Rules): void {
  const rules = {
    seconds: is.optional(is.positive),
    until: is.optional(is.oneOf(["steps", "clock"])),
    ...own,
  };
  const ruled = Object.entries(parameters).filter(([name]) => name in rules);
  is.parseOptions("run the study", Object.fromEntries(ruled), rules);
}

function replicatedSk(size: number, mostReplicas: number): Rules {
  const room = Math.floor(MAX_SPINS / Math.max(1, size));
  return {
    size: is.integer(2, LARGEST_SK),
    beta: is.positive,
    replicas: is.integer(2, Math.max(2, Math.min(mostReplicas, room))),
  };
}

export function checkQuantum<Run extends { size: number }>(run: Run): void {
  check(run, {
    ...replicatedSk(run.size, Infinity),
    transverseField: is.positive,
    sampler: is.oneOf([...ENSEMBLE_SAMPLERS, "continuous"]),
  });
}

export function checkRobust(run: { size: number }): void {
  check(run, {
    ...replicatedSk(run.size, 8192),
    gamma: is.nonNegative,
    sampler: is.oneOf(ENSEMBLE_SAMPLERS),
  });
}

export function checkSparse(run: object): void {
  check(run, {
    couplings: is.oneOf(["binary", "gaussian"]),
    size: graphSize(),
    sizes: graphSize(),
    beta: is.nonNegative,
    sampler: GRAPH_SAMPLER,
  });
}

export function checkRemarks(run: object): void {
  check(run, {
    size: is.integer(6, 10 ** 7),
    beta: is.positive,
    sampler: GRAPH_SAMPLER,
    rounding: is.nonNegative,
    sites: is.integer(2, LARGEST_SK),
    replicas: is.integer(2, 1024),
  });
}

export function checkConclusions(run: object): void {
  check(run, {
    length: is.integer(4, Math.floor(Math.sqrt(LARGEST_SK))),
    beta: is.positive,
    strength: is.positive,
    pottsLength: is.integer(16, 512),
    states: is.integer(2, 64),
    sampler: is.oneOf(["metropolis", "rrr"]),
  });
}

export function checkSpectral(run: object): void {
  check(run, {
    family: is.oneOf(["±1 graph", "Gaussian graph", "SK model"]),
    size: graphSize(12),
    beta: is.nonNegative,
  });
}

export function checkAnnealing(
  run: object,
  { families, optimisers }: { families: readonly string[]; optimisers: readonly string[] },
): void {
  check(run, {
    family: is.oneOf(families),
    optimiser: is.oneOf(optimisers),
    size: is.integer(6, 10 ** 6),
    weights: is.integer(3, 9999),
    load: is.atMost(10, is.positive),
    beta: is.rule(
      "a number above 0, or null",
      (beta) => beta === null || typeof beta === "number" && beta > 0,
    ),
  });
}

export function checkTransitions(run: object): void {
  check(run, {
    magnetLength: is.integer(3, 1024),
    glassLength: is.integer(3, 64),
    sweeps: is.integer(16),
    disorders: is.integer(1, 2 ** 16),
  });
}
