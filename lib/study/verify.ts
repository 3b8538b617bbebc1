import { stream } from "../base/random.ts";
import { evaluate } from "./claims.ts";
import { execute } from "./execute.ts";
import { readResults } from "./results.ts";
import { type AnyStudy, idOf, type Point, type Run } from "./study.ts";
import { checksumOf } from "./tables.ts";

/** The seconds of work in one study's sample, beyond one run of each sampler or method. */
const SAMPLE_SECONDS = 3;

/** The same sample every time: first one run of every kind, then others while time remains. */
function sampleOf(runs: Run[]): Run[] {
  const random = stream("verify");
  const draws = new Map(runs.map((run) => [run, random.uniform()]));
  const shuffled = runs.toSorted((a, b) => draws.get(a)! - draws.get(b)!);
  const kindOf = ({ labels }: Run): string =>
    Object.values(labels).filter((cell) => typeof cell === "string").join();
  const ofEachKind = [...Map.groupBy(shuffled, kindOf).values()]
    .map((kind) => kind.reduce((cheapest, run) => run.cost < cheapest.cost ? run : cheapest));
  let spent = ofEachKind.reduce((sum, { cost }) => sum + cost, 0);
  return [
    ...ofEachKind,
    ...shuffled.filter((run) => !ofEachKind.includes(run) && (spent += run.cost) < SAMPLE_SECONDS),
  ];
}

function firstDifference(stored: Point[], computed: Point[]): string | undefined {
  if (stored.length !== computed.length) {
    return `has ${stored.length} rows, and recomputing gives ${computed.length}`;
  }
  for (const [row, { seconds: _, ...values }] of computed.entries()) {
    for (const [column, value] of Object.entries(values)) {
      if (stored[row][column] === value) continue;
      return `step ${values.step}, column ${column}: stored ${
        stored[row][column]
      }, recomputed ${value}`;
    }
  }
}

export interface Verification {
  recomputed: number;
  total: number;
  differences: string[];
}

/** Recomputes stored runs, compares them exactly, and evaluates the claims again. */
export async function verifyStudy(
  study: AnyStudy,
  options: { out: string; all?: boolean; jobs?: number; signal?: AbortSignal },
): Promise<Verification> {
  const { manifest: { profile, seed }, tables, runs: rows, claims } = readResults(
    study,
    options.out,
  );
  const planned = study.runs(profile);
  const stored = new Map(tables.traces.map(({ id, points }) => [id, points]));
  const ids = new Set(planned.map(idOf));
  const differences = [
    ...[...ids].filter((id) => !stored.has(id)).map((id) => `run ${id} is missing`),
    ...[...stored.keys()].filter((id) => !ids.has(id)).map((id) => `run ${id} is not in the study`),
  ];
  const edited = new Set(
    rows.filter(({ run, checksum }) => checksumOf(stored.get(String(run))!) !== checksum).map((
      { run },
    ) => run),
  );
  // Runs that end on the clock cannot be repeated, so only their checksums can be compared.
  const repeatable = planned.filter((run) => stored.has(idOf(run)) && !run.timed);
  const sampled = new Set(options.all ? repeatable : sampleOf(repeatable));
  const runs = repeatable.filter((run) => sampled.has(run) || edited.has(idOf(run)));
  await execute(study, {
    ...options,
    runs,
    seed,
    onRun(points, index): void {
      const id = idOf(runs[index]);
      const difference = firstDifference(stored.get(id)!, points);
      if (!difference) return;
      differences.push(`run ${id} ${difference}`);
      edited.delete(id);
    },
  });
  differences.push(...[...edited].map((id) => `run ${id} does not match its checksum in runs.csv`));

  for (const claim of differences.length > 0 ? [] : study.claims) {
    const now = evaluate(claim, tables);
    const before = claims.find((row) => row.claim === claim.id);
    for (const column of claim.timed ? ["verdict"] : ["verdict", "measured"]) {
      if (now[column] === before?.[column]) continue;
      differences.push(
        `claim ${claim.id}, column ${column}: stored ${before?.[column]}, now ${now[column]}`,
      );
    }
  }
  return { recomputed: runs.length, total: planned.length, differences };
}
