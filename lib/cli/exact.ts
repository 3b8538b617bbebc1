import { Command } from "commander";
import { exact } from "../systems/exact.ts";
import {
  type EnsembleFlags,
  openModel,
  printResult,
  type SharedFlags,
  statesOption,
  systemOf,
  withEnsemble,
  withModelFile,
  withSharedFlags,
} from "./model_flags.ts";

async function run(path: string, flags: SharedFlags & EnsembleFlags): Promise<void> {
  const [model, { beta, temperature, json, states }] = await openModel(path, flags);
  printResult(exact(systemOf(model, flags), { beta, temperature }), { path, model, json, states });
}

export function exactCommand(): Command {
  return withSharedFlags(withEnsemble(withModelFile(new Command("exact"))))
    .description("exact thermal values of a small model")
    .addOption(statesOption())
    .addHelpText(
      "after",
      `
It uses neither --seed nor --jobs.

Examples:
  rrr exact model.coo --beta 1
  rrr exact model.coo --temperature 2.5
  rrr exact model.coo --beta 1 --states 3
  rrr exact model.coo --beta 0.4 --gamma 2 --replicas 5 --json`,
    )
    .action(run);
}
