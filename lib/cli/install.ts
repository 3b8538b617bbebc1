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
const isWindows = Deno.build.os === "windows";
const DENO = isWindows ? "deno.exe" : "deno";

/** Deno itself is copied too: the one that npx runs lives in a cache, and is on nobody's PATH. */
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

async function install(): Promise<void> {
  const root = resolve(userPath(Deno.env.get("DENO_INSTALL_ROOT") || join(homedir(), ".deno")));
  // As `deno install` does, take a root that ends in bin as the folder of commands itself.
  const bin = /[\\/]bin$/.test(root) ? root : join(root, "bin");
  const home = join(bin, ".rrr-program");
  const launcher = join(bin, isWindows ? "rrr.cmd" : "rrr");
  if (exists(launcher) && !Deno.readTextFileSync(launcher).includes(MARK)) {
    throw new InputError(`Cannot install as ${launcher} is another program`);
  }
  makeFolder(bin);
  copyProgram(home);
  const config = ["--config", join(home, "deno.json")];
  const main = join(home, "lib", "cli", "main.ts");
  // Fetch the dependencies now, so that the command never needs the network.
  const { success } = await new Deno.Command(join(home, DENO), {
    args: ["install", "-q", ...config],
  }).spawn().status;
  if (!success) throw new InputError("Cannot install as the dependencies could not be fetched");

  const words = [join(home, DENO), "run", "-q", ...config, "-P=rrr", main];
  writeWhole(
    launcher,
    isWindows
      ? `@rem ${MARK}\r\n@${words.map((word) => `"${word}"`).join(" ")} %*\r\n`
      : `#!/bin/sh\n# ${MARK}\nunset RRR_CWD\nexec ${words.map(shellQuote).join(" ")} "$@"\n`,
  );
  if (!isWindows) Deno.chmodSync(launcher, 0o755);
  console.log(`Installed ${launcher}. To uninstall, delete it and ${home}.`);
  if (!Deno.env.get("PATH")?.split(delimiter).includes(bin)) {
    console.log(`Add ${bin} to your PATH.`);
  }
}

if (import.meta.main) await runProgram(new Command("deno task install").action(install), Deno.args);
