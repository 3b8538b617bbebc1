import { Command, InvalidArgumentError, Option } from "commander";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.ts";
import { exists } from "../base/files.ts";
import { print } from "../base/standard_streams.ts";
import { describe } from "../study/parameters.ts";
import { type Plan, planStudy, type Shard } from "../study/plan.ts";
import { logsOf, type Submission, submissionScript, submit } from "../study/slurm.ts";
import { statusOf } from "../study/status.ts";
import { runProblemsOf, warningsOn } from "../study/warnings.ts";
import { jobsOption, seedOption, userFolder, userPath, wholeNumber } from "./flags.ts";
import { collectOverride, type Overrides, overridesOf } from "./overrides.ts";
import { type Catalog, isScript, studiesNamed } from "./studies.ts";
import { BAD_INPUT, interruptSignal } from "./terminal.ts";

interface Flags {
  profile: string;
  set?: Overrides;
  out?: string;
  jobs?: number;
  seed: number;
  shard?: Shard;
  fresh?: boolean;
  reuse?: boolean;
  keepGoing?: boolean;
  status?: boolean;
  dryRun?: boolean;
  slurm?: number;
  sbatch?: string[];
  printScript?: boolean;
}

function parseShard(text: string): Shard {
  const [index, count] = text.match(/^(\d+)\/(\d+)$/)?.slice(1).map(Number) ?? [];
  if (index < count) return { index, count };
  throw new InvalidArgumentError("It must be I/N, with I from 0 to N - 1.");
}

function printStatus(plan: Plan, { jobs }: Flags): void {
  print(statusOf(plan, { jobs, option: (name) => `--${name}` }).join("\n"));
}

/** Prints the warnings of a study or shard whose results this command does not write. */
function printWarnings(plan: Plan): void {
  const runs = plan.entries.filter(({ rows, failure }) => rows || failure).length;
  for (const warning of warningsOn(runProblemsOf(plan.entries), runs)) print(warning);
}

/** Describes the Slurm job, which runs this same program from Deno's cache on a compute node. */
function submissionOf(name: string, plans: Plan[], flags: Flags): Submission {
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  // `deno pack` changes the extension, so it is taken from this file's name.
  const main = fileURLToPath(import.meta.url).replace(/exp(\.\w+)$/, "main$1");
  const command = [
    ...[Deno.execPath(), "run", "--cached-only", ...exists(config) ? ["--config", config] : []],
    ...["--allow-all", main],
    ...["exp", isScript(name) ? resolve(userPath(name)) : name],
    ...["--profile", flags.profile, "--seed", String(flags.seed)],
    ...flags.out ? ["--out", resolve(flags.out)] : [],
    ...(flags.set ?? []).map((override) => `--set=${override.join("=")}`),
    ...flags.reuse ? ["--reuse"] : [],
    ...flags.keepGoing ? ["--keep-going"] : [],
  ];
  return {
    name: plans.length > 1 ? name : plans[0].study.name,
    shards: flags.slurm!,
    command,
    folder: Deno.cwd(),
    start: userFolder() ?? Deno.cwd(),
    logs: resolve(dirname(plans[0].cache)),
    options: flags.sbatch ?? [],
  };
}

async function run(name: string, flags: Flags, catalog: Catalog): Promise<void> {
  if (!flags.slurm && (flags.sbatch || flags.printScript)) {
    throw new InputError("--sbatch and --print-script need --slurm");
  }
  if (flags.fresh && flags.printScript) {
    throw new InputError(
      "--fresh cannot go in a script, which is run again to make up for lost tasks: " +
        "submit without --print-script, or give a new --out",
    );
  }
  // This installs the watcher, which hashes every model file that is read. Other commands do
  // without.
  const { compute, prepare } = await import("../study/run_study.ts");
  const plans: Plan[] = [];
  for (const study of await studiesNamed(name, catalog)) {
    plans.push(await planStudy(study, { ...flags, set: overridesOf(study, flags.set) }));
  }
  if (flags.printScript) return print(submissionScript(submissionOf(name, plans, flags)));
  if (flags.status || flags.dryRun) {
    for (const plan of plans) {
      printStatus(plan, flags);
      print(`  Parameters: ${describe(plan.parameters)}`);
      printWarnings(plan);
    }
    return;
  }
  plans.forEach(prepare);
  if (flags.slurm) {
    for (const plan of plans) printStatus(plan, { ...flags, jobs: flags.slurm });
    const submission = submissionOf(name, plans, flags);
    const { array, gather } = await submit(submission);
    return print(
      `Submitted array ${array}, and job ${gather} to gather it. Logs go to ${logsOf(submission)}.`,
    );
  }

  const signal = interruptSignal();
  for (const plan of plans) {
    printStatus(plan, flags);
    await compute(plan, { jobs: flags.jobs, signal });
    if (plan.entries.some(({ failure }) => failure)) Deno.exitCode = BAD_INPUT;
    if (flags.shard) {
      printWarnings(plan);
      continue;
    }
    // Imported here so that the other commands need not load Plot.
    const { publish } = await import("../study/publish.ts");
    const { outcomeText } = await import("./study_outcome.ts");
    print(outcomeText(plan, publish(plan)));
  }
}

export function expCommand(catalog: Catalog): Command {
  return new Command("exp")
    .summary("run one of the paper's studies, or your own")
    .description("Run a study and draw its figures. Running it again continues it.")
    .argument(
      "<study>",
      "quantum, sparse, robust, spectral, remarks, conclusions, annealing, transitions, all, or a script",
    )
    .option(
      "--profile <name>",
      "how large: smoke, default or paper, or one of your study's",
      "default",
    )
    .option(
      "--set <name=values>",
      "replace a parameter, by A,B,… or a range FROM:TO:COUNT; may be repeated",
      collectOverride,
    )
    .option(
      "--out <dir>",
      "where results go (default: results, results/smoke or results/custom)",
      userPath,
    )
    .addOption(jobsOption())
    .addOption(seedOption("decides every instance and run").default(1))
    .addOption(new Option("--fresh", "recompute finished runs too").conflicts("reuse"))
    .option("--reuse", "accept runs from before the study's files changed")
    .option("--keep-going", "when a run throws, finish the others and write their results")
    .option("--status", "show the parameters, what is done and the time left, and do nothing")
    .option("--dry-run", "the same as --status")
    .option("--shard <i/n>", "compute share i (from 0) of n, into the cache only", parseShard)
    .addOption(
      new Option("--slurm <n>", "submit as a Slurm array of n tasks").argParser(wholeNumber(1))
        .conflicts(["shard", "jobs"]),
    )
    .option(
      "--sbatch <option>",
      "pass one option to sbatch; may be repeated",
      (value, all: string[] = []) => [...all, value],
    )
    .option("--print-script", "with --slurm: print the submission script instead")
    .addHelpText(
      "after",
      `
Examples:
  rrr exp quantum --set transverseField=0.5 --set replicas=16,32
  rrr exp ./cooling.ts --set beta=0.2:1:5 --keep-going
  rrr exp all --profile paper --slurm 64 --sbatch=--time=4:00:00 --sbatch=--partition=short`,
    )
    .action((name: string, flags: Flags) => run(name, flags, catalog));
}
