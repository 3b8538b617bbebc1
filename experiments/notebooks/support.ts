// What the notebooks share.
import { fileURLToPath } from "node:url";
import type { Row } from "../../lib/base/csv.ts";
import { displayAs, escapeHtml, rowsTable } from "../../lib/base/display.ts";
import { InputError } from "../../lib/base/errors.ts";
import { SAMPLER_STYLES } from "../../lib/figures/mod.ts";
import { wordFor } from "../../lib/study/claims.ts";
import { readResults, type Results } from "../../lib/study/results.ts";
import { createChain, type SamplerName, type System } from "../../mod.ts";
import { STUDIES } from "../studies.ts";

/** A study's stored results, from the project's results/ unless another folder is given. */
export function results(
  name: string,
  folder: string = fileURLToPath(new URL("../../results", import.meta.url)),
): Results {
  const study = STUDIES.find((study) => study.name === name);
  if (study) return readResults(study, folder);
  throw new InputError(
    `There is no study named ${name}: use ${STUDIES.map(({ name }) => name).join(", ")}`,
  );
}

/** Rows that show themselves as a table. */
export function table(caption: string, rows: Row[]): Row[] {
  return displayAs([...rows], () => rowsTable(caption, rows));
}

/** A study's claims and questions, each with its verdict or answer and the number that decides it. */
export function verdicts({ claims, manifest }: Results): Row[] {
  return table(
    manifest.title ?? manifest.study,
    claims.map((row) => ({
      "": row.claim,
      statement: `${row.paper}${row.source === "ours" ? "?" : ""}`,
      outcome: wordFor(row.verdict, row.source),
      "decided by": row.headline ?? row.measured,
      ...row.beside
        ? { [String(row.beside).toLowerCase()]: wordFor(row.besideVerdict, row.source) }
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

const POINTS = 40;
const DECADES = 3;

/**
 * Runs each sampler from random spins for the same time, measuring at times evenly spaced in their
 * logarithm. Unlike `explore`, it gives the numbers, and takes models of one's own. Users' notebooks call it.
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
    const chain = createChain(system, { beta, sampler, seed });
    for (let point = 1; point <= POINTS; point++) {
      const share = 10 ** (DECADES * (point / POINTS - 1));
      const { attempts, moves } = chain;
      // A frozen chain's clock runs away at no cost, so it is cut off.
      do chain.advance(Math.ceil(100 + chain.attempts / 50)); while (
        chain.seconds < share * seconds && chain.attempts < 1e15
      );
      const acceptance = (chain.moves - moves) / (chain.attempts - attempts);
      points.push({ sampler, seconds: chain.seconds, energy: chain.energy, acceptance });
      if (point % 2 === 0 && share > 0.1) await show((turn + share) / samplers.length);
    }
  }
  return points;
}

/** Plot's colour scale for a `sampler` channel, matching {@linkcode SAMPLER_STYLES}. */
export const SAMPLER_COLORS: { domain: string[]; range: string[] } = {
  domain: Object.keys(SAMPLER_STYLES),
  range: Object.values(SAMPLER_STYLES).map(({ color }) => color),
};
