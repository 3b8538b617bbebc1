import { Command, Option } from "commander";
import { formatCsv } from "../base/csv.ts";
import { requireWritable, writeWhole } from "../base/files.ts";
import { withProgress } from "../base/progress.ts";
import { conditionsText } from "../models/conditions.ts";
import { sample } from "../equilibrium/sample.ts";
import type { SampleOptions } from "../equilibrium/sample/types.ts";
import { SAMPLERS } from "../samplers/engine.ts";
import { number, requireSvgPath, splitOption, userPath, wholeNumber } from "./flags.ts";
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
import { interruptSignal } from "./terminal.ts";

type Flags = SharedFlags & EnsembleFlags & SampleOptions & { trace?: string; plot?: string };

async function run(path: string, flags: Flags): Promise<void> {
  const { trace, plot, checkpoint, samples } = flags;
  if (plot) requireSvgPath(plot);
  if (trace) requireWritable(trace);
  const [model, others] = await openModel(path, flags, [trace, plot, checkpoint, samples]);
  const {
    json,
    states,
    trace: _trace,
    plot: _plot,
    transverseField: _field,
    gamma: _gamma,
    replicas: _replicas,
    ...options
  } = others;
  const system = systemOf(model, flags);
  const result = await withProgress(
    "sampling",
    (onProgress) => sample(system, { ...options, onProgress, signal: interruptSignal() }),
  );
  // If one output fails, the others still hold the result.
  try {
    printResult(result, { path, model, json, states });
  } finally {
    if (trace) writeWhole(trace, formatCsv(result.trace.map((point) => ({ ...point }))));
    if (plot) {
      const { traceFigure } = await import("../figures/trace.ts");
      traceFigure(result, { title: `${path} at ${conditionsText(result.conditions)}` }).save(plot);
    }
  }
}

export function sampleCommand(): Command {
  const command = withEnsemble(withModelFile(new Command("sample")))
    .description("thermal averages of a model, with error bars")
    .addOption(statesOption())
    .addOption(
      new Option("--sampler <name>", "the Markov chain").choices(["auto", ...SAMPLERS, "tempering"])
        .default("auto"),
    )
    .addOption(splitOption())
    .option("--sweeps <n>", "per chain, after the burn-in (default: 10000)", wholeNumber(0))
    .option("--time <seconds>", "per chain, after the burn-in", number)
    .option("--burn-in <sweeps>", "sweeps thrown away first (default: 1000)", wholeNumber(0))
    .option("--chains <c>", "independent chains (default: 4)", wholeNumber(1))
    .option("--correlations", "also each variable's mean, and each coupled pair's")
    .option("--samples <path>", "write the states as they come, as .csv or .npy", userPath)
    .option("--every <k>", "write the states of one in so many sweeps (default: 1)", wholeNumber(1))
    .option("--checkpoint <path>", "save the run here, and continue it if it exists", userPath)
    .option("--trace <path>", "write the chains' history as CSV", userPath)
    .option("--plot <path>", "draw the chains' history as SVG", userPath);
  return withSharedFlags(command).addHelpText(
    "after",
    `
Examples:
  rrr sample model.coo --beta 1
  rrr sample model.coo --temperature 2.5
  rrr sample lattice.coo --beta 1 --states 3
  rrr sample model.coo --beta 3 --sampler tempering --time 10 --plot trace.svg
  rrr sample model.coo --beta 3 --split 0.5
  rrr sample model.coo --beta 1 --correlations --samples states.npy --every 10
  rrr sample model.coo --beta 2 --transverse-field 0.3 --json`,
  ).action(run);
}
