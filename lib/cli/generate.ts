import { Command, Option } from "commander";
import { print, STANDARD_STREAM } from "../base/standard_streams.ts";
import type { FormatName } from "../formats/format.ts";
import { writeModel } from "../formats/write.ts";
import {
  COUPLINGS,
  lattice,
  pSpin,
  randomSat,
  regularGraph,
  sherringtonKirkpatrick,
} from "../models/generators.ts";
import { perceptron } from "../models/perceptron.ts";
import type { Storable } from "../models/polynomial.ts";
import { isPiped, writeReport } from "./convert.ts";
import { modelPath, seedOption, wholeNumber } from "./flags.ts";
import { writtenFormatOption } from "./model_flags.ts";

/** For each kind of model, its generator and its default format on standard output. */
export const GENERATORS: Record<
  string,
  [generate: (options: never) => Storable, format: FormatName]
> = {
  regular: [regularGraph, "coo"],
  lattice: [lattice, "coo"],
  sk: [sherringtonKirkpatrick, "coo"],
  "p-spin": [pSpin, "rrr"],
  sat: [randomSat, "cnf"],
  perceptron: [perceptron, "rrr"],
};

async function run(
  kind: string,
  { out = STANDARD_STREAM, format, json, ...options }: {
    out?: string;
    format?: FormatName;
    json?: boolean;
  },
): Promise<void> {
  const piped = isPiped(out, json), [generate, usual] = GENERATORS[kind];
  const model = generate(options as never);
  if (piped) return void await writeModel(STANDARD_STREAM, model, { format: format ?? usual });
  const report = writeReport(out, await writeModel(out, model, { format }));
  print(json ? JSON.stringify(report) : report);
}

/** The flags that say what to generate. */
export function generatorOptions(): Option[] {
  const counts = {
    "--size <n>": "spins (regular, sk, p-spin, sat, perceptron)",
    "--degree <k>": "terms at each site (regular, p-spin)",
    "--order <p>": "spins in a term (p-spin), or literals in a clause (sat, default: 3)",
    "--length <l>": "sites along an axis (lattice)",
    "--dimension <d>": "axes (lattice)",
    "--clauses <m>": "clauses (sat)",
    "--patterns <p>": "patterns to learn (perceptron)",
  };
  return [
    ...Object.entries(counts).map(([flag, text]) =>
      new Option(flag, text).argParser(wholeNumber(0))
    ),
    new Option("--couplings <kind>", "default: binary, which is ±1").choices(COUPLINGS),
  ];
}

export function generateCommand(): Command {
  const command = new Command("generate").description("a random model");
  for (const option of generatorOptions()) command.addOption(option);
  return command
    .addArgument(command.createArgument("<kind>").choices(Object.keys(GENERATORS)))
    .addOption(seedOption("picks the instance (default: 0)"))
    .option("--out <file>", "default: standard output", modelPath)
    .addOption(writtenFormatOption("--format", "default: by the file's extension"))
    .option("--json", "report as one JSON object")
    .addHelpText(
      "after",
      `
Examples:
  rrr generate regular --size 1000 --degree 3 --couplings gaussian --out model.coo
  rrr generate lattice --length 32 --dimension 2 --couplings ferromagnetic --out ising.json
  rrr generate sk --size 256 --seed 7 --out sk.coo.gz
  rrr generate p-spin --size 300 --order 3 --degree 3 --out three.rrr
  rrr generate sat --size 100 --clauses 420 --out formula.cnf
  rrr generate perceptron --size 1001 --patterns 300 --out network.rrr`,
    )
    .action(run);
}
