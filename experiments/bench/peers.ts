// Benchmarks the solver against the annealers of dwave-samplers and OpenJij, which peers.py runs.
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseCsv } from "../../lib/base/csv.ts";
import { type Table, withError } from "../../lib/base/display.ts";
import { stream } from "../../lib/base/random.ts";
import { energyAtScore, isCut, negated } from "../../lib/solve/objective.ts";
import { estimate } from "../../lib/stats/estimate.ts";
import { type Polynomial, polynomial, readModel, solve, writeModel } from "../../mod.ts";
import { formatNumber, geometricMean, medianOf, outputOf } from "./timing.ts";

const PEERS = ["dwave-samplers", "openjij"];
const SCRIPT = fileURLToPath(new URL("./peers.py", import.meta.url));
const SAME_WORK = { sweeps: 1000, reads: 32 };
const SECONDS_PER_TOOL = 4;
const TRIAL_READS = 256;

export interface PeerOptions {
  files: string[];
  /** A CSV file with the columns file, objective (starting with min or max) and best_known. */
  known?: string;
  python: string;
  folder: string;
  repeats: number;
}

/** A model to minimise, the file from which the peers read it, and what its energies mean. */
interface Instance {
  name: string;
  model: Polynomial;
  path: string;
  objectiveOf(energy: number): number;
  best?: number;
}

interface Outcome {
  seconds: number;
  energies: number[];
}

export async function prepare(
  name: string,
  original: Polynomial,
  { folder, known }: PeerOptions,
): Promise<Instance> {
  const row = known
    ? parseCsv(await Deno.readTextFile(known)).find(({ file }) => basename(String(file)) === name)
    : undefined;
  const maximizes = isCut(original) || String(row?.objective).startsWith("max");
  const sign = maximizes ? -1 : 1;
  const model = maximizes && !isCut(original) ? negated(original) as Polynomial : original;
  const path = join(folder, `${crypto.randomUUID()}.json`);
  const zero = energyAtScore(model, 0);
  const slope = isCut(model) ? 2 : 1;
  await writeModel(path, model);
  const best = typeof row?.best_known === "number"
    ? energyAtScore(model, sign * row.best_known)
    : undefined;
  return { name, model, path, best, objectiveOf: (energy) => sign * (energy - zero) / slope };
}

async function ours({ model }: Instance, options: Parameters<typeof solve>[1]): Promise<Outcome> {
  // A copy, so that nothing derived from the model is left over from an earlier call.
  const fresh = polynomial(model.terms(), {
    size: model.size,
    vartype: model.vartype,
    offset: model.offset,
  });
  const { seconds, objectives } = await solve(fresh, { ...options, jobs: 1 });
  return { seconds, energies: objectives };
}

/**
 * Runs our defaults, with enough reads to fill the time according to a trial run, as the peers do.
 */
async function oursByDefault(instance: Instance): Promise<Outcome> {
  const trial = await ours(instance, { reads: TRIAL_READS, seed: 0 });
  return ours(instance, {
    reads: Math.ceil(SECONDS_PER_TOOL / trial.seconds) * TRIAL_READS,
    seed: 1,
  });
}

export async function theirs(
  tool: string,
  { path }: Instance,
  call: { python: string; settings: object },
): Promise<Outcome> {
  const output = await outputOf(call.python, [SCRIPT, tool, path, JSON.stringify(call.settings)]);
  return output ? JSON.parse(output) : { seconds: NaN, energies: [] };
}

export async function installed(
  python: string,
  wanted: string[] = PEERS,
): Promise<{ tools: string[]; notes: string[] }> {
  const tools: string[] = [];
  for (const tool of wanted) {
    if (await outputOf(python, [SCRIPT, tool]) !== undefined) tools.push(tool);
  }
  const absent = wanted.filter((tool) => !tools.includes(tool));
  return {
    tools,
    notes: absent.map((tool) => `${tool} is skipped: install it with pip, or name its --python.`),
  };
}

/** The same graph with each weight scaled by a normal number. */
function withRealWeights(model: Polynomial): Polynomial {
  const random = stream("real weights");
  return polynomial(
    [...model.terms()].map(([sites, weight]) => [sites, weight * random.normal()]),
    { size: model.size },
  );
}

export async function sameScheduleTable(options: PeerOptions & { real: boolean }): Promise<Table> {
  const { python, real, repeats } = options;
  const { tools, notes } = await installed(python);
  const rows: string[][] = [];
  const ratios: number[][] = tools.map(() => []);
  for (const file of options.files) {
    const model = await readModel(file);
    const instance = real
      ? await prepare(`${basename(file)}, Gaussian`, withRealWeights(model), options)
      : await prepare(basename(file), model, options);
    const { betaRange } = (await solve(instance.model, { ...SAME_WORK, jobs: 1 })).schedule;
    const settings = { ...SAME_WORK, betaRange };
    const outcomes: Outcome[][] = [[], ...tools.map(() => [])];
    for (let seed = 0; seed < Math.ceil(repeats / 3); seed++) {
      outcomes[0].push(await ours(instance, { ...settings, seed }));
      for (const [k, tool] of tools.entries()) {
        outcomes[k + 1].push(await theirs(tool, instance, { python, settings }));
      }
    }
    const times = outcomes.map((runs) => medianOf(runs.map(({ seconds }) => seconds)));
    const means = outcomes.map((runs) =>
      estimate(runs.flatMap(({ energies }) => energies.map(instance.objectiveOf)))
    );
    tools.forEach((_, k) => ratios[k].push(times[k + 1] / times[0]));
    const perUpdate = 1e9 * times[0] / (SAME_WORK.sweeps * SAME_WORK.reads * model.size);
    rows.push([
      instance.name,
      formatNumber(perUpdate),
      ...ratios.map((each) => formatNumber(each.at(-1))),
      ...means.map(({ mean, error }) => withError(mean, error)),
    ]);
  }
  return {
    caption: `The same schedule, ${SAME_WORK.sweeps} sweeps and ${SAME_WORK.reads} reads${
      real ? ", on real weights" : ""
    }`,
    header: [
      "Instance",
      "Ours (ns per update)",
      ...tools.map((tool) => `${tool} / ours`),
      ...["ours", ...tools].map((tool) => `Mean, ${tool}`),
    ],
    rows,
    notes: [
      ...tools.map((tool, k) =>
        `Geometric mean against ${tool}: ${formatNumber(geometricMean(ratios[k]))}.`
      ),
      ...notes,
    ],
  };
}

/** Milliseconds to reach an energy with 99% confidence, with a range from Wilson's 95% interval. */
function timeToSolution({ seconds, energies }: Outcome, best: number): string {
  const reads = energies.length;
  const hits = energies.filter((energy) => energy <= best + 1e-9 * Math.abs(best)).length;
  const z = 1.96, centre = (hits + z * z / 2) / (reads + z * z);
  const half = z * Math.sqrt(hits * (1 - hits / reads) + z * z / 4) / (reads + z * z);
  const time = (chance: number): string =>
    formatNumber(
      1000 * seconds / reads * Math.max(1, Math.log(0.01) / Math.log1p(-Math.min(1, chance))),
    );
  return hits === 0
    ? `> ${time(centre + half)}`
    : `${time(hits / reads)} (${time(centre + half)} to ${time(centre - half)})`;
}

export async function solutionTable(options: PeerOptions): Promise<Table> {
  const { python } = options;
  const { tools, notes } = await installed(python);
  const rows: string[][] = [];
  for (const file of options.files) {
    const instance = await prepare(basename(file), await readModel(file), options);
    const outcomes = [
      await oursByDefault(instance),
    ];
    for (const tool of tools) {
      outcomes.push(
        await theirs(tool, instance, { python, settings: { reads: 8, seconds: SECONDS_PER_TOOL } }),
      );
    }
    const best = instance.best ??
      outcomes.flatMap(({ energies }) => energies).reduce((a, b) => Math.min(a, b));
    const target = `${instance.objectiveOf(best)}${
      instance.best === undefined ? " (best seen)" : ""
    }`;
    rows.push([instance.name, target, ...outcomes.map((outcome) => timeToSolution(outcome, best))]);
  }
  return {
    caption: "Each tool's defaults: milliseconds to the target, with 99% confidence",
    header: ["Instance", "Target", "ours", ...tools],
    rows,
    notes,
  };
}
