// The tables of the quantum and robust studies.
import type { Row } from "../../lib/base/csv.ts";
import { round } from "../../lib/base/display.ts";
import type { Tables } from "../../lib/study/mod.ts";
import {
  equilibriumOf,
  gainOf,
  gainText,
  levelOf,
  timeToEquilibrium,
  timeToLevel,
} from "./gain.ts";
import { lateAcceptance, overTime, relaxationRow } from "./traces.ts";

export const HEAT_BATH_NOTE =
  "The site heat-bath is our addition. It never rejects: its flip rate is the share of redrawn spins that change. " +
  "Where its runs end is taken as equilibrium.";

/** summary.csv of the quantum and robust studies. `varied` names the swept parameter, M or γ. */
export function ensembleSummary(tables: Tables, varied: string): Row[] {
  const level = levelOf(tables);
  return tables.conditions().map(([labels, runs]) => {
    const curve = overTime(runs),
      equilibrium = equilibriumOf(tables.where({ [varied]: labels[varied] }));
    const settled = timeToEquilibrium(curve, equilibrium),
      { seconds, reached } = timeToLevel(curve, level);
    return {
      ...relaxationRow([labels, runs]),
      ...!Number.isNaN(equilibrium) && {
        secondsToEquilibrium: round(settled.seconds, 3),
        equilibrium: settled.reached === "no" ? "lower bound" : "reached",
      },
      level,
      secondsToLevel: round(seconds, 4),
      levelReached: reached,
    };
  });
}

function arrivalText(runs: Tables): string {
  if (runs.traces.length === 0) return "";
  const { seconds, reached } = timeToLevel(overTime(runs), levelOf(runs));
  return `${{ yes: "", no: "> ", "at start": "< " }[reached]}${round(1000 * seconds, 2)} ms`;
}

function acceptanceOf(runs: Tables): number | null {
  return runs.traces.length > 0 ? round(runs.estimate(lateAcceptance).mean, 2) : null;
}

/**
 * The terminal's table, with a row per M or γ. Continuous time is listed as the heat-bath at M = ∞.
 */
export function ensembleOverview(
  tables: Tables,
  { label, symbol }: { label: string; symbol: string },
): Row[] {
  const isContinuous = tables.values<string>("sampler").includes("continuous");
  return [...tables.values(label), ...isContinuous ? [undefined] : []].map((value) => {
    const setting = tables.where({ [label]: value });
    const bath = value === undefined ? "continuous" : "heat-bath";
    const [metropolis, rrr, heatBath] = ["metropolis", "rrr", bath]
      .map((sampler) => setting.where({ sampler }));
    return {
      [symbol]: value ?? "∞",
      [`Metropolis to ${levelOf(tables)}`]: arrivalText(metropolis),
      RRR: arrivalText(rrr),
      "heat-bath": arrivalText(heatBath),
      "RRR's gain": gainText(gainOf(setting)),
      "Metropolis accepts": acceptanceOf(metropolis),
      "RRR accepts": acceptanceOf(rrr),
    };
  });
}
