// Submits a study to Slurm: a job array that fills the cache, then a job that writes the results.
import { dirname, join, resolve } from "node:path";
import { causeOf, InputError } from "../base/errors.ts";
import { makeFolder } from "../base/files.ts";

export interface Submission {
  name: string;
  shards: number;
  /** The command that runs the study, without `--shard` and `--jobs`. */
  command: string[];
  /** Where the command runs. */
  folder: string;
  /** The user's working directory, which paths in their sbatch options are relative to. */
  start: string;
  /** Where the logs go, unless those options say otherwise. */
  logs: string;
  /** The user's options for sbatch. They come last, so they win. */
  options: string[];
}

/** Quotes a word for the shell, if it needs that. */
export function shellQuote(word: string): string {
  return /^[\w./=:,-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

interface Batch {
  options: string[];
  script: string;
}

/** Separates one sbatch option, in its short, long or abbreviated spelling, from the others. */
function extract(
  options: string[],
  { short, long }: { short: string; long: RegExp },
): { values: string[]; rest: string[] } {
  const values: string[] = [], rest: string[] = [];
  const pattern = new RegExp(`^(?:-${short}\\s*|--(?:${long.source})(?:=|$))(.*)`, "s");
  for (let index = 0; index < options.length; index++) {
    const value = options[index].match(pattern)?.[1];
    if (value === undefined) rest.push(options[index]);
    else values.push(value || options[++index]);
  }
  return { values, rest };
}

/** The job array, and the job that gathers the results and computes what failed tasks left. */
function batchesOf(submission: Submission): [Batch, Batch] {
  const { name, shards, command, start, logs, folder, options } = submission;
  // Slurm sets the first variable only with --cpus-per-task. The second covers other requests.
  const jobs = "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}";
  const script = `#!/bin/sh\ncd ${shellQuote(folder)} || exit\n` +
    `exec ${command.map(shellQuote).join(" ")} --jobs "${jobs}"`;
  const common = (log: string): string[] => [
    "--parsable",
    `--chdir=${start}`,
    `--output=${join(logs.replaceAll("%", "%%"), log)}`,
  ];
  const { rest: shared } = extract(options, { short: "a", long: /arr(?:ay?)?/ });
  return [
    {
      options: [
        ...common("slurm-%A_%a.out"),
        `--job-name=rrr-${name}`,
        `--array=0-${shards - 1}`,
        ...options,
      ],
      script: `${script} --shard "$SLURM_ARRAY_TASK_ID/${shards}"\n`,
    },
    {
      options: [...common("slurm-%j.out"), `--job-name=rrr-${name}-gather`, ...shared],
      script: `${script}\n`,
    },
  ];
}

const OUTPUT = { short: "o", long: /out(?:p(?:ut?)?)?/ };

/** Where the logs go. */
export function logsOf({ options, start, logs }: Submission): string {
  const chosen = extract(options, OUTPUT).values.at(-1);
  return chosen ? resolve(start, chosen) : logs;
}

/** The log folders to create. Slurm does not create them, and a job fails silently without one. */
function logFolders({ options, start, logs }: Submission): string[] {
  const chosen = [OUTPUT, { short: "e", long: /err(?:or?)?/ }]
    .flatMap((option) => extract(options, option).values).filter(Boolean).map(dirname);
  return [
    logs,
    ...chosen.filter((path) => !path.includes("%")).map((path) => resolve(start, path)),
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
    `mkdir -p ${logFolders(submission).map(shellQuote).join(" ")}`,
    `array=$(${call(array, "")})`,
    `${call(gather, ' --dependency="afterany:${array%%;*}"')}\n`,
  ].join("\n");
}

async function sbatch({ options, script }: Batch): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    // If only certain programs may be run, Deno requires LD_* and DYLD_* variables to be empty.
    const isByName = Deno.permissions.querySync({ name: "run" }).state !== "granted";
    const loaders = Object.keys(Deno.env.toObject()).filter((name) =>
      isByName && /^(DY)?LD_/i.test(name)
    );
    const env = Object.fromEntries(loaders.map((name) => [name, ""]));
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
  logFolders(submission).forEach(makeFolder);
  const array = await sbatch(first);
  const gather = await sbatch({
    ...second,
    options: [...second.options, `--dependency=afterany:${array}`],
  });
  return { array, gather };
}
