// The solver against dwave-samplers, in equal time on one core.
import { basename } from "node:path";
import { round, type Table } from "../../lib/base/display.ts";
import { isPairwise } from "../../lib/models/pair_lists.ts";
import { TermModel } from "../../lib/models/polynomial.ts";
import { isCut } from "../../lib/solve/objective.ts";
import { type Polynomial, readModel, solve } from "../../mod.ts";
import { installed, type PeerOptions, prepare, theirs } from "./peers.ts";
import { generatedProblems } from "./problems.ts";
import { formatNumber, medianOf } from "./timing.ts";

const RACE_PEERS = ["dwave-samplers", "dwave-tabu"];

async function raceRow(
  name: string,
  original: Polynomial,
  options: PeerOptions & { tools: string[]; seconds: number },
): Promise<string[]> {
  const { python, seconds, repeats } = options, tools = isPairwise(original) ? options.tools : [];
  const instance = tools.length > 0 ? await prepare(name, original, options) : undefined;
  const model = instance?.model ?? original,
    sign = isCut(model) || model.objective === "profit" ? -1 : 1;
  const ours: number[] = [], times: number[] = [], others: number[][] = tools.map(() => []);
  for (let seed = 1; seed <= Math.ceil(repeats / 3); seed++) {
    // A fresh copy has nothing cached, so every repeat pays for its set-up.
    const fresh = model instanceof TermModel ? new TermModel({ ...model.data }) : model;
    const result = await solve(fresh, { time: seconds, seed, jobs: 1 });
    ours.push(instance ? model.energy(result.spins) : sign * result.objective);
    times.push(result.seconds);
    for (const [k, tool] of tools.entries()) {
      const { energies } = await theirs(tool, instance!, {
        python,
        settings: { seconds, race: true },
      });
      others[k].push(energies.reduce((a, b) => Math.min(a, b), Infinity));
    }
  }
  const objective = (energy: number): number =>
    round(instance?.objectiveOf(energy) ?? sign * energy, 12);
  const lead = round(Math.min(...others.map(medianOf)), 12) - round(medianOf(ours), 12);
  return [
    name,
    ours.map(objective).join(", "),
    formatNumber(Math.max(...times)),
    ...options.tools.map((_, k) => others[k] ? String(objective(medianOf(others[k]))) : "–"),
    tools.length === 0 ? "–" : lead > 0 ? "win" : lead < 0 ? "loss" : "tie",
  ];
}

/** Races the given files, or without any, the generated problems. */
export async function raceTable(options: PeerOptions & { seconds: number }): Promise<Table> {
  const { files, python, seconds } = options,
    { tools, notes } = await installed(python, RACE_PEERS);
  const problems = files.length === 0
    ? Object.entries(generatedProblems(python))
    : files.map((file) => [basename(file), () => readModel(file)] as const);
  const rows: string[][] = [];
  for (const [name, make] of problems) {
    const model = await make();
    if (model) rows.push(await raceRow(name, model, { ...options, tools }));
    else notes.push(`${name} is skipped: it needs --python.`);
  }
  return {
    caption: `The best value in ${seconds} s`,
    header: ["Problem", "Ours, by seed", "Longest (s)", ...tools, "Medians"],
    rows,
    notes,
  };
}
