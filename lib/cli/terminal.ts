// What every command shares: progress, Ctrl-C, and how a failure ends.
// @ts-types="@types/cli-progress"
import { SingleBar } from "cli-progress";
import { type Command, CommanderError } from "commander";
import { InputError } from "../base/errors.ts";
import { every } from "../base/task.ts";

const BAD_INPUT = 2;
const INTERRUPTED = 130;
/** Work that ends sooner than this shows no progress. */
const QUIET_SECONDS = 1;
const SECONDS_PER_PLAIN_LINE = 10;

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export type ShowProgress = (fraction: number, note?: string) => void;

/** Shows a bar with the time left on standard error, or plain lines when that is no terminal. */
export async function withProgress<T>(
  label: string,
  work: (show: ShowProgress) => Promise<T>,
): Promise<T> {
  const started = performance.now();
  const shouldPrint = every(SECONDS_PER_PLAIN_LINE);
  let bar: SingleBar | undefined;
  const show: ShowProgress = (fraction, note) => {
    const elapsed = (performance.now() - started) / 1000;
    if (elapsed < QUIET_SECONDS || fraction <= 0) return;
    const left = `${duration(elapsed * (1 - fraction) / fraction)} left`;
    const status = [`${Math.floor(100 * fraction)}%`, note, left].filter(Boolean).join(", ");
    if (Deno.stderr.isTerminal()) {
      if (!bar) {
        bar = new SingleBar({
          format: "{label} [{bar}] {status}",
          barsize: 24,
          clearOnComplete: true,
          linewrap: true,
        });
        bar.start(1, fraction, { label, status });
      }
      bar.update(fraction, { status });
    } else if (shouldPrint()) console.error(`${label}: ${status}`);
  };
  try {
    return await work(show);
  } finally {
    bar?.stop();
  }
}

const interruption = new AbortController();

/** Turns the first Ctrl-C into an abort, so that work can stop in good order. A second one kills. */
export function interruptSignal(): AbortSignal {
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  let abortedAt = 0;
  const handler = (): void => {
    // A task runner or npx passes the terminal's Ctrl-C on, so the same one can arrive twice.
    if (interruption.signal.aborted && performance.now() - abortedAt > 500) Deno.exit(INTERRUPTED);
    if (!interruption.signal.aborted) abortedAt = performance.now();
    interruption.abort();
  };
  for (const signal of signals) Deno.addSignalListener(signal, handler);
  return interruption.signal;
}

/** Runs a command line, and sets the exit status that docs/command.md promises. */
export async function runProgram(program: Command, args: readonly string[]): Promise<void> {
  for (const command of [program, ...program.commands]) {
    command.exitOverride().configureOutput({
      outputError: (message, write) => write(`${message.trim().replaceAll("\n", " ")}\n`),
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) Deno.exitCode = error.exitCode && BAD_INPUT;
    else if (error instanceof InputError) {
      console.error(`error: ${error.message}`);
      Deno.exitCode = BAD_INPUT;
    } else if (error !== interruption.signal.reason) throw error;
  }
  if (interruption.signal.aborted) {
    console.error("Interrupted.");
    Deno.exitCode = INTERRUPTED;
  }
}
