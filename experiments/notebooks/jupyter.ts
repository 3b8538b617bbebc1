// `deno task notebook` and `deno task notebook:run`.
import { Command } from "commander";
import { delimiter, join, resolve } from "node:path";
import { InputError } from "../../lib/base/errors.ts";
import { exists, makeFolder, writeWhole } from "../../lib/base/files.ts";
import { runProgram } from "../../lib/cli/terminal.ts";
import { faultsOf, withoutBulkyOutputs } from "./commit_checks.ts";

const FOLDER = "notebooks";
const VENV = resolve(".venv");
const VENV_BIN = join(VENV, Deno.build.os === "windows" ? "Scripts" : "bin");

async function succeeds(
  command: string,
  args: string[],
  stdio: "null" | "inherit" = "inherit",
): Promise<boolean> {
  try {
    return (await new Deno.Command(command, { args, stdout: stdio, stderr: stdio }).spawn().status)
      .success;
  } catch {
    return false;
  }
}

/**
 * Registers this Deno as a kernel only for the Jupyter that we start. Installing it globally would
 * overwrite the user's own kernel.
 */
function offerKernel(): void {
  const data = resolve(".cache", "jupyter"), folder = join(data, "kernels", "deno");
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  makeFolder(folder);
  writeWhole(
    join(folder, "kernel.json"),
    JSON.stringify({ argv, display_name: "Deno", language: "typescript" }),
  );
  Deno.env.set(
    "JUPYTER_PATH",
    [data, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(delimiter),
  );
  // With INIT_CWD set, the kernel would run where the task was started, not beside its notebook.
  Deno.env.delete("INIT_CWD");
}

/**
 * Returns the command of a Jupyter with JupyterLab and the Deno kernel, and installs one if needed.
 */
async function prepareJupyter(): Promise<string> {
  const own = join(VENV_BIN, "jupyter");
  const hasLab = (jupyter: string): Promise<boolean> =>
    succeeds(jupyter, ["lab", "--version"], "null");
  const jupyter = await hasLab(own) || !await hasLab("jupyter") ? own : "jupyter";
  if (!await hasLab(jupyter)) {
    console.error("Installing JupyterLab into .venv ...");
    const python = join(VENV_BIN, "python");
    const made = exists(python) || await succeeds("python3", ["-m", "venv", VENV]) ||
      await succeeds("python", ["-m", "venv", VENV]);
    if (!made || !await succeeds(python, ["-m", "pip", "install", "--quiet", "jupyterlab"])) {
      throw new InputError(
        "Cannot set up Jupyter: install Python 3 with venv (Debian: python3-venv), or run `pip install jupyterlab`",
      );
    }
  }
  offerKernel();
  return jupyter;
}

async function openLab(options: string[]): Promise<void> {
  const jupyter = await prepareJupyter();
  const asRoot = Deno.uid() === 0 ? ["--allow-root"] : [];
  // JupyterLab handles Ctrl-C itself, and asks before it stops.
  Deno.addSignalListener("SIGINT", () => {});
  // The server's root is the project's, so that the notebooks' links to ../results work.
  const places = ["--ServerApp.root_dir=.", `--FileContentsManager.preferred_dir=${FOLDER}`];
  if (!await succeeds(jupyter, ["lab", ...places, ...asRoot, ...options])) {
    Deno.exitCode = 1;
  }
}

async function runAll(names: string[], { check }: { check?: boolean }): Promise<void> {
  const jupyter = await prepareJupyter();
  const all = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).filter((name) =>
    name.endsWith(".ipynb")
  ).sort();
  for (const name of names.length > 0 ? names : all) {
    const path = join(FOLDER, name);
    const args = [
      "nbconvert",
      "--to=notebook",
      `--config=${join(import.meta.dirname!, "execute.py")}`,
      "--stdout",
      "--log-level=ERROR",
      path,
    ];
    const { success, stdout, stderr } = await new Deno.Command(jupyter, {
      args,
      env: { NO_COLOR: "1" },
    }).output();
    const text = new TextDecoder().decode(success ? stdout : stderr);
    const faults = success ? faultsOf(text) : [text];
    console.log(`${name}: ${faults.length === 0 ? "ok" : `FAILED\n${faults.join("\n")}`}`);
    if (faults.length > 0) Deno.exitCode = 1;
    else if (!check) writeWhole(path, withoutBulkyOutputs(text));
  }
}

const program = new Command("jupyter");
program.command("lab").argument("[options...]", "passed to JupyterLab").allowUnknownOption().action(
  openLab,
);
program.command("run").argument("[notebooks...]").option(
  "--check",
  "execute, but leave the files as they are",
).action(runAll);
await runProgram(program, Deno.args);
