// The report of the transitions study. It finds where the curves of two lattice sizes cross, which
// tends to the critical point as the sizes grow.
import * as Plot from "@observablehq/plot";
import { crossings } from "@rrr/monte-carlo";
import type { Row } from "../../lib/base/csv.ts";
import { round, withError } from "../../lib/base/display.ts";
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "../../lib/figures/mod.ts";
import { seriesStyle } from "../../lib/figures/palette.ts";
import type { Estimate } from "../../lib/stats/estimate.ts";
import type { Claim } from "../../lib/study/claims.ts";
import { estimateOver, type Tables } from "../../lib/study/tables.ts";
import type { Report } from "./common.ts";
import { storyOf } from "./story.ts";

const MODELS = {
  ferromagnet: {
    title: "Square magnet",
    axis: "beta",
    symbol: "β",
    value: "binder",
    quantity: "binder",
    couplings: "ferromagnetic",
    label: "Binder ratio of m",
    published: Math.log(1 + Math.SQRT2) / 2,
  },
  glass: {
    title: "Cubic ±1 glass",
    axis: "temperature",
    symbol: "T",
    value: "lengthRatio",
    quantity: "correlationLength",
    couplings: "binary",
    label: "ξ / L",
    published: 1.1019,
  },
} as const;
type ModelName = keyof typeof MODELS;
const NAMES = Object.keys(MODELS) as ModelName[];

/** The crossings of L and 2L in the study that comes with the peapods package, by L. */
const SMALL_CROSSINGS: Record<number, number> = { 4: 1.204, 6: 1.146 };

type Found = Estimate & { remark: string };

function lengthsOf(tables: Tables, model: ModelName): number[] {
  return tables.where({ model }).values("length").sort((a, b) => a - b);
}

function pairsOf(tables: Tables, model: ModelName): number[][] {
  return lengthsOf(tables, model).flatMap((large, k, all) =>
    all.slice(0, k).map((small) => [small, large])
  );
}

/**
 * The largest pair whose sizes are at least 2 to 3, since nearer ones cross at too flat an angle.
 */
function leadingPair(tables: Tables, model: ModelName): number[][] {
  return pairsOf(tables, model).filter(([small, large]) => 3 * small <= 2 * large).slice(-1);
}

/** Where the curves of two sizes cross, or NaN. The scatter of their runs gives the error. */
export function crossingOf(tables: Tables, model: ModelName, pair: number[]): Found {
  const { axis, value, quantity, couplings } = MODELS[model];
  const runs = pair.map((length) => tables.where({ model, length }).traces);
  const scans = runs.flat().map(({ labels: { length }, points }) => ({
    lattice: { lengths: [Number(length)], couplings },
    points: points.map((point) => ({
      beta: axis === "beta" ? point.beta : 1 / point.temperature,
      [quantity]: { mean: point[value] * (model === "glass" ? Number(length) : 1), error: 0 },
    })),
  }));
  const found = runs.every(({ length }) => length > 1) ? crossings(scans) : undefined;
  return { mean: NaN, error: NaN, ...found?.[0]?.[axis], remark: found?.warnings.join(" ") ?? "" };
}

function transitionsSummary(tables: Tables): Row[] {
  return NAMES.flatMap((model) =>
    pairsOf(tables, model).map((lengths) => {
      const { mean, error, remark } = crossingOf(tables, model, lengths);
      const runs = tables.where((run) => run.model === model && lengths.includes(+run.length!));
      const points = runs.traces.flatMap(({ points }) => points);
      return {
        ...{ model, smaller: lengths[0], larger: lengths[1], axis: MODELS[model].axis },
        ...{ crossing: round(mean), crossingError: round(error, 2) },
        published: round(MODELS[model].published),
        inEquilibrium: round(points.filter(({ converged }) => converged).length / points.length, 3),
        ...{ unconverged: runs.unconverged, remark },
      };
    })
  );
}

function nearPublished(model: ModelName, share: number): Claim["checks"] {
  const { symbol, published } = MODELS[model];
  return (tables) =>
    leadingPair(tables, model).map((lengths) => ({
      label: `${symbol} at which L = ${lengths.join(" and ")} cross`,
      value: crossingOf(tables, model, lengths),
      above: (1 - share) * published,
      below: (1 + share) * published,
    }));
}

const QUESTIONS: Claim[] = [{
  id: "G",
  statement: "Do the square ferromagnet's Binder ratios cross at Onsager's β = 0.44069",
  rule: "The largest size and the next that is at most ⅔ of it cross within 0.2% of it",
  figure: "figure-transitions",
  checks: nearPublished("ferromagnet", 0.002),
}, {
  id: "H",
  statement: "Does ξ/L of such small ±1 glasses already cross at the published T = 1.102",
  rule: "The largest size and the next that is at most ⅔ of it cross within 2% of it",
  figure: "figure-transitions",
  checks: nearPublished("glass", 0.02),
}, {
  id: "I",
  statement: "Does it cross where the peapods study finds it for the same sizes",
  rule:
    "Within 0.05, three of its errors, of its 1.204(17) for L = 4 and 8, and its 1.146(18) for 6 and 12",
  figure: "figure-transitions",
  checks: (tables) =>
    pairsOf(tables, "glass").filter(([small, large]) =>
      large === 2 * small && small in SMALL_CROSSINGS
    )
      .map((lengths) => ({
        label: `T at which L = ${lengths.join(" and ")} cross`,
        value: crossingOf(tables, "glass", lengths),
        above: SMALL_CROSSINGS[lengths[0]] - 0.05,
        below: SMALL_CROSSINGS[lengths[0]] + 0.05,
      })),
}];

function transitionsFigure(tables: Tables): Figure {
  const lengths = tables.values("length").sort((a, b) => a - b);
  const styleOf = (length: number): LegendEntry =>
    seriesStyle(`L = ${length}`, lengths.indexOf(length), lengths.length);
  const panels = NAMES.map((model): Panel => {
    const { title, axis, symbol, value, label, published } = MODELS[model];
    const curves = lengthsOf(tables, model).map((length): Curve => {
      const runs = tables.where({ model, length });
      const points = runs.traces[0].points.map((point, k) => {
        const rows = runs.traces.map(({ points }) => points[k]);
        const { mean, error } = estimateOver(rows, value);
        const unconverged = rows.some(({ converged }) => !converged);
        return { x: point[axis], y: mean, spread: error, unconverged };
      });
      return { style: styleOf(length), points };
    });
    const found = leadingPair(tables, model).map((pair) => {
      const { mean, error } = crossingOf(tables, model, pair);
      return Number.isNaN(mean) ? "" : `, L = ${pair.join(" and ")}: ${withError(mean, error)}`;
    }).join("");
    const panel = curvePanel(curves, {
      title: title + found,
      x: { label: symbol },
      y: { label },
      bars: true,
    });
    return {
      ...panel,
      marks: [...panel.marks!, Plot.ruleX([published], { stroke: "#555", strokeDasharray: "1 3" })],
    };
  });
  const title = "Where the sizes cross. Dotted: the published transition" +
    (tables.unconverged > 0 ? ". Hollow: not converged" : "");
  return figure(panels, { title, legend: lengths.map(styleOf) });
}

type Condition = { model: string } & Record<"length" | "sweeps" | "disorders", number>;

export const REPORT: Report = {
  cost: ({ model, length, sweeps, disorders }: Condition) =>
    sweeps * (model === "glass" ? 8e-9 * disorders * length ** 3 : 5e-7 * length ** 2),
  summary: transitionsSummary,
  overview: (tables) =>
    transitionsSummary(tables).map((row) => ({
      model: row.model,
      L: `${row.smaller} and ${row.larger}`,
      "cross at": `${MODELS[row.model as ModelName].symbol} = ${
        Number.isNaN(row.crossing)
          ? "none"
          : withError(Number(row.crossing), Number(row.crossingError))
      }`,
      published: row.published,
      unconverged: row.unconverged,
    })),
  claims: QUESTIONS,
  figures: { "figure-transitions": transitionsFigure },
  story: storyOf("transitions"),
  notes: [
    "This study is not in Baldassi's paper. A run is one scan, of a square ferromagnet or of so many disorders of the cubic ±1 glass, and errors are over runs. The library's `crossings` finds where two sizes cross, and gives none where their curves do not part beyond their errors on both sides.",
    "Small lattices cross away from the transition, and no extrapolation is made. For the glass, Baity-Jesi et al. (2013) find T_c = 1.1019(29), and Katzgraber, Körner and Young (2006) 1.120(4) from smaller sizes.",
  ],
};
