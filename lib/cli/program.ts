import { Command } from "commander";
import { VERSION } from "../base/version.ts";
import { convertCommand } from "./convert.ts";
import { exactCommand } from "./exact.ts";
import { expCommand } from "./exp.ts";
import { exploreCommand } from "./explore.ts";
import { generateCommand } from "./generate.ts";
import { sampleCommand } from "./sample.ts";
import { scanCommand } from "./scan.ts";
import { solveCommand } from "./solve.ts";
import type { Catalog } from "./studies.ts";
import { runProgram } from "./terminal.ts";
import { verifyCommand } from "./verify.ts";

const COMMANDS = [
  sampleCommand,
  scanCommand,
  solveCommand,
  exactCommand,
  exploreCommand,
  generateCommand,
  convertCommand,
  expCommand,
  verifyCommand,
];

export function rrr(args: readonly string[], catalog: Catalog): Promise<void> {
  const program = new Command("rrr").description("Monte Carlo for spin models at low temperature.")
    .version(VERSION);
  for (const command of COMMANDS) program.addCommand(command(catalog));
  return runProgram(program, args);
}
