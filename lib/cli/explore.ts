import { Command } from "commander";
import { basename } from "node:path";
import { InputError } from "../base/errors.ts";
import { requireWritable } from "../base/files.ts";
import type { ReadOptions } from "../formats/read.ts";
import { writeReport } from "./convert.ts";
import { seedOption, splitOption, userPath } from "./flags.ts";
import {
  type EnsembleFlags,
  nameOf,
  openModel,
  printResult,
  systemOf,
  withEnsemble,
  withModelFile,
} from "./model_flags.ts";

type Flags = ReadOptions & EnsembleFlags & {
  out?: string;
  split?: number;
  seed?: number;
  json?: boolean;
};

async function run(path: string, flags: Flags): Promise<void> {
  const { out = userPath("explore.html"), beta, split, seed, json } = flags;
  if (!/\.html?$/i.test(out)) {
    throw new InputError(`--out is a page, so it must end in .html: got ${out}`);
  }
  requireWritable(out);
  const [model] = await openModel(path, flags, [out]);
  // Imported here so that the other commands need not load Plot.
  const { explore } = await import("../figures/explore.ts");
  explore(systemOf(model, flags), { beta, split, seed, title: basename(nameOf(path)) }).save(out);
  printResult(writeReport(out, []), { path, model, json });
}

export function exploreCommand(): Command {
  return withEnsemble(withModelFile(new Command("explore")), { hasTemperature: false })
    .description("write a page on which the samplers race on a model")
    .option("--out <path>", "the page (default: explore.html)", userPath)
    .addOption(splitOption())
    .addOption(seedOption("of the first race (default: 1)"))
    .option("--json", "print one JSON object and nothing else")
    .addHelpText(
      "after",
      `
The page holds the model, and needs no network. The flags say where its sliders start.

Examples:
  rrr explore model.coo --out page.html
  rrr explore model.coo --beta 2 --transverse-field 0.3 --replicas 32`,
    )
    .action(run);
}
