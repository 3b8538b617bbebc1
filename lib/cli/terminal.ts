// Ctrl-C, error messages and exit codes, for all commands.
import { type Command, CommanderError } from "commander";
import { InputError, messageWith } from "../base/errors.ts";
import { writeOutput } from "../base/standard_streams.ts";

export const BAD_INPUT = 2;
const INTERRUPTED = 130;

const interruption = new AbortController();

/** Turns the first Ctrl-C into an abort signal, so that work stops cleanly. A second one exits. */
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
      writeOut: (text) => writeOutput([text]),
      outputError: (message, write) => write(`${message.trim().replaceAll("\n", " ")}\n`),
    });
  }
  let running = program;
  program.hook("preAction", (_, command) => void (running = command));
  const flagOf = (name: string): string =>
    running.options.find((flag) => flag.attributeName() === name)?.long ?? name;
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) Deno.exitCode = error.exitCode && BAD_INPUT;
    else if (error instanceof InputError) {
      console.error(`error: ${messageWith(error, flagOf)}`);
      Deno.exitCode = BAD_INPUT;
    } else if (error !== interruption.signal.reason) throw error;
  }
  if (interruption.signal.aborted) {
    console.error("Interrupted.");
    Deno.exitCode = INTERRUPTED;
  }
  // Deno cannot end a busy worker, and would wait for a run that may take hours.
  if (Deno.exitCode !== 0) Deno.exit();
}
