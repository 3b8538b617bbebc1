// The plots of one frame of a race. The page draws them live, and a notebook as a picture.
import * as Plot from "@observablehq/plot";
// @ts-types="@types/d3-array"
import { extent, maxIndex } from "d3-array";
import type { Frame, Standing, TracePoint } from "../live/types.ts";
import { type Axis, type Curve, curvePanel } from "./curves.ts";
import { SAMPLER_STYLES } from "./palette.ts";
import type { Panel } from "./plot.ts";

const FIRST_SHOWN_SECONDS = 1e-4;
/** The energy axis is fitted to the points after this fraction of the elapsed time. */
const FOLLOWED_SHARE = 1 / 100;
const LEAST_FOLLOWED = 2;

/**
 * The range of the energy axis. The initial drop from random spins would dominate it, and so would
 * the quantum estimator's rise from far below. So it covers only recent points, and of each curve
 * only those after its peak, or the last few.
 */
function energyRange({ standings, seconds, exact }: Frame): [number, number] {
  const energyOf = ({ energy }: TracePoint): number => energy;
  const followed = standings.flatMap(({ trace }) =>
    trace.slice(Math.min(maxIndex(trace, energyOf), Math.max(0, trace.length - LEAST_FOLLOWED)))
      .filter((point) => point.seconds >= FOLLOWED_SHARE * seconds || point === trace.at(-1))
  );
  const [low = -1, high = 0] = extent([...followed.map(energyOf), exact], (value) => value);
  const [lowest = 0, highest = 0] = extent(standings.flatMap(({ trace }) => trace), energyOf);
  const margin = Math.max((high - low) / 8, (highest - lowest) / 2000);
  // A frozen chain's energies differ by rounding alone.
  const room = margin > 1e-10 * Math.abs(high) ? margin : Math.abs(high) / 100 || 0.1;
  return [low - room, high + room];
}

function acceptanceRange({ standings }: Frame): [number, number] {
  const rates = standings.flatMap(({ trace }) => trace.map(({ acceptance }) => acceptance || 1));
  return [
    10 ** Math.floor(Math.log10(Math.max(1e-8, Math.min(0.01, ...rates)))),
    Math.max(1, ...rates),
  ];
}

export function racePanels(frame: Frame): Panel[] {
  const x: Axis = {
    label: "Time in the sampler (s)",
    log: true,
    domain: [FIRST_SHOWN_SECONDS, Math.max(1, frame.seconds)],
  };
  const curves = (value: keyof TracePoint): Curve[] =>
    frame.standings.map(({ sampler, trace }) => ({
      style: SAMPLER_STYLES[sampler],
      points: trace.map((point) => ({ x: point.seconds, y: point[value], spread: 0 })),
    }));
  return [
    curvePanel(curves("energy"), {
      title: frame.exact === undefined ? "Energy" : "Energy; the dotted line is exact",
      x,
      y: { label: "Energy per spin", domain: energyRange(frame) },
      level: frame.exact,
    }),
    curvePanel(curves("acceptance"), {
      title: "Acceptance",
      x,
      y: { label: "Moves per attempt", log: true, domain: acceptanceRange(frame) },
    }),
  ];
}

/** The sampler's label without its remark in brackets. */
export function shortLabel(sampler: Standing["sampler"]): string {
  return SAMPLER_STYLES[sampler].label.replace(/ \(.*/, "");
}

export function spinPanel({ sampler, picture: { spins, width, height } }: Standing): Panel {
  const { color } = SAMPLER_STYLES[sampler];
  return {
    title: shortLabel(sampler),
    ...{ marginLeft: 20, marginRight: 20, marginTop: 0, marginBottom: 0 },
    x: { axis: null },
    y: { axis: null, reverse: true },
    color: { type: "ordinal", domain: [-1, 0, 1], range: ["#eee", "white", color] },
    marks: [Plot.raster(spins, { width, height, imageRendering: "pixelated" })],
  };
}
