// Claim 18, the check of the Potts transition against Baxter's exact values, and their figure.
import { type Curve, curvePanel } from "../../lib/figures/curves.ts";
import { type Figure, figure, type LegendEntry, type Panel } from "../../lib/figures/mod.ts";
import { seriesStyle } from "../../lib/figures/palette.ts";
import type { Estimate } from "../../lib/stats/estimate.ts";
import type { Check, Claim, Tables } from "../../lib/study/mod.ts";
import { samplerPair, speedRatio } from "./paired.ts";
import { spreadNote } from "./panels.ts";
import { lateAcceptance, lateEnergy, movesPerSecond } from "./traces.ts";

/** A setting is cold if Metropolis accepts less than this. */
const COLD_ACCEPTANCE = 0.01;
/** At Q = 3, the critical energy per site nears its limit as L to the power −(1 − α)/ν. */
const ENERGY_EXPONENT = 4 / 5;

/**
 * The energy per site of the square ferromagnet's two phases at β_c, which are one for Q ≤ 4. The
 * formula is Baxter's (1973).
 */
export function baxterEnergies(states: number): { ordered: number; disordered: number } {
  const mean = -(1 + 1 / Math.sqrt(states)), theta = Math.acosh(Math.max(1, Math.sqrt(states) / 2));
  let halfLatentHeat = -mean * Math.tanh(theta / 2);
  for (let n = 1; n <= 200; n++) halfLatentHeat *= Math.tanh(n * theta) ** 2;
  return { ordered: mean - halfLatentHeat, disordered: mean + halfLatentHeat };
}

const acceptanceOf = (runs: Tables, sampler: string): Estimate =>
  runs.where({ sampler }).estimate(lateAcceptance);
const speedGainOf = (runs: Tables): Estimate =>
  speedRatio(...samplerPair(runs, "rrr", "metropolis"));

function coldChecks(tables: Tables): Check[] {
  return tables.where({ part: "potts" }).conditions("sampler", "steps")
    .filter(([{ states }, runs]) =>
      Number(states) > 2 && acceptanceOf(runs, "metropolis").mean < COLD_ACCEPTANCE
    )
    .flatMap(([{ states, cooling }, runs]) => {
      const where = `Q = ${states}, β = ${cooling} β_c`;
      return [
        { label: `RRR's acceptance at ${where}`, value: acceptanceOf(runs, "rrr"), above: 0.9 },
        { label: `its moves over Metropolis's at ${where}`, value: speedGainOf(runs), above: 1 },
      ];
    });
}

/** The energy per site at Q = 3, extrapolated from the two sizes to an infinite lattice. */
function criticalLimit(runs: Tables): Estimate {
  const lengths = runs.values("length").sort((a, b) => a - b);
  const [small, large] = lengths.map((length) => runs.where({ length }).estimate(lateEnergy));
  const share = 1 / ((lengths[1] / lengths[0]) ** ENERGY_EXPONENT - 1);
  return {
    mean: large.mean + share * (large.mean - small.mean),
    error: Math.hypot((1 + share) * large.error, share * small.error),
  };
}

function baxterChecks(tables: Tables): Check[] {
  const runs = tables.where({ part: "transition" }), { ordered, disordered } = baxterEnergies(10);
  const from = (start: string): Estimate => runs.where({ states: 10, start }).estimate(lateEnergy);
  const near = (label: string, value: Estimate, exact: number): Check => ({
    ...{ label, value },
    ...{ above: 1.01 * exact, below: 0.99 * exact },
  });
  return [
    near("E/N at Q = 3", criticalLimit(runs.where({ states: 3 })), baxterEnergies(3).ordered),
    near("E/N at Q = 10, ordered", from("ordered"), ordered),
    near("E/N at Q = 10, disordered", from("random"), disordered),
  ];
}

export const POTTS_CLAIMS: Claim[] = [{
  id: 18,
  statement: "RRR carries over to Potts variables, at an extra cost per move",
  rule: "On the square ferromagnet with Q > 2, wherever Metropolis accepts under 1% of its " +
    "attempts, RRR accepts over 90% of its own and makes more moves per second",
  checks: coldChecks,
  source: "paper",
  figure: "figure-potts",
  timed: true,
}, {
  id: "P",
  statement: "Does the Potts ferromagnet have Baxter's energies at β = ln(1 + √Q)",
  rule: "E/N is within 1% of −1.5774 at Q = 3, extrapolated from two sizes as L^(−4/5), and of " +
    "−1.6643 and −0.9682 in the two phases at Q = 10",
  checks: baxterChecks,
  figure: "figure-potts",
}];

function phasesPanel(runs: Tables): Panel {
  const { ordered, disordered } = baxterEnergies(10);
  const curves = ["ordered", "random"].map((start): Curve => {
    const { traces } = runs.where({ start }), sites = Number(traces[0].labels.length) ** 2;
    return {
      style: PHASE_STYLE,
      points: traces[0].points.map(({ step }, row) => {
        const { mean, error } = runs.where({ start }).estimate((points) => points[row].energy);
        return { x: step / sites, y: mean, spread: error };
      }),
    };
  });
  const exact = [ordered, disordered].map((y): Curve => ({
    style: EXACT_STYLE,
    points: [curves[0].points[0], curves[0].points.at(-1)!].map(({ x }) => ({ x, y, spread: 0 })),
  }));
  return curvePanel([...exact, ...curves], {
    title: "Q = 10 at β_c, from order and from disorder",
    x: { label: "Sweeps", log: true },
    y: { label: "Energy per site" },
  });
}

const PHASE_STYLE: LegendEntry = { label: "Clusters", color: "#7b3294" };
const EXACT_STYLE: LegendEntry = { label: "Baxter's values", color: "#666666", dashed: true };

export function pottsFigure(tables: Tables): Figure {
  const races = tables.where({ part: "potts" }), coolings = races.values("cooling");
  const counts = races.values("states").sort((a, b) => a - b);
  const styles = counts.map((states, k) => seriesStyle(`Q = ${states}`, k, counts.length));
  const panel = (title: string, label: string, value: (runs: Tables) => Estimate, level?: number) =>
    curvePanel(
      counts.map((states, k) => ({
        style: styles[k],
        points: coolings.map((cooling) => {
          const { mean, error } = value(races.where({ states, cooling }));
          return { x: cooling, y: mean, spread: error };
        }),
      })),
      {
        ...{ title, level, bars: true },
        x: { label: "β / β_c", ticks: coolings },
        y: { label, log: level !== undefined },
      },
    );
  return figure([
    panel("RRR's acceptance", "Accepted moves per attempt", (runs) => acceptanceOf(runs, "rrr")),
    panel("RRR's moves per second", "Over Metropolis's", speedGainOf, 1),
    panel(
      "The cost of an RRR move",
      "Nanoseconds",
      (runs) => runs.where({ sampler: "rrr" }).estimate((points) => 1e9 / movesPerSecond(points)),
    ),
    phasesPanel(tables.where({ part: "transition", states: 10 })),
  ], {
    title: `The square Potts ferromagnet, L = ${tables.parameters.pottsLength}: ${
      spreadNote(races, "standard error")
    }`,
    legend: [...styles, PHASE_STYLE, EXACT_STYLE],
  });
}
