import { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { STANDARD_STREAM } from "../base/standard_streams.ts";
import { describeModel } from "../formats/describe.ts";
import { WRITTEN_FORMATS } from "../formats/detect.ts";
import type { FormatName } from "../formats/format.ts";
import { writeModel } from "../formats/write.ts";
import { modelPath } from "./flags.ts";
import {
  nameOf,
  openModel,
  printResult,
  type SharedFlags,
  withModelFile,
  withSharedFlags,
  writtenFormatOption,
} from "./model_flags.ts";

/** Whether the model goes to standard output, in which case no report can be printed there. */
export function isPiped(output: string, json?: boolean): boolean {
  if (output !== STANDARD_STREAM && output !== "/dev/stdout") return false;
  if (json) {
    throw new InputError(
      "--json needs --out or another file, as the model itself would go to standard output",
    );
  }
  return true;
}

/** What `convert` and `generate` report. */
export function writeReport(output: string, notes: string[]): { output: string; notes: string[] } {
  return Object.defineProperty({ output, notes }, "toString", {
    value: () => [`Wrote ${output}`, ...notes].join("; "),
  });
}

async function run(
  path: string,
  output: string,
  flags: SharedFlags & { to?: FormatName },
): Promise<void> {
  const { to, json } = flags, piped = isPiped(output, json);
  const [model] = await openModel(path, flags, piped ? [] : [output]);
  if (!piped) {
    const notes = await writeModel(output, model, { format: to });
    return printResult(writeReport(output, notes), { path, model, json });
  }
  const format = to ?? WRITTEN_FORMATS.find((name) => name === model.source!.format) ?? "rrr";
  const notes = await writeModel(STANDARD_STREAM, model, { format });
  console.error([describeModel(nameOf(path), model), ...notes].join("; "));
}

export function convertCommand(): Command {
  return withSharedFlags(withModelFile(new Command("convert")))
    .description("write a model in another format")
    .argument("<out>", "the new file, or - for standard output", modelPath)
    .addOption(writtenFormatOption("--to", "the new file's format (default: by its extension)"))
    .addHelpText(
      "after",
      `
It refuses if the new format would lose the offset, the labels or the kind of variable.

Examples:
  rrr convert problem.qubo problem.json
  rrr convert edges.csv graph.txt --to rudy
  rrr convert problem.npz - --to matrix`,
    )
    .action(run);
}
