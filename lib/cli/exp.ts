import { Command, InvalidArgumentError, Option } from "commander";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.ts";
import { exists } from "../base/files.ts";
import { print } from "../base/standard_streams.ts";
import { describe } from "../study/parameters.ts";
import { type Plan, planStudy, type Shard, statusOf } from "../study/plan.ts";
import { besideLine, claimLine } from "../study/report.ts";
import type { Results } from "../study/results.ts";
import { compute, prepare } from "../study/run_study.ts";
import { logsOf, type Submission, submissionScript, submit } from "../study/slurm.ts";
import { jobsOption, seedOption, userFolder, userPath, wholeNumber } from "./flags.ts";
import { changesOf, collectSetting, type Settings } from "./settings.ts";
import { type Catalog, isScript, studiesNamed } from "./studies.ts";
import { interruptSignal } from "./terminal.ts";

interface Flags {
  profile: string;
  set?: Settings;
  out?: string;
  jobs?: number;
  seed: number;
  shard?: Shard;
  fresh?: boolean;
  reuse?: boolean;
  status?: boolean;
  dryRun?: boolean;
  slurm?: number;
  sbatch?: string[];
  printScript?: boolean;
}

/** A longer summary is left to its file. */
const MOST_PRINTED_ROWS = 40;

function parseShard(text: string): Shard {
  const [index, count] = text.match(/^(\d+)\/(\d+)$/)?.slice(1).map(Number) ?? [];
  if (index < count) return { index, count };
  throw new InvalidArgumentError("It must be I/N, with I from 0 to N - 1.");
}

function printStatus(plan: Plan, { jobs }: Flags): void {
  print(statusOf(plan, { jobs, reuse: "--reuse" }).join("\n"));
}

function printOutcome({ study, set }: Plan, results: Results): void {
  const { claims, summary, folder, figures, page } = results;
  print(
    `\n${
      !study.summary && summary.length <= MOST_PRINTED_ROWS ? results : study.title ?? study.name
    }`,
  );
  for (const row of claims) {
    const lines = [row.measured !== row.headline && row.measured, besideLine(row)].filter(Boolean);
    print(
      [`  ${row.source === "ours" ? "Question" : "Claim"} ${claimLine(row)}`, ...lines].join(
        "\n    ",
      ),
    );
  }
  if (study.claims?.length && claims.length === 0) {
    print(`  With ${describe(set)} this is not the paper's study, so there are no verdicts.`);
  }
  print(`Table: ${join(folder, "summary.csv")}`);
  for (const name of Object.keys(figures)) print(`Figure: ${join(folder, `${name}.svg`)}`);
  print(page ? `Page: ${page}` : "There is no page, as an index.html of your own is in its place.");
}

/** How a compute node runs this same program: from Deno's cache, with no network. */
function submissionOf(name: string, plans: Plan[], flags: Flags): Submission {
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  // Packing changes the extension, so it is taken from this file.
  const main = fileURLToPath(import.meta.url).replace(/exp(\.\w+)$/, "main$1");
  const command = [
    ...[Deno.execPath(), "run", "--cached-only", ...exists(config) ? ["--config", config] : []],
    ...["--allow-read", "--allow-write", "--allow-env", "--allow-sys=cpus", main],
    ...["exp", isScript(name) ? resolve(userPath(name)) : name],
    ...["--profile", flags.profile, "--seed", String(flags.seed)],
    ...flags.out ? ["--out", resolve(flags.out)] : [],
    ...(flags.set ?? []).map((setting) => `--set=${setting.join("=")}`),
    ...flags.reuse ? ["--reuse"] : [],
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
  const plans: Plan[] = [];
  for (const study of await studiesNamed(name, catalog)) {
    plans.push(await planStudy(study, { ...flags, set: changesOf(study, flags.set) }));
  }
  if (flags.printScript) return print(submissionScript(submissionOf(name, plans, flags)));
  if (flags.status || flags.dryRun) {
    for (const plan of plans) {
      printStatus(plan, flags);
      print(`  Parameters: ${describe(plan.parameters)}`);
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
    if (flags.shard) continue;
    // Drawing brings Plot with it, which the other commands do without.
    const { publish } = await import("../study/publish.ts");
    printOutcome(plan, publish(plan));
  }
}

export function expCommand(catalog: Catalog): Command {
  return new Command("exp")
    .summary("run one of the paper's studies, or your own")
    .description("Run a study and draw its figures. Running it again continues it.")
    .argument(
      "<study>",
      "quantum, sparse, robust, spectral, remarks, annealing, transitions, all, or a script",
    )
    .option(
      "--profile <name>",
      "how large: smoke, default or paper, or one of your study's",
      "default",
    )
    .option("--set <name=values>", "replace a parameter; may be repeated", collectSetting)
    .option(
      "--out <dir>",
      "where results go (default: results, results/smoke or results/custom)",
      userPath,
    )
    .addOption(jobsOption())
    .addOption(seedOption("decides every instance and run").default(1))
    .addOption(new Option("--fresh", "recompute finished runs too").conflicts("reuse"))
    .option("--reuse", "accept runs from before the study's files changed")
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
  rrr exp ./cooling.ts
  rrr exp all --profile paper --slurm 64 --sbatch=--time=4:00:00 --sbatch=--partition=short`,
    )
    .action((name: string, flags: Flags) => run(name, flags, catalog));
}
