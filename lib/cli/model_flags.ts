import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { print, STANDARD_STREAM } from "../base/standard_streams.ts";
import { asPotts, describeModel, resultJson } from "../formats/describe.ts";
import { FORMAT_NAMES, WRITTEN_FORMATS } from "../formats/detect.ts";
import { readModel, type ReadOptions } from "../formats/read.ts";
import { quantum, robust } from "../models/ensembles.ts";
import type { Polynomial, Storable } from "../models/polynomial.ts";
import { MOST_STATES, potts, type PottsModel } from "../models/potts.ts";
import type { System } from "../systems/system.ts";
import { betaOf, type TemperatureOptions } from "../systems/temperature.ts";
import { requireDistinctFiles } from "./distinct_files.ts";
import { jobsOption, modelPath, number, seedOption, wholeNumber } from "./flags.ts";

export interface SharedFlags extends ReadOptions {
  seed?: number;
  jobs?: number;
  json?: boolean;
  states?: number;
}

export interface EnsembleFlags extends TemperatureOptions {
  transverseField?: number;
  gamma?: number;
  replicas?: number;
}

export function writtenFormatOption(flag: string, description: string): Option {
  return new Option(`${flag} <name>`, description).choices(WRITTEN_FORMATS);
}

export function withSharedFlags(command: Command): Command {
  return command
    .addOption(seedOption("makes the run repeatable (default: a fresh one)"))
    .addOption(jobsOption())
    .option("--json", "print one JSON object and nothing else");
}

export function withModelFile(command: Command, argument: string = "<file>"): Command {
  return command
    .argument(argument, "the model, or - for standard input", modelPath)
    .addOption(
      new Option("--format <name>", "the file's format (default: detected)").choices(FORMAT_NAMES),
    )
    .addOption(
      new Option("--vartype <type>", "±1 or 0/1, for a file that does not say").choices([
        "spin",
        "binary",
      ]),
    )
    .option("--max-cut", "read an edge list or a matrix as a graph, whose cut is maximised")
    .option("--problem <k>", "which of several problems in the file (default: 1)", wholeNumber(1));
}

/** Reads the model with the flags of {@linkcode withModelFile}. Also returns the other flags. */
export async function openModel<Flags extends ReadOptions>(
  path: string,
  { format, vartype, maxCut, problem, ...others }: Flags,
  outputs: (string | undefined)[] = [],
): Promise<[Polynomial, Omit<Flags, keyof ReadOptions>]> {
  requireDistinctFiles(path, outputs);
  return [await readModel(path, { format, vartype, maxCut, problem }), others];
}

export function withEnsemble(
  command: Command,
  { hasTemperature = true }: { hasTemperature?: boolean } = {},
): Command {
  command.option("--beta <b>", "the inverse temperature", number);
  if (hasTemperature) {
    command.option("--temperature <t>", "T = 1/β, in place of --beta", number)
      // A missing temperature is refused before a large model is read.
      .hook("preAction", () => void betaOf(`run ${command.name()}`, command.opts()));
  }
  return command
    .addOption(
      new Option("--transverse-field <g>", "Γ of a quantum model").argParser(number).conflicts(
        "gamma",
      ),
    )
    .option("--gamma <g>", "γ of a robust ensemble", number)
    .option(
      "--replicas <m>",
      "robust replicas, or Trotter slices (default: continuous time)",
      number,
    );
}

export function statesOption(): Option {
  return new Option(
    "--states <q>",
    "Potts variables: a pair's weight counts when the two are equal",
  )
    .argParser(wholeNumber(2, MOST_STATES))
    .conflicts(["transverseField", "gamma", "replicas"]);
}

/** The model itself, or with `--states` the Potts model that has its pairs. */
export function withStates(model: Storable, states?: number): Storable | PottsModel {
  // `potts` refuses a model without pairs, such as a perceptron.
  return states === undefined ? model : potts(model as Polynomial, { states });
}

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? "standard input" : path;
}

export function systemOf(
  model: Polynomial,
  { transverseField, gamma, replicas, states }: EnsembleFlags & { states?: number },
): System {
  if (transverseField !== undefined) return quantum(model, { transverseField, replicas });
  if (gamma === undefined && replicas === undefined) return withStates(model, states);
  if (gamma === undefined) throw new InputError("--replicas needs --transverse-field or --gamma");
  if (replicas === undefined) throw new InputError("--gamma needs --replicas");
  return robust(model, { gamma, replicas });
}

/** Prints how the file was interpreted, and the result as a table or as JSON. */
export function printResult(
  result: object,
  { path, model, json, states }: { path: string; model: Polynomial } & SharedFlags,
): void {
  const read = states === undefined ? model : asPotts(model, states);
  print(json ? resultJson(result, read) : `${describeModel(nameOf(path), read)}\n${result}`);
}
