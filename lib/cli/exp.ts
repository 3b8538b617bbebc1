import { Command, InvalidArgumentError, Option } from "commander";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.ts";
import { exists } from "../base/files.ts";
import { costOf, planStudy, type Shard } from "../study/plan.ts";
import { writeReport } from "../study/report.ts";
import { readResults } from "../study/results.ts";
import { prepareStudy, type RunOptions, runStudy } from "../study/run_study.ts";
import { type Submission, submissionScript, submit } from "../study/slurm.ts";
import { type AnyStudy, type Profile, PROFILES } from "../study/study.ts";
import { jobsOption, seedOption, userPath, wholeNumber } from "./flags.ts";
import { duration, interruptSignal, withProgress } from "./terminal.ts";

interface Flags {
  profile: Profile;
  out?: string;
  jobs?: number;
  seed: number;
  shard?: Shard;
  fresh?: boolean;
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

function printStatus(study: AnyStudy, options: RunOptions): void {
  const { entries } = planStudy(study, options);
  const { jobs = navigator.hardwareConcurrency } = options;
  const missing = entries.filter(({ points }) => options.fresh || !points);
  const left = `about ${duration(costOf(missing) / jobs)} left on ${jobs} thread${
    jobs > 1 ? "s" : ""
  }`;
  const done = `${entries.length - missing.length} of ${entries.length} runs done`;
  console.log(
    `${study.name} (${options.profile}): ${done}, ${missing.length > 0 ? left : "nothing left"}`,
  );
}

function printOutcome(study: AnyStudy, out: string): void {
  console.log(`\n${study.title}`);
  for (const { claim, paper, measured, verdict } of readResults(study, out).claims) {
    console.log(`  Claim ${claim}, ${verdict}: ${paper}\n    ${measured}`);
  }
  for (const name of Object.keys(study.figures)) {
    console.log(`Figure: ${join(out, study.name, `${name}.svg`)}`);
  }
}

/** How a compute node runs this same program: from Deno's cache, with no network. */
function submissionOf(name: string, options: RunOptions & Flags): Submission {
  const config = fileURLToPath(new URL("../../deno.json", import.meta.url));
  const out = resolve(options.out);
  // Packing changes the extension, so it is taken from this file.
  const main = fileURLToPath(import.meta.url).replace(/exp(\.\w+)$/, "main$1");
  const command = [
    ...[Deno.execPath(), "run", "--cached-only", ...exists(config) ? ["--config", config] : []],
    ...[
      "--allow-read",
      "--allow-write",
      "--allow-env",
      "--allow-sys=cpus",
      main,
    ],
    ...["exp", name, "--profile", options.profile, "--seed", String(options.seed), "--out", out],
  ];
  return {
    name,
    shards: options.slurm!,
    command,
    folder: join(out, ".cache"),
    options: options.sbatch ?? [],
  };
}

async function run(name: string, flags: Flags): Promise<void> {
  // The studies bring Plot with them, which the other commands do without.
  const { STUDIES, studiesNamed } = await import("../../experiments/studies.ts");
  const studies = studiesNamed(name);
  if (!flags.slurm && (flags.sbatch || flags.printScript)) {
    throw new InputError("--sbatch and --print-script need --slurm");
  }
  const out = flags.out ?? (flags.profile === "smoke" ? join("results", "smoke") : "results");
  const options = { ...flags, out };
  if (flags.printScript) return console.log(submissionScript(submissionOf(name, options)));
  if (flags.status || flags.dryRun) return studies.forEach((study) => printStatus(study, options));
  for (const study of studies) prepareStudy(study, options);
  if (flags.slurm) {
    const { array, gather } = await submit(submissionOf(name, options));
    return console.log(
      `Submitted array ${array}, and job ${gather} to gather it. Logs go to ${
        join(out, ".cache")
      }.`,
    );
  }

  const signal = interruptSignal();
  for (const study of studies) {
    const remaining = { ...options, fresh: false, signal };
    printStatus(study, remaining);
    await withProgress(study.name, (show) =>
      runStudy(study, {
        ...remaining,
        onProgress: ({ fraction, done, total }) => show(fraction, `${done} of ${total} runs`),
      }));
    if (flags.shard) continue;
    writeReport(STUDIES, out);
    printOutcome(study, out);
  }
}

export function expCommand(): Command {
  return new Command("exp")
    .summary("run one of the paper's studies")
    .description("Run a study and draw its figures. Running it again continues it.")
    .argument("<name>", "quantum, sparse, robust, spectral, remarks, annealing or all")
    .addOption(
      new Option("--profile <name>", "how large").choices(PROFILES).default(
        "default",
      ),
    )
    .option("--out <dir>", "where results go (default: results, or results/smoke)", userPath)
    .addOption(jobsOption())
    .addOption(seedOption("decides every instance and run").default(1))
    .option("--fresh", "recompute finished runs too")
    .option("--status", "show what is done and the time left, and do nothing")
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
  rrr exp quantum --profile smoke
  rrr exp all --profile paper --slurm 64 --sbatch=--time=4:00:00 --sbatch=--partition=short`,
    )
    .action(run);
}
