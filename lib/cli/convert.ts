import { Command } from "commander";
import type { FormatName } from "../formats/detect.ts";
import { readModel } from "../formats/read.ts";
import { writeModel } from "../formats/write.ts";
import { requireDistinctPaths, userPath } from "./flags.ts";
import {
  formatOption,
  printResult,
  type SharedFlags,
  withModelFile,
  withSharedFlags,
} from "./model_flags.ts";

/** What `convert` and `generate` report. */
export function written(output: string, notes: string[]): { output: string; notes: string[] } {
  return Object.defineProperty({ output, notes }, "toString", {
    value: () => [`Wrote ${output}`, ...notes].join("; "),
  });
}

async function run(
  path: string,
  output: string,
  { format, vartype, to, json }: SharedFlags & { to?: FormatName },
): Promise<void> {
  requireDistinctPaths([path, output]);
  const model = await readModel(path, { format, vartype });
  printResult(written(output, await writeModel(output, model, { format: to })), {
    path,
    model,
    json,
  });
}

export function convertCommand(): Command {
  return withSharedFlags(withModelFile(new Command("convert")))
    .description("write a model in another format")
    .argument("<out>", "the new file", userPath)
    .addOption(formatOption("--to", "the new file's format (default: by its extension)"))
    .addHelpText(
      "after",
      `
It refuses if the new format would lose the offset, the labels or the kind of variable.

Examples:
  rrr convert problem.qubo problem.json
  rrr convert edges.csv graph.txt --to rudy`,
    )
    .action(run);
}
