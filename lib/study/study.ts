import type { Row } from "../base/csv.ts";
import { InputError } from "../base/errors.ts";
import * as is from "../base/options.ts";
import type { Figure } from "../figures/figure.ts";
import type { Estimate } from "../stats/estimate.ts";
import type { Claim } from "./claims.ts";
import { recordOrigin } from "./origin.ts";
import { rememberFiles } from "./source_files.ts";
import type { Tables } from "./tables.ts";

/** One value of each axis, with the constants. */
export type Combination<Parameters> = {
  [Name in keyof Parameters]: Parameters[Name] extends readonly (infer Value)[] ? Value
    : Parameters[Name];
};

/** The seeds and the instance number, which distinguish the runs of one condition. */
export interface RunContext {
  /** Differs for every run. Give it to the sampler. */
  seed: number;
  /** The same in every condition, so that all see the same disorder. Give it to the generator. */
  instanceSeed: number;
  /** Counted from 0. */
  instance: number;
}

/** A boolean is stored as 1 or 0. An estimate `x` is stored as `x` and `xError`. */
type Values = Record<string, number | boolean | Estimate>;

/** A row of values, or a trace: rows that each have a `step`. */
export type Measured = Values | Values[];

/**
 * Defines an experiment. Its parameters give runs, the runs give tables, and the tables give claims
 * and figures.
 */
export interface Study<Parameters = Record<string, unknown>, Condition = Combination<Parameters>> {
  /** The name of its folder. */
  name: string;
  title?: string;
  /**
   * Plain data. An array is an axis to sweep, any other value is a constant, and `instances` is the
   * number of runs of each condition.
   */
  parameters: Parameters;
  /** Named sets of other values, for `--profile`. */
  profiles?: Record<string, Partial<NoInfer<Parameters>>>;
  /**
   * Maps a combination to the conditions to run, for a design that is not a full grid. Duplicates
   * are merged. It is called before anything runs, so it can also refuse a value by throwing.
   */
  conditions?(combination: Combination<Parameters>): Condition[];
  measure(condition: NoInfer<Condition>, context: RunContext): Measured | Promise<Measured>;
  /** An estimate of a run's seconds, used to predict the time left and to balance shards. */
  cost?(condition: NoInfer<Condition>): number;
  /** Whether a run stops at a time limit, so that `verify` cannot repeat it. */
  timed?(condition: NoInfer<Condition>): boolean;
  /** The rows of summary.csv. Default: a row per condition, with each value's mean and error. */
  summary?(tables: Tables): Row[];
  /** A few short rows for the terminal. Default: the summary, if the study has none of its own. */
  overview?(tables: Tables): Row[];
  /** By file name, without ".svg". Default: each value against the last axis. */
  figures?: Record<string, (tables: Tables) => Figure>;
  claims?: Claim[];
  /** The work that it reproduces. With changed parameters, such a study gives no verdicts. */
  paper?: string;
  /** Paragraphs for the page. Those that all its studies share are shown once, at the top. */
  story?: string[];
  /** Sentences for the report, such as the choices that the paper leaves open. */
  notes?: string[];
}

/** A study, whatever its parameters. */
export type AnyStudy = Study<object, object>;

const FILE_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.+ -]{0,99}$/u;
const FILE_NAME_RULE =
  "a file name of letters, digits, spaces and _.+- that starts with a letter or digit";

const isFileName = (name: unknown): boolean => typeof name === "string" && FILE_NAME.test(name);

function recordOf(
  expectation: string,
  holds: (value: unknown, key: string) => boolean,
): is.Rule<object> {
  return is.rule(
    expectation,
    (record) =>
      is.isPlainObject(record) && Object.entries(record).every(([key, value]) => holds(value, key)),
  );
}

function listOf(expectation: string, holds: (value: never) => boolean): is.Rule<unknown[]> {
  return is.rule(
    expectation,
    (list) => Array.isArray(list) && list.every((value) => holds(value as never)),
  );
}

const TEXTS = is.optional(listOf("an array of strings", (text) => typeof text === "string"));

const RULES = {
  name: is.rule(FILE_NAME_RULE, isFileName),
  title: is.optional(is.text),
  parameters: is.rule("an object", is.isPlainObject),
  profiles: is.optional(recordOf("an object of objects", is.isPlainObject)),
  conditions: is.optional(is.callback()),
  measure: is.callback(),
  cost: is.optional(is.callback()),
  timed: is.optional(is.callback()),
  summary: is.optional(is.callback()),
  overview: is.optional(is.callback()),
  figures: is.optional(
    recordOf(
      `an object of functions, each under ${FILE_NAME_RULE}`,
      (draw, name) => typeof draw === "function" && isFileName(name),
    ),
  ),
  claims: is.optional(
    listOf(
      "an array of objects with an id, a statement and checks",
      (claim: Claim) =>
        claim?.id !== undefined && typeof claim.statement === "string" &&
        typeof claim.checks === "function",
    ),
  ),
  paper: is.optional(is.text),
  story: TEXTS,
  notes: TEXTS,
};

/** Validates a study. It may be a modified copy of one, which `study` has never checked. */
export function requireStudy(value: unknown): asserts value is AnyStudy {
  const { name } = is.parseOptions("make a study", value, RULES);
  if (/^readme\.md$/i.test(name as string)) {
    throw new InputError(`Cannot make a study named ${name}, as the report has that name`);
  }
}

/**
 * Defines a study. Export it as a script's default, and `rrr exp ./script.ts` runs it.
 *
 * @example
 * ```ts
 * import { regularGraph, sample } from "@rrr/monte-carlo";
 * import { study } from "@rrr/monte-carlo/study";
 *
 * const cooling = study({
 *   name: "cooling",
 *   parameters: { size: [64, 256], beta: [0.2, 0.4, 0.6], degree: 3, instances: 8 },
 *   async measure({ size, degree, beta }, { seed, instanceSeed }) {
 *     const model = regularGraph({ size, degree, seed: instanceSeed });
 *     const { energy } = await sample(model, { beta, seed });
 *     return { energy: energy.mean / size };
 *   },
 * });
 * ```
 */
export function study<
  Parameters extends object,
  Condition extends object = Combination<Parameters>,
>(
  definition: Study<Parameters, Condition>,
): Study<Parameters, Condition> {
  requireStudy(definition);
  recordOrigin(definition);
  rememberFiles(definition);
  return definition;
}
