#!/usr/bin/env -S deno run --allow-read --allow-write --allow-env --allow-sys=cpus --allow-run=sbatch
/**
 * The `rrr` command.
 *
 * @module
 */
import { Command } from "commander";
import { VERSION } from "../base/version.ts";
import { expCommand } from "./exp.ts";
import { runProgram } from "./terminal.ts";
import { verifyCommand } from "./verify.ts";

if (import.meta.main) {
  const program = new Command("rrr").description("Monte Carlo for spin models at low temperature.")
    .version(VERSION);
  const commands = [expCommand, verifyCommand];
  for (const command of commands) program.addCommand(command());
  await runProgram(program, Deno.args);
}
