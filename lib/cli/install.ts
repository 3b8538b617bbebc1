// `deno task install`: copies the program out of the checkout, and makes an `rrr` command for it.
import { cpSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { causeOf, InputError } from "../base/errors.ts";
import { discard, exists, makeFolder, temporaryBeside, writeWhole } from "../base/files.ts";
import { shellQuote } from "../study/slurm.ts";
import { userPath } from "./flags.ts";
import { runProgram } from "./terminal.ts";

const PROGRAM = ["deno.json", "deno.lock", "LICENSE", "mod.ts", "lib", "experiments"];
const MARK = "Made by the rrr installer.";
/** The folder beside the launcher that holds the program. */
const HOME = ".rrr-program";
const isWindows = Deno.build.os === "windows";
const DENO = isWindows ? "deno.exe" : "deno";

/** Copies Deno too, because the one that npx runs lives in a cache and is not on the PATH. */
function copyProgram(target: string): void {
  const checkout = fileURLToPath(new URL("../..", import.meta.url));
  const staged = temporaryBeside(target);
  try {
    for (const name of PROGRAM) {
      cpSync(join(checkout, name), join(staged, name), { recursive: true });
    }
    Deno.copyFileSync(Deno.execPath(), join(staged, DENO));
    discard(target);
    Deno.renameSync(staged, target);
  } catch (error) {
    discard(staged);
    throw new InputError(`Cannot install into ${target}: ${causeOf(error)}`);
  }
}

function commandOf(deno: string, pathOf: (...names: string[]) => string): string[] {
  const config = pathOf("deno.json"), main = pathOf("lib", "cli", "main.ts");
  return [pathOf(deno), "run", "-q", "--config", config, "-P=rrr", main];
}

function shellLauncher(home: string): string {
  const words = commandOf("deno", (...names) => join(home, ...names));
  return `#!/bin/sh\n# ${MARK}\nunset RRR_CWD\nexec ${words.map(shellQuote).join(" ")} "$@"\n`;
}

/** cmd.exe would misread a path in UTF-8, so the script uses its own folder, which is `%~dp0`. */
export function windowsLauncher(): string {
  const words = commandOf("deno.exe", (...names) => `%~dp0${[HOME, ...names].join("\\")}`);
  return `@rem ${MARK}\r\n@${words.map((word) => `"${word}"`).join(" ")} %*\r\n`;
}

async function install(): Promise<void> {
  const root = resolve(userPath(Deno.env.get("DENO_INSTALL_ROOT") || join(homedir(), ".deno")));
  // Like `deno install`, use a root that ends in "bin" as it is.
  const bin = /[\\/]bin$/.test(root) ? root : join(root, "bin");
  const home = join(bin, HOME);
  const launcher = join(bin, isWindows ? "rrr.cmd" : "rrr");
  if (exists(launcher) && !Deno.readTextFileSync(launcher).includes(MARK)) {
    throw new InputError(`Cannot install as ${launcher} is another program`);
  }
  makeFolder(bin);
  copyProgram(home);
  // Fetch the dependencies now, so that the command never needs the network.
  const { success } = await new Deno.Command(join(home, DENO), {
    args: ["install", "-q", "--config", join(home, "deno.json")],
  }).spawn().status;
  if (!success) throw new InputError("Cannot install as the dependencies could not be fetched");

  writeWhole(launcher, isWindows ? windowsLauncher() : shellLauncher(home));
  if (!isWindows) Deno.chmodSync(launcher, 0o755);
  console.log(`Installed ${launcher}. To uninstall, delete it and ${home}.`);
  if (!Deno.env.get("PATH")?.split(delimiter).includes(bin)) {
    console.log(`Add ${bin} to your PATH.`);
  }
}

if (import.meta.main) await runProgram(new Command("deno task install").action(install), Deno.args);
