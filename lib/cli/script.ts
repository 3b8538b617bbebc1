import { Command } from "commander";
import { fileURLToPath } from "node:url";
import { expCommand } from "./exp.ts";
import { runProgram } from "./terminal.ts";

/**
 * Makes running a study's script the same as `rrr exp` on it. The script must not await this,
 * because the command imports the script and would deadlock.
 */
export function runAsScript(): void {
  const exp = expCommand(() => Promise.reject(new Error("A script needs no other study")));
  runProgram(new Command("rrr").addCommand(exp), [
    "exp",
    fileURLToPath(Deno.mainModule),
    ...Deno.args,
  ]);
}
