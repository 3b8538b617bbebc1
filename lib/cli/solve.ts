import { Command, InvalidArgumentError, Option } from "commander";
import { formatCsv } from "../base/csv.ts";
import { round } from "../base/display.ts";
import { requireWritable, writeWhole } from "../base/files.ts";
import { withProgress } from "../base/progress.ts";
import { asPotts } from "../formats/describe.ts";
import { LOCAL_SAMPLERS } from "../samplers/engine.ts";
import { solve } from "../solve/solve.ts";
import { METHOD_CHOICES, type SolveOptions } from "../solve/types.ts";
import { number, requireSvgPath, userPath, wholeNumber } from "./flags.ts";
import {
  openModel,
  printResult,
  type SharedFlags,
  statesOption,
  withModelFile,
  withSharedFlags,
  withStates,
} from "./model_flags.ts";
import { interruptSignal } from "./terminal.ts";

function numbers(text: string): number[] {
  return text.split(",").map((part) => number(part.trim()));
}

function pair(text: string): number[] {
  if (text.split(",").length === 2) return numbers(text);
  throw new InvalidArgumentError("It must be two numbers with a comma between them.");
}

type Flags = SharedFlags & Omit<SolveOptions, "trace"> & { trace?: string; plot?: string };

async function run(path: string, { trace, plot, ...flags }: Flags): Promise<void> {
  if (plot) requireSvgPath(plot);
  if (trace) requireWritable(trace);
  const [model, { json, states, ...options }] = await openModel(path, flags, [trace, plot]);
  const result = await withProgress("solving", (show) =>
    solve(withStates(model, states), {
      ...options,
      trace: true,
      signal: interruptSignal(),
      onProgress: (fraction, best) =>
        show(fraction, best === undefined ? undefined : `best ${round(best, 15)}`),
    }));
  // If one output fails, the others still hold the result.
  try {
    printResult(result, { path, model, json, states });
  } finally {
    if (trace) writeWhole(trace, formatCsv(result.trace!));
    if (plot) {
      const { traceFigure } = await import("../figures/trace.ts");
      const { objective } = states === undefined ? model : asPotts(model, states);
      traceFigure(result, { title: `${path}: ${objective}` }).save(plot);
    }
  }
}

export function solveCommand(): Command {
  const command = withModelFile(new Command("solve"))
    .description("the lowest energy, largest cut or fewest violated clauses")
    .addOption(statesOption())
    .addOption(
      new Option("--method <name>", "the optimiser").choices(METHOD_CHOICES).default("auto"),
    )
    .option("--maximize", "look for the highest energy (a cut or a profit is always maximised)")
    .option("--sweeps <n>", "per read (default: 1000, or fitted to --time)", wholeNumber(0))
    .option(
      "--reads <r>",
      "independent attempts (default: 32 or 8, or as many as fit --time)",
      wholeNumber(1),
    )
    .option("--time <seconds>", "stop after this long, counted from the loaded model", number)
    .option("--target <value>", "stop once the objective is this good", number)
    .option("--solutions <k>", "list up to so many distinct states, the best first", wholeNumber(1))
    .option("--trace <path>", "write the best value against time as CSV", userPath)
    .option("--plot <path>", "draw the best value against time as SVG", userPath)
    .option("--initial <values>", "the starting state, such as 1,0,1", numbers)
    .option("--beta-range <hot,cold>", "a geometric schedule, one β a sweep", pair)
    .option("--field-range <strong,weak>", "Γ, for sqa", pair)
    .option("--gamma-range <loose,tight>", "γ, for robust", pair)
    .option("--replicas <m>", "for sqa and robust", wholeNumber(1))
    .option("--tau <t>", "for extremal", number)
    .addOption(
      new Option("--sampler <name>", "the chain inside the method").choices(LOCAL_SAMPLERS),
    );
  return withSharedFlags(command).addHelpText(
    "after",
    `
Without --method, --reads and --sweeps, a small model is solved exactly, and any other by the
methods that suit it. Giving only --time is usually best.
The table shortens a long state; --json has all of it.

Examples:
  rrr solve graph.txt --time 3 --plot progress.svg
  rrr solve problem.qubo --solutions 10
  rrr solve problem.qubo --maximize --reads 100 --sweeps 5000 --json
  rrr solve edges.csv --max-cut
  rrr solve graph.col --states 3 --time 3
  rrr generate sk --size 64 | rrr solve -
  rrr solve formula.cnf --method walk --time 10`,
  ).action(run);
}
