// The statistics of claim 17: how much sooner RRR is on a model with a sparse and a dense part.
import type { Check, Tables } from "../../lib/study/mod.ts";
import { estimateGain, type Gain, gain } from "./gain.ts";
import { ratio, samplerPair } from "./paired.ts";
import { lateEnergy, overTime } from "./traces.ts";

/** Up to this strength, the graph has over 95% of the squared couplings. So has the film's E_s. */
const DOMINATED_UP_TO = 0.3;

/** One model at one temperature, with the runs of Metropolis and RRR. */
export interface Setting {
  part: string;
  beta: number;
  strength: number;
  runs: Tables;
}

export function settingsOf(tables: Tables): Setting[] {
  return tables.where(({ strength }) => Number(strength) > 0).conditions("sampler", "steps")
    .map(([{ part, beta, strength }, runs]) => ({ part, beta, strength, runs }) as Setting);
}

export function labelOf({ part, beta, strength }: Setting): string {
  return `${part === "film" ? "film" : `graph + ${strength} SK`}, β = ${beta}`;
}

/** An energy that both samplers reach: the study's `margin` above the higher of their ends. */
export function commonLevel(runs: Tables): number {
  const ends = samplerPair(runs, "metropolis", "rrr").map((own) => own.estimate(lateEnergy).mean);
  return Math.max(...ends) + Number(runs.parameters.margin);
}

function gainToCommonLevel(runs: Tables): Gain {
  const [slow, fast] = samplerPair(runs, "metropolis", "rrr").map((own) => overTime(own));
  return slow.length > 0 && fast.length > 0 ? gain(slow, fast, commonLevel(runs)) : { mean: NaN };
}

export function gainIn({ runs }: Setting): Check["value"] {
  return estimateGain(runs, gainToCommonLevel);
}

/** How many times as fast as Metropolis BKL is on the sparse part alone, for the same attempts. */
export function bklGainIn(tables: Tables, { part, beta }: Setting): number {
  const alone = samplerPair(tables.where({ part, beta, strength: 0 }), "metropolis", "bkl");
  return ratio(alone[0].each("seconds"), alone[1].each("seconds")).mean;
}

/** Whether the setting is one of which the paper says that RRR pays. */
export function meetsPremises(tables: Tables, setting: Setting): boolean {
  const isDominated = setting.part === "film" || setting.strength <= DOMINATED_UP_TO;
  return isDominated && bklGainIn(tables, setting) > 1;
}

/** Whether `auto` would have chosen RRR on most of the instances. */
export function isChosenByAuto({ runs }: Setting): boolean {
  return runs.where({ sampler: "rrr" }).estimate("autoSplits").mean > 1 / 2;
}
