// What the notebooks share.
import { fileURLToPath } from "node:url";
import type { Row } from "../../lib/base/csv.ts";
import { displayAs, escapeHtml, rowsTable } from "../../lib/base/display.ts";
import { InputError } from "../../lib/base/errors.ts";
import { SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import { verdictWord } from "../../lib/study/claims.ts";
import type { Results } from "../../lib/study/mod.ts";
import { redrawnResults } from "../../lib/study/views.ts";
import { relax, type SamplerName, type System } from "../../mod.ts";
import { STUDIES } from "../studies.ts";

/** A study's stored results, from the project's results/ unless another folder is given. */
export function results(
  name: string,
  folder: string = fileURLToPath(new URL("../../results", import.meta.url)),
): Results {
  const study = STUDIES.find((study) => study.name === name);
  if (study) return redrawnResults(study, folder);
  throw new InputError(
    `There is no study named ${name}: use ${STUDIES.map(({ name }) => name).join(", ")}`,
  );
}

/** Rows that show themselves as a table. */
export function table(caption: string, rows: Row[]): Row[] {
  return displayAs([...rows], () => rowsTable(caption, rows));
}

/** A study's claims and questions, each with its outcome and the number that decides it. */
export function verdicts({ claims, manifest }: Results): Row[] {
  return table(
    manifest.title ?? manifest.study,
    claims.map((row) => ({
      "": row.claim,
      statement: `${row.paper}${row.source === "ours" ? "?" : ""}`,
      outcome: verdictWord(row.verdict, row.source),
      "decided by": row.headline ?? row.measured,
      ...row.beside
        ? { [String(row.beside).toLowerCase()]: verdictWord(row.besideVerdict, row.source) }
        : {},
    })),
  );
}

/** Shows a progress bar under the cell, and returns the function that moves it. */
export async function progress(label: string): Promise<(fraction: number) => Promise<void>> {
  const transient = { display_id: crypto.randomUUID() };
  const send = (kind: string, fraction: number): Promise<void> => {
    const text = `${label}: ${Math.round(100 * fraction)}%`;
    const html = `<progress value="${fraction}"></progress> ${escapeHtml(text)}`;
    return Deno.jupyter.broadcast(kind, {
      data: { "text/html": html, "text/plain": text },
      metadata: {},
      transient,
    });
  };
  await send("display_data", 0);
  return (fraction) => send("update_display_data", fraction);
}

export interface RacePoint {
  sampler: SamplerName;
  seconds: number;
  /** The total, as a chain reports it. */
  energy: number;
  acceptance: number;
}

const RACE_POINTS = 40;

/**
 * Runs `relax` for each sampler in turn, with a progress bar. It keeps the last 40 rows of each,
 * which span three decades of time. Users' notebooks call it.
 */
export async function race(
  system: System,
  { beta, samplers, seconds, seed = 1 }: {
    beta: number;
    samplers: SamplerName[];
    seconds: number;
    seed?: number;
  },
): Promise<RacePoint[]> {
  const show = await progress("Sampling");
  const points: RacePoint[] = [];
  for (const [turn, sampler] of samplers.entries()) {
    const rows = relax(system, { beta, sampler, seconds, seed }).slice(-RACE_POINTS);
    points.push(...rows.map(({ step: _, ...row }) => ({ sampler, ...row })));
    await show((turn + 1) / samplers.length);
  }
  return points;
}

/** Plot's colour scale for a `sampler` channel, matching {@linkcode SAMPLER_STYLES}. */
export const SAMPLER_COLORS: { domain: string[]; range: string[] } = {
  domain: Object.keys(SAMPLER_STYLES),
  range: Object.values(SAMPLER_STYLES).map(({ color }) => color),
};
