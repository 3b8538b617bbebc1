/**
 * The `rrr` command.
 *
 * @module
 */
import { Command } from "commander";
import { VERSION } from "../base/version.ts";
import { convertCommand } from "./convert.ts";
import { exactCommand } from "./exact.ts";
import { expCommand } from "./exp.ts";
import { generateCommand } from "./generate.ts";
import { sampleCommand } from "./sample.ts";
import { solveCommand } from "./solve.ts";
import { runProgram } from "./terminal.ts";
import { verifyCommand } from "./verify.ts";

if (import.meta.main) {
  const program = new Command("rrr").description("Monte Carlo for spin models at low temperature.")
    .version(VERSION);
  const commands = [
    sampleCommand,
    solveCommand,
    exactCommand,
    generateCommand,
    convertCommand,
    expCommand,
    verifyCommand,
  ];
  for (const command of commands) program.addCommand(command());
  await runProgram(program, Deno.args);
}
