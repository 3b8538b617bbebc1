import { acceptance, difference, estimate, last } from "../lib/study/analysis.ts";
import { type Check, type Claim, neighbors } from "../lib/study/claims.ts";
import { grid, type Point } from "../lib/study/study.ts";
import type { Tables } from "../lib/study/tables.ts";
import { leadInEqualTime, speedRatio } from "./races.ts";

const SETTINGS = grid({ couplings: ["binary", "gaussian"], beta: [2, 3, 4] });
type Setting = typeof SETTINGS[number];

const nameOf = ({ couplings, beta }: Setting): string =>
  `${couplings === "binary" ? "±1" : "Gaussian"}, β = ${beta}`;
const race = (tables: Tables, setting: Setting): Tables =>
  tables.where({ part: "time", ...setting });

export const overlapGap = ({ selfOverlap, crossOverlap }: Point): number =>
  selfOverlap - crossOverlap;

function rrrAcceptance(tables: Tables, setting: Setting): Check {
  return {
    label: nameOf(setting),
    value: estimate(race(tables, setting).where({ sampler: "rrr" }).each(acceptance)),
  };
}

function risesWithSize(tables: Tables): Check[] {
  return SETTINGS.flatMap((setting) => {
    const runs = tables.where({ part: "size", ...setting });
    return neighbors(runs.values("size")).map((sizes) => {
      const [smaller, larger] = sizes.map((size) => runs.where({ size }).each(acceptance));
      return {
        label: `${nameOf(setting)}, rise from N = ${sizes.join(" to ")}`,
        value: difference(larger, smaller),
        above: 0,
      };
    });
  });
}

function belowMetropolis(tables: Tables): Check[] {
  return grid({ setting: SETTINGS, sampler: ["rrr", "bkl", "wtm"] }).map((
    { setting, sampler },
  ) => ({
    label: `${nameOf(setting)}, ${sampler} − metropolis`,
    value: leadInEqualTime(race(tables, setting), [sampler, "metropolis"]),
    below: 0,
  }));
}

function orderOfSpeeds(tables: Tables): Check[] {
  const close = { above: 1 / 1.5, below: 1.5 };
  const rrrOverBkl = {
    binary: { 2: { above: 1 }, 3: { above: 1 / 1.15, below: 1.15 }, 4: { below: 1 } },
    gaussian: { 2: close, 3: close, 4: { above: 1, below: 1.5 } },
  };
  return SETTINGS.flatMap((setting) => {
    const bounds = {
      rrr: rrrOverBkl[setting.couplings][setting.beta],
      wtm: setting.couplings === "binary" ? { below: 1 } : close,
    };
    return Object.entries(bounds).map(([sampler, bound]) => ({
      label: `${nameOf(setting)}, ${sampler} / bkl`,
      value: speedRatio(race(tables, setting), [sampler, "bkl"]),
      ...bound,
    }));
  });
}

function overlapsRankAlike(tables: Tables): Check[] {
  const samplers = ["metropolis", "wtm", "bkl", "rrr"];
  const pairs = samplers.flatMap((a, k) => samplers.slice(0, k).map((b) => [a, b] as const));
  return SETTINGS.filter(({ beta }) => beta === 2).flatMap((setting) => {
    const runs = race(tables, setting);
    const far = samplers.map((sampler): Check => ({
      label: `${nameOf(setting)}, ${sampler}, self − cross`,
      value: estimate(runs.where({ sampler }).each((points) => overlapGap(last(points)))),
      above: 0.1,
    }));
    const ranked = pairs.flatMap((pair): Check[] => {
      const { mean, error } = leadInEqualTime(runs, pair);
      if (!(Math.abs(mean) > 2 * error)) return [];
      const [lower, higher] = mean < 0 ? pair : [pair[1], pair[0]];
      const value = leadInEqualTime(runs, [lower, higher], { value: overlapGap });
      return [{
        label: `${nameOf(setting)}, self − cross of ${lower} less that of ${higher}`,
        value,
        below: 0,
      }];
    });
    return [...far, ...ranked];
  });
}

export const SPARSE_CLAIMS: Claim[] = [
  {
    id: 1,
    paper: "RRR's acceptance is above 0.99 at β = 2 and N = 10⁴, for both kinds of coupling",
    rule: "Above 0.99 over the second half of a run",
    figure: "figure-2",
    checks: (tables) =>
      SETTINGS.filter(({ beta }) => beta === 2).map((setting) => ({
        ...rrrAcceptance(tables, setting),
        above: 0.99,
      })),
  },
  {
    id: 2,
    paper: "RRR's acceptance is 0.66 for ±1 couplings at β = 4",
    rule: "Within 0.02 of it",
    figure: "figure-2",
    checks: (
      tables,
    ) => [{ ...rrrAcceptance(tables, { couplings: "binary", beta: 4 }), above: 0.64, below: 0.68 }],
  },
  {
    id: 3,
    paper: "RRR's acceptance stays above 0.99 for Gaussian couplings at β = 4",
    rule: "Above 0.99",
    figure: "figure-2",
    checks: (
      tables,
    ) => [{ ...rrrAcceptance(tables, { couplings: "gaussian", beta: 4 }), above: 0.99 }],
  },
  {
    id: 4,
    paper: "RRR's acceptance rises with N at every β",
    rule: "Every step up in N raises it",
    figure: "figure-2",
    checks: risesWithSize,
  },
  {
    id: 5,
    paper: "RRR, BKL and WTM reach lower energies than Metropolis in equal time",
    rule:
      "Each has the lower energy per spin at the latest common time, at every β and for both couplings",
    figure: "figure-1",
    timed: true,
    checks: belowMetropolis,
  },
  {
    id: 6,
    paper:
      "Moves per second with ±1 couplings: RRR leads BKL at β = 2, ties at 3 and trails at 4, with WTM behind BKL. With Gaussian ones all are close, and RRR leads BKL even at β = 4",
    rule: "Those orders, where a tie is within 15% and close is within 50%",
    figure: "figure-3",
    timed: true,
    checks: orderOfSpeeds,
  },
  {
    id: 16,
    paper:
      "Self- minus cross-overlap shows all runs far from equilibrium, and ranks the samplers as the energies do",
    rule:
      "At β = 2 it ends above 0.1, and of two samplers whose energies differ in equal time, the lower has the smaller one",
    figure: "figure-2",
    timed: true,
    checks: overlapsRankAlike,
  },
];
