// `rrr scan`: thermal averages against temperature, for a model file or for generated instances.
import { Command, Option } from "commander";
import { formatCsv, type Row } from "../base/csv.ts";
import { requireWritable, writeWhole } from "../base/files.ts";
import { withProgress } from "../base/progress.ts";
import { print } from "../base/standard_streams.ts";
import { printedMembers } from "../formats/describe.ts";
import { differOnlyInSize, lengthOf } from "../models/geometry.ts";
import { parseLattice } from "../models/lattice.ts";
import { crossings } from "../equilibrium/crossings.ts";
import { MOST_TEMPERATURES, refuse } from "../equilibrium/scan/request.ts";
import { scan } from "../equilibrium/scan.ts";
import { checkpointOf, scanSizes } from "../equilibrium/scan_sizes.ts";
import { scanRows } from "../equilibrium/scan/table.ts";
import type { ScanOptions, ScanResult } from "../equilibrium/scan/types.ts";
import { requireDistinctFiles } from "./distinct_files.ts";
import { number, numberList, requireSvgPath, userPath, wholeNumber } from "./flags.ts";
import { generatorOptions, GENERATORS, latticeLength } from "./generate.ts";
import {
  openModel,
  printResult,
  type SharedFlags,
  statesOption,
  withModelFile,
  withSharedFlags,
  withStates,
} from "./model_flags.ts";
import { interruptSignal } from "./terminal.ts";

type Length = number | number[];
type Flags = SharedFlags & ScanOptions & {
  generate?: string;
  length?: Length[];
  out?: string;
  plot?: string;
};

const temperatureList = (text: string): number[] => numberList(text, MOST_TEMPERATURES);

function lengthOption(): Option {
  return new Option("--length <list>", "as 8 or 8x4; several, as 8,16,32, give crossings (lattice)")
    .argParser((text) => text.split(",").map(latticeLength));
}

/** What was scanned, and its results: one, or one for each length of a lattice. */
interface Outcome {
  name: string;
  results: ScanResult | ScanResult[];
  print(): void;
}

/** A generator with its options, as the JSON gives it under `model`. */
type Recipe = { generate: string; states?: number } & Record<string, unknown>;

function nameOf({ generate, ...shape }: Recipe): string {
  const words = (key: string): string =>
    key.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  const facts = Object.entries(shape).map(([key, value]) =>
    `${words(key)} ${[value].flat().join("x")}`
  );
  return [generate, ...facts].join(", ");
}

function generatorOf({ generate, states, ...shape }: Recipe): Parameters<typeof scan>[0] {
  return (seed) => withStates(GENERATORS[generate][0]({ ...shape, seed } as never), states);
}

function generatedJson(result: ScanResult, model: Recipe): object {
  return { ...printedMembers(result), model };
}

/** Runs a scan, or several, with the options that the flags give. */
function scanning<T>(flags: Flags, work: (options: ScanOptions) => Promise<T>): Promise<T> {
  const { betas, temperatures, instances, sweeps, time, burnIn, chains, freeEnergy } = flags;
  const { seed, jobs, checkpoint } = flags;
  return withProgress("scanning", (onProgress) =>
    work({
      ...{ betas, temperatures, instances, sweeps, time, burnIn, chains, freeEnergy },
      ...{ seed, jobs, checkpoint, onProgress, signal: interruptSignal() },
    }));
}

async function scanFile(path: string, flags: Flags): Promise<Outcome> {
  const { json, states, out, plot, checkpoint } = flags;
  const [model] = await openModel(path, flags, [out, plot, checkpoint]);
  const results = await scanning(flags, (options) => scan(withStates(model, states), options));
  return { name: path, results, print: () => printResult(results, { path, model, json, states }) };
}

async function scanGenerated(recipe: Recipe, flags: Flags): Promise<Outcome> {
  const { json, out, plot, checkpoint } = flags, name = nameOf(recipe);
  requireDistinctFiles(undefined, [out, plot, checkpoint]);
  const results = await scanning(flags, (options) => scan(generatorOf(recipe), options));
  const text = (): string =>
    json ? JSON.stringify(generatedJson(results, recipe)) : `${name}\n${results}`;
  return { name, results, print: () => print(text()) };
}

async function scanLengths(family: Recipe, flags: Flags): Promise<Outcome> {
  const { json, out, plot, checkpoint } = flags, { generate, states: _states, ...shape } = family;
  if (generate !== "lattice") refuse("--length needs --generate lattice");
  const sizes = flags.length!.map((length) => {
    const recipe = { ...family, length }, lattice = parseLattice({ ...shape, length }).shape;
    return { recipe, lattice, model: generatorOf(recipe) };
  }).sort((a, b) => lengthOf(a.lattice) - lengthOf(b.lattice));
  const lattices = sizes.map(({ lattice }) => lattice), lengths = lattices.map(lengthOf);
  if (!differOnlyInSize(lattices)) {
    refuse("each --length must have its axes in the same proportions");
  }
  const twice = lengths.find((length, k) => length === lengths[k - 1]);
  if (twice) refuse(`the values of --length must differ: ${twice} is there twice`);
  const checkpoints = lattices.map((lattice) => checkpoint && checkpointOf(checkpoint, lattice));
  requireDistinctFiles(undefined, [out, plot, ...checkpoints]);
  const results = await scanning(flags, (options) => scanSizes(sizes, options));
  const text = (): string => {
    const found = crossings(results), { warnings } = found;
    if (!json) {
      return [...results.map((result, k) => `${nameOf(sizes[k].recipe)}\n${result}`), found].join(
        "\n\n",
      );
    }
    const scans = results.map((result, k) => generatedJson(result, sizes[k].recipe));
    return JSON.stringify({ scans, crossings: found, ...warnings.length > 0 && { warnings } });
  };
  const { length: _, ...common } = family;
  return { name: nameOf(common), results, print: () => print(text()) };
}

function scanOf(path: string | undefined, flags: Flags): Promise<Outcome> {
  const { generate, length, states } = flags;
  // Those that were given of --size, --length and the other flags that say what to generate.
  const given = generatorOptions().filter((option) => option.attributeName() in flags);
  if (!path === !generate) refuse("it needs either a file or --generate");
  if (path) {
    return given.length > 0 ? refuse(`${given[0].long} needs --generate`) : scanFile(path, flags);
  }
  const shape = given.map((option) => option.attributeName() as keyof Flags)
    .map((name) => [name, name === "length" ? length![0] : flags[name]]);
  const recipe = { generate: generate!, ...Object.fromEntries(shape), ...states && { states } };
  return (length && length.length > 1 ? scanLengths : scanGenerated)(recipe, flags);
}

/** The rows of the CSV file. Those of several lengths begin with their own. */
function rowsOf(results: Outcome["results"]): Row[] {
  if (!Array.isArray(results)) return scanRows(results);
  return results.flatMap((result) =>
    scanRows(result).map((row) => ({ length: lengthOf(result.lattice!), ...row }))
  );
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { betas, out, plot } = flags;
  if (plot) requireSvgPath(plot);
  if (out) requireWritable(out);
  const outcome = await scanOf(path, flags), { name, results } = outcome;
  // The files are written even if printing fails, so that a long scan is not lost.
  try {
    outcome.print();
  } finally {
    if (out) writeWhole(out, formatCsv(rowsOf(results)));
    if (plot) {
      const { scanFigure } = await import("../figures/scan.ts");
      const [{ instances }] = [results].flat();
      const title = name + (instances > 1 ? `: ${instances} instances` : "");
      scanFigure(results, { title, against: betas ? "beta" : "temperature" }).save(plot);
    }
  }
}

export function scanCommand(): Command {
  const command = withModelFile(new Command("scan"), "[file]")
    .description("thermal averages against temperature, for a model or over instances")
    .option("--betas <list>", "such as 0.3,0.4,0.5, or FROM:TO:COUNT", temperatureList)
    .option("--temperatures <list>", "the same, in T = 1/β", temperatureList)
    .addOption(
      new Option("--generate <kind>", "in place of a file").choices(Object.keys(GENERATORS))
        .conflicts(["format", "vartype", "maxCut", "problem"]),
    );
  for (const option of generatorOptions(lengthOption())) command.addOption(option);
  command
    .addOption(statesOption())
    .option("--instances <k>", "generated with the seeds S, S + 1, … (default: 1)", wholeNumber(1))
    .option(
      "--sweeps <n>",
      "per temperature and chain, after the burn-in (default: 10000)",
      wholeNumber(1),
    )
    .option("--time <seconds>", "for the whole scan", number)
    .option(
      "--burn-in <sweeps>",
      "thrown away first (default: as many, or half the time)",
      wholeNumber(0),
    )
    .option(
      "--chains <c>",
      "per instance, in pairs (default: 4, or 2 with instances)",
      wholeNumber(1),
    )
    .option("--free-energy", "also log Z")
    .option("--checkpoint <path>", "save the scan here, and continue it if it exists", userPath)
    .option("--out <path>", "write every quantity as CSV", userPath)
    .option("--plot <path>", "draw every quantity as SVG", userPath);
  return withSharedFlags(command).addHelpText(
    "after",
    `
Scans of --instances 64 with --seed 1 and --seed 2 share 63 instances. For independent scans,
choose seeds that are at least as far apart as there are instances.

Examples:
  rrr scan model.coo --betas 0.2:2:10 --free-energy --out scan.csv
  rrr scan lattice.coo --states 3 --betas 0.9:1.1:9
  rrr scan --generate lattice --length 8,16,32 --dimension 2 --couplings ferromagnetic --temperatures 2.1:2.4:7
  rrr scan --generate lattice --length 6 --dimension 3 --instances 256 --betas 0.5:1:12 --plot glass.svg`,
  ).action(run);
}
