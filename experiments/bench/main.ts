// The speed tables of docs/performance.md and docs/solver-performance.md.
import { Command, Option } from "commander";
import { cpus } from "node:os";
import { type Table, tableMarkdown } from "../../lib/base/display.ts";
import { InputError } from "../../lib/base/errors.ts";
import { exists } from "../../lib/base/files.ts";
import { number, userPath, wholeNumber } from "../../lib/cli/flags.ts";
import { runProgram } from "../../lib/cli/terminal.ts";
import { buildBaseline } from "./baseline.ts";
import { criticalTable } from "./critical.ts";
import { equilibriumTable } from "./equilibrium.ts";
import { fileTable } from "./files.ts";
import { glassTable, growthTable } from "./glass.ts";
import { kernelTable, shapeTable } from "./kernels.ts";
import { sameScheduleTable, solutionTable } from "./peers.ts";
import { perceptronTable, trainingTable } from "./perceptron.ts";
import { pottsTable } from "./potts.ts";
import { raceTable } from "./race.ts";
import { coreTable, scaleTable } from "./scale.ts";
import { extremalTable, penaltyTable, setUpTable } from "./solver.ts";
import { splitTable } from "./split.ts";

const SAMPLER_TABLES = [
  "kernels",
  "shapes",
  "split",
  "perceptron",
  "training",
  "scale",
  "cores",
  "equilibrium",
  "critical",
  "potts",
  "glass",
  "growth",
  "files",
];
/** The tables on the solver that need no files. */
const SEARCH_TABLES = ["penalties", "set-up", "extremal"];
const SOLVER_TABLES = ["schedule", "real", "solution"];

interface Flags {
  only?: string[];
  repeats: number;
  seconds: number;
  known?: string;
  python: string;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const files = paths.map(userPath);
  const names = flags.only ??
    [...files.length > 0 ? SOLVER_TABLES : [...SAMPLER_TABLES, ...SEARCH_TABLES], "race"];
  if (files.length === 0 && names.some((name) => SOLVER_TABLES.includes(name))) {
    throw new InputError("The solver tables need instance files");
  }
  const missing = [...files, flags.known].find((path) => path && !exists(path));
  if (missing) throw new InputError(`There is no file ${missing}`);
  const folder = await Deno.makeTempDir();
  try {
    const options = { ...flags, files, folder, baseline: await buildBaseline(folder) };
    const tables: Record<string, () => Table | Promise<Table>> = {
      kernels: () => kernelTable(options),
      shapes: () => shapeTable(options),
      split: () => splitTable(options),
      perceptron: () => perceptronTable(options),
      training: () => trainingTable(options),
      scale: () => scaleTable(options),
      cores: () => coreTable(options),
      equilibrium: equilibriumTable,
      critical: () => criticalTable(options),
      potts: () => pottsTable(options),
      glass: () => glassTable(options),
      growth: growthTable,
      files: () => fileTable(options),
      schedule: () => sameScheduleTable({ ...options, real: false }),
      real: () => sameScheduleTable({ ...options, real: true }),
      penalties: () => penaltyTable(options),
      "set-up": () => setUpTable(options),
      extremal: () => Promise.resolve(extremalTable(options)),
      race: () => raceTable(options),
      solution: () => solutionTable(options),
    };
    console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Deno ${Deno.version.deno}`);
    for (const name of names) {
      const table = await tables[name]();
      console.log(
        ["", `### ${table.caption}`, "", tableMarkdown(table), "", ...table.notes ?? []].join("\n")
          .trimEnd(),
      );
    }
    if (files.length === 0 && !flags.only) {
      console.log("\nGive instance files to time the solver beside its peers.");
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const program = new Command("deno task bench")
  .description(
    "Time the samplers and the solver beside C and their peers (40 minutes), or with files, the solver on those.",
  )
  .argument("[files...]", "instances of Max-Cut, QUBO or Ising problems")
  .addOption(
    new Option("--only <tables...>", "just these tables").choices([
      ...SAMPLER_TABLES,
      ...SEARCH_TABLES,
      ...SOLVER_TABLES,
      "race",
    ]),
  )
  .option(
    "--repeats <n>",
    "timings behind each median; the slower tables take a third",
    wholeNumber(1),
    9,
  )
  .option("--seconds <t>", "for each side of the race", number, 3)
  .option(
    "--known <csv>",
    "best-known values, in the columns file, objective and best_known",
    userPath,
  )
  .option(
    "--python <path>",
    "the Python that has the peers",
    exists(".venv/bin/python") ? ".venv/bin/python" : "python3",
  )
  .action(run);
await runProgram(program, Deno.args);
