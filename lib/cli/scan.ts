// `rrr scan`: thermal averages against temperature, for a model file or for generated instances.
import { Command, Option } from "commander";
import { formatCsv } from "../base/csv.ts";
import { InputError } from "../base/errors.ts";
import { requireWritable, writeWhole } from "../base/files.ts";
import { withProgress } from "../base/progress.ts";
import { print } from "../base/standard_streams.ts";
import { MOST_TEMPERATURES } from "../equilibrium/scan/request.ts";
import { scan } from "../equilibrium/scan.ts";
import { scanRows } from "../equilibrium/scan/table.ts";
import type { ScanOptions, ScanResult } from "../equilibrium/scan/types.ts";
import { requireDistinctFiles } from "./distinct_files.ts";
import { number, numberList, requireSvgPath, userPath, wholeNumber } from "./flags.ts";
import { generatorOptions, GENERATORS } from "./generate.ts";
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

type Flags = SharedFlags & ScanOptions & { generate?: string; out?: string; plot?: string };

const temperatureList = (text: string): number[] => numberList(text, MOST_TEMPERATURES);

/** What is scanned: the model in a file, or a generator that makes an instance from each seed. */
interface Source {
  name: string;
  model: Parameters<typeof scan>[0];
  print(result: ScanResult): void;
}

async function sourceOf(path: string | undefined, flags: Flags): Promise<Source> {
  const { generate, json, states, out, plot, checkpoint } = flags,
    outputs = [out, plot, checkpoint];
  // Those that were given of --size, --length and the other flags that say what to generate.
  const shapeFlags = generatorOptions().map((option) => option.name())
    .filter((name) => name in flags);
  if (!path === !generate) {
    throw new InputError("Cannot scan as it needs either a file or --generate");
  }
  if (path) {
    if (shapeFlags.length > 0) {
      throw new InputError(`Cannot scan as --${shapeFlags[0]} needs --generate`);
    }
    const [model] = await openModel(path, flags, outputs);
    return {
      name: path,
      model: withStates(model, states),
      print: (result) => printResult(result, { path, model, json, states }),
    };
  }
  requireDistinctFiles(undefined, outputs);
  const shape = Object.fromEntries(shapeFlags.map((name) => [name, flags[name as keyof Flags]]));
  const described = { ...shape, ...states && { states } };
  const name = [generate, ...Object.entries(described).map((entry) => entry.join(" "))].join(", ");
  const [generator] = GENERATORS[generate!];
  return {
    name,
    model: (seed) => withStates(generator({ ...shape, seed } as never), states),
    print: (result) =>
      print(
        json
          ? JSON.stringify({ ...result, model: { generate, ...described } })
          : `${name}\n${result}`,
      ),
  };
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { betas, temperatures, instances, sweeps, time, burnIn, chains, freeEnergy, out, plot } =
    flags;
  const { seed, jobs, checkpoint } = flags;
  if (plot) requireSvgPath(plot);
  if (out) requireWritable(out);
  const source = await sourceOf(path, flags);
  const result = await withProgress("scanning", (onProgress) =>
    scan(source.model, {
      ...{ betas, temperatures, instances, sweeps, time, burnIn, chains, freeEnergy },
      ...{ seed, jobs, checkpoint, onProgress, signal: interruptSignal() },
    }));
  // The files are written even if printing fails, so that a long scan is not lost.
  try {
    source.print(result);
  } finally {
    if (out) writeWhole(out, formatCsv(scanRows(result)));
    if (plot) {
      const { scanFigure } = await import("../figures/scan.ts");
      const title = source.name + (result.instances > 1 ? `: ${result.instances} instances` : "");
      scanFigure(result, { title, against: betas ? "beta" : "temperature" }).save(plot);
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
  for (const option of generatorOptions()) command.addOption(option);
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
  rrr scan --generate lattice --length 16 --dimension 2 --couplings ferromagnetic --temperatures 2:2.6:7
  rrr scan --generate lattice --length 6 --dimension 3 --instances 256 --betas 0.5:1:12 --plot glass.svg`,
  ).action(run);
}
