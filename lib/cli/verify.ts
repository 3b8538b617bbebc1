import { Command } from "commander";
import { print } from "../base/standard_streams.ts";
import { jobsOption, userPath } from "./flags.ts";
import { type Catalog, studiesNamed } from "./studies.ts";
import { interruptSignal } from "./terminal.ts";

interface Flags {
  out: string;
  all?: boolean;
  jobs?: number;
}

async function run(names: string[], flags: Flags, catalog: Catalog): Promise<void> {
  const { verifyStudy } = await import("../study/verify.ts");
  const { replay } = await catalog();
  const wanted = await Promise.all(
    (names.length > 0 ? names : ["all"]).map((name) => studiesNamed(name, catalog)),
  );
  const signal = interruptSignal();
  for (const study of wanted.flat()) {
    const { recomputed, total, differences, claims } = await verifyStudy(study, {
      ...flags,
      signal,
      replay,
    });
    const outcome = differences.length > 0
      ? "DIFFERS"
      : `the same${claims > 0 ? ", and the claims stand" : ""}`;
    print(`${study.name}: ${recomputed} of ${total} runs recomputed: ${outcome}`);
    for (const difference of differences) print(`  ${difference}`);
    if (differences.length > 0) Deno.exitCode = 1;
  }
}

export function verifyCommand(catalog: Catalog): Command {
  return new Command("verify")
    .summary("check stored results against the code")
    .description(
      "Recompute a sample of the stored runs, compare them exactly, and evaluate the claims again.",
    )
    .argument("[studies...]", "names, or scripts of your own (default: all of the paper's)")
    .option("--out <dir>", "where the results are", userPath, "results")
    .option("--all", "recompute every run")
    .addOption(jobsOption())
    .addHelpText("after", "\nExamples:\n  rrr verify quantum --all\n  rrr verify ./cooling.ts")
    .action((names: string[], flags: Flags) => run(names, flags, catalog));
}
