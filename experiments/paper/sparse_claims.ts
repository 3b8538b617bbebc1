import type { Check, Claim } from "../../lib/study/mod.ts";
import { grid } from "../../lib/study/parameters.ts";
import type { Point, Tables } from "../../lib/study/tables.ts";
import { difference, differenceAtEqualTime, neighbors, samplerPair, speedRatio } from "./paired.ts";
import { lateAcceptance } from "./traces.ts";

const SPARSE_SAMPLERS = ["metropolis", "bkl", "wtm", "rrr"];
const SETTINGS = grid({ couplings: ["binary", "gaussian"], beta: [2, 3, 4] });
type Setting = typeof SETTINGS[number];

const nameOf = ({ couplings, beta }: Setting): string =>
  `${couplings === "binary" ? "±1" : "Gaussian"}, β = ${beta}`;

export const overlapGap = ({ selfOverlap, crossOverlap }: Point): number =>
  selfOverlap - crossOverlap;

/**
 * A claim about wall-clock time. Its verdict comes from the kernels, and the outcome for the
 * readable samplers is shown beside it.
 */
export function onKernelsAndReadable(
  checks: (runs: Tables) => Check[],
  isReadable: (labels: Tables["traces"][number]["labels"]) => boolean = ({ part }) =>
    part === "readable",
): Pick<Claim, "checks" | "beside" | "timed"> {
  return {
    timed: true,
    checks: (tables) =>
      checks(tables.where((labels) => !isReadable(labels) && labels.part !== "size")),
    beside: {
      label: "With the paper's data structures",
      checks: (tables) => checks(tables.where(isReadable)),
    },
  };
}

function acceptance(settings: Setting[], bounds: Pick<Check, "above" | "below">): Claim["checks"] {
  return (tables) =>
    settings.map((setting) => ({
      label: `acceptance at ${nameOf(setting)}`,
      value: tables.where({ part: "time", sampler: "rrr", ...setting }).estimate(lateAcceptance),
      ...bounds,
    }));
}

function risesWithSize(tables: Tables): Check[] {
  return SETTINGS.flatMap((setting) => {
    const runs = tables.where({ part: "size", ...setting });
    return neighbors(runs.values("size")).map((sizes) => {
      const [smaller, larger] = sizes.map((size) => runs.where({ size }).each(lateAcceptance));
      return {
        label: `${nameOf(setting)}, rise from N = ${sizes.join(" to ")}`,
        value: difference(larger, smaller),
        above: 0,
      };
    });
  });
}

function belowMetropolis(races: Tables): Check[] {
  return grid({ setting: SETTINGS, sampler: ["rrr", "bkl", "wtm"] }).map((
    { setting, sampler },
  ) => ({
    label: `${nameOf(setting)}, energy of ${sampler} − metropolis`,
    value: differenceAtEqualTime(...samplerPair(races.where(setting), sampler, "metropolis")),
    below: 0,
  }));
}

function orderOfSpeeds(races: Tables): Check[] {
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
      label: `${nameOf(setting)}, speed of ${sampler} / bkl`,
      value: speedRatio(...samplerPair(races.where(setting), sampler, "bkl")),
      ...bound,
    }));
  });
}

function overlapsRankAlike(races: Tables): Check[] {
  const pairs = SPARSE_SAMPLERS.flatMap((a, k) =>
    SPARSE_SAMPLERS.slice(0, k).map((b) => [a, b] as const)
  );
  return SETTINGS.filter(({ beta }) => beta === 2).flatMap((setting) => {
    const runs = races.where(setting);
    const far = SPARSE_SAMPLERS.map((sampler): Check => ({
      label: `${nameOf(setting)}, ${sampler}, self − cross`,
      value: runs.where({ sampler }).estimate((points) => overlapGap(points[points.length - 1])),
      above: 0.1,
    }));
    const ranked = pairs.flatMap(([a, b]): Check[] => {
      const { mean, error } = differenceAtEqualTime(...samplerPair(runs, a, b));
      if (!(Math.abs(mean) > 2 * error)) return [];
      const [lower, higher] = mean < 0 ? [a, b] : [b, a];
      return [{
        label: `${nameOf(setting)}, self − cross of ${lower} less that of ${higher}`,
        value: differenceAtEqualTime(...samplerPair(runs, lower, higher), { value: overlapGap }),
        below: 0,
      }];
    });
    return [...far, ...ranked];
  });
}

const inFigure2 = { source: "paper", figure: "figure-2" } as const;

export const SPARSE_CLAIMS: Claim[] = [
  {
    id: 1,
    statement: "RRR's acceptance is above 0.99 at β = 2 and N = 10⁴, for both couplings",
    rule: "Above 0.99 over the second half of a run",
    checks: acceptance(SETTINGS.filter(({ beta }) => beta === 2), { above: 0.99 }),
    ...inFigure2,
  },
  {
    id: 2,
    statement: "RRR's acceptance is 0.66 for ±1 couplings at β = 4",
    rule: "Within 0.02 of it",
    checks: acceptance([{ couplings: "binary", beta: 4 }], { above: 0.64, below: 0.68 }),
    ...inFigure2,
  },
  {
    id: 3,
    statement: "RRR's acceptance stays above 0.99 for Gaussian couplings at β = 4",
    rule: "Above 0.99",
    checks: acceptance([{ couplings: "gaussian", beta: 4 }], { above: 0.99 }),
    ...inFigure2,
  },
  {
    id: 4,
    statement: "RRR's acceptance rises with N at every β",
    rule: "Every step up in N raises it",
    checks: risesWithSize,
    ...inFigure2,
  },
  {
    id: 5,
    source: "ours",
    statement: "Do RRR, BKL and WTM always get lower than Metropolis in equal time",
    rule:
      "Each has the lower energy per spin at the latest common time, at every β and for both couplings",
    figure: "figure-paired",
    ...onKernelsAndReadable(belowMetropolis),
  },
  {
    id: 6,
    source: "paper",
    statement: "In moves per second, RRR, BKL and WTM rank as the paper describes",
    rule:
      "With ±1 couplings RRR leads BKL at β = 2, ties at 3 and trails at 4, with WTM behind BKL. With Gaussian ones all are close, and RRR leads BKL even at β = 4. A tie is within 15% and close is within 50%",
    figure: "figure-3",
    ...onKernelsAndReadable(orderOfSpeeds),
  },
  {
    id: 16,
    statement: "The overlaps show no equilibrium, and rank samplers as the energies do",
    rule:
      "At β = 2, self- minus cross-overlap ends above 0.1, and of two samplers whose energies differ in equal time, the lower has the smaller one",
    ...onKernelsAndReadable(overlapsRankAlike),
    ...inFigure2,
  },
];
