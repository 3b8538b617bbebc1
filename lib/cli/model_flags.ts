import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import { FORMAT_NAMES } from "../formats/detect.ts";
import type { ReadOptions } from "../formats/read.ts";
import { quantum, robust } from "../models/ensembles.ts";
import type { Polynomial } from "../models/polynomial.ts";
import type { System } from "../models/system.ts";
import { jobsOption, number, seedOption, userPath } from "./flags.ts";

export interface SharedFlags extends ReadOptions {
  seed?: number;
  jobs?: number;
  json?: boolean;
}

export interface EnsembleFlags {
  beta: number;
  transverseField?: number;
  gamma?: number;
  replicas?: number;
}

export function formatOption(flag: string, description: string): Option {
  return new Option(`${flag} <name>`, description).choices(FORMAT_NAMES);
}

export function withSharedFlags(command: Command): Command {
  return command
    .addOption(seedOption("makes the run repeatable (default: a fresh one)"))
    .addOption(jobsOption())
    .option("--json", "print one JSON object and nothing else");
}

export function withModelFile(command: Command): Command {
  return command
    .argument("<file>", "the model", userPath)
    .addOption(formatOption("--format", "the file's format (default: detected)"))
    .addOption(
      new Option("--vartype <type>", "±1 or 0/1, for an edge list that does not say").choices([
        "spin",
        "binary",
      ]),
    );
}

export function withEnsemble(command: Command): Command {
  return command
    .requiredOption("--beta <b>", "the inverse temperature", number)
    .addOption(
      new Option("--transverse-field <g>", "Γ of a quantum model").argParser(number).conflicts(
        "gamma",
      ),
    )
    .option("--gamma <g>", "γ of a robust ensemble", number)
    .option("--replicas <m>", "Trotter slices, or robust replicas", number);
}

export function describeModel(path: string, model: Polynomial): string {
  const variables = `${model.size} variables (${model.vartype === "spin" ? "±1" : "0/1"})`;
  return [
    `${path}: ${model.source!.format}, ${variables}, objective: ${model.objective}`,
    ...model.source!.notes,
  ].join("; ");
}

export function systemOf(
  model: Polynomial,
  { transverseField, gamma, replicas }: EnsembleFlags,
): System {
  if (transverseField === undefined && gamma === undefined) {
    if (replicas === undefined) return model;
    throw new InputError("--replicas needs --transverse-field or --gamma");
  }
  if (replicas === undefined) {
    throw new InputError(
      `${gamma === undefined ? "--transverse-field" : "--gamma"} needs --replicas`,
    );
  }
  return gamma === undefined
    ? quantum(model, { transverseField: transverseField!, replicas })
    : robust(model, { gamma, replicas });
}

/** Prints what the file was taken to be, and the result: as a table, or as JSON without `hidden`. */
export function printResult(
  result: object,
  { path, model, json, hidden = [] }: {
    path: string;
    model: Polynomial;
    json?: boolean;
    hidden?: string[];
  },
): void {
  if (!json) return console.log(`${describeModel(path, model)}\n${result}`);
  const { source, size, vartype, objective } = model;
  const shown = Object.entries(result).filter(([key]) => !hidden.includes(key));
  console.log(
    JSON.stringify({
      ...Object.fromEntries(shown),
      model: { ...source, size, vartype, objective },
    }),
  );
}
