import { causeOf, InputError } from "../base/errors.ts";

export interface Submission {
  name: string;
  shards: number;
  /** The command that runs the study, without `--shard` and `--jobs`. */
  command: string[];
  /** Where the jobs start, and so where Slurm puts their logs. */
  folder: string;
  /** The user's options for sbatch. They come last, so they win. */
  options: string[];
}

/** A word as the shell will read it back. */
export function shellQuote(word: string): string {
  return /^[\w./=:,-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

interface Batch {
  options: string[];
  script: string;
}

/** The job array, and the job that gathers. That one also computes whatever a failed task left. */
function batchesOf({ name, shards, command, folder, options }: Submission): [Batch, Batch] {
  const line = `exec ${command.map(shellQuote).join(" ")} --jobs "\${SLURM_CPUS_PER_TASK:-1}"`;
  const common = ["--parsable", `--chdir=${folder}`];
  return [
    {
      options: [...common, `--job-name=rrr-${name}`, `--array=0-${shards - 1}`, ...options],
      script: `#!/bin/sh\n${line} --shard "$SLURM_ARRAY_TASK_ID/${shards}"\n`,
    },
    {
      options: [...common, `--job-name=rrr-${name}-gather`, ...options],
      script: `#!/bin/sh\n${line}\n`,
    },
  ];
}

/** A shell script that does what {@linkcode submit} does. */
export function submissionScript(submission: Submission): string {
  const [array, gather] = batchesOf(submission);
  const call = ({ options, script }: Batch, extra: string): string =>
    `printf %s ${shellQuote(script)} |\n  sbatch ${options.map(shellQuote).join(" ")}${extra}`;
  return [
    "#!/bin/sh",
    "set -e",
    `mkdir -p ${shellQuote(submission.folder)}`,
    `array=$(${call(array, "")})`,
    `${call(gather, ' --dependency="afterany:${array%%;*}"')}\n`,
  ].join("\n");
}

async function sbatch({ options, script }: Batch): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    // Deno starts a program that it was allowed by name only if these are empty.
    const env = { LD_LIBRARY_PATH: "", LD_PRELOAD: "" };
    const child = new Deno.Command("sbatch", {
      args: options,
      env,
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    // If sbatch refuses its options it reads no script, and its own message says why.
    await new Blob([script]).stream().pipeTo(child.stdin).catch(() => {});
    output = await child.output();
  } catch (error) {
    throw new InputError(
      `Cannot run sbatch (--print-script shows the commands): ${causeOf(error)}`,
    );
  }
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
  if (!output.success) {
    throw new InputError(`sbatch refused the job: ${text(output.stderr).replaceAll("\n", "; ")}`);
  }
  return text(output.stdout).split(";")[0];
}

/** Returns the numbers of the two jobs. */
export async function submit(submission: Submission): Promise<{ array: string; gather: string }> {
  const [first, second] = batchesOf(submission);
  const array = await sbatch(first);
  const gather = await sbatch({
    ...second,
    options: [...second.options, `--dependency=afterany:${array}`],
  });
  return { array, gather };
}
