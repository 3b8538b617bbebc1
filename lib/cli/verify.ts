import { Command } from "commander";
import { jobsOption, userPath } from "./flags.ts";
import { interruptSignal } from "./terminal.ts";

async function run(
  names: string[],
  flags: { out: string; all?: boolean; jobs?: number },
): Promise<void> {
  const { studiesNamed } = await import("../../experiments/studies.ts");
  const { verifyStudy } = await import("../study/verify.ts");
  const signal = interruptSignal();
  for (const study of (names.length > 0 ? names : ["all"]).flatMap(studiesNamed)) {
    const { recomputed, total, differences } = await verifyStudy(study, { ...flags, signal });
    const outcome = differences.length > 0 ? "DIFFERS" : "the same, and the claims stand";
    console.log(`${study.name}: ${recomputed} of ${total} runs recomputed: ${outcome}`);
    for (const difference of differences) console.log(`  ${difference}`);
    if (differences.length > 0) Deno.exitCode = 1;
  }
}

export function verifyCommand(): Command {
  return new Command("verify")
    .summary("check stored results against the code")
    .description(
      "Recompute a sample of the stored runs, compare them exactly, and evaluate the claims again.",
    )
    .argument("[names...]", "the studies (default: all)")
    .option("--out <dir>", "where the results are", userPath, "results")
    .option("--all", "recompute every run")
    .addOption(jobsOption())
    .addHelpText("after", "\nExample:\n  rrr verify quantum --all")
    .action(run);
}
