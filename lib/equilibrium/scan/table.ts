import type { Row } from "../../base/csv.ts";
import { round, type Table, withError } from "../../base/display.ts";
import { OBSERVABLE_NAMES, type ObservableName, OBSERVABLES } from "../observables.ts";
import type { ScanPoint, ScanResult } from "./types.ts";

/** All ten would not fit a terminal, so a table has those of m or those of q. */
const OF_MAGNETS: ObservableName[] = ["absoluteMagnetization", "absoluteSusceptibility", "binder"];
const OF_GLASSES: ObservableName[] = ["overlap", "overlapBinder"];

/** The names of the quantities that a point has. */
export function namesIn(point: ScanPoint): ObservableName[] {
  return OBSERVABLE_NAMES.filter((name) => point[name]);
}

/**
 * Whether m tells more than q. When cold, ⟨|m|⟩² is at least ⟨q²⟩ in a magnet, but not in a glass.
 */
function isMagnetic({ points }: ScanResult): boolean {
  const coldest = points.reduce((a, b) => a.beta > b.beta ? a : b);
  return coldest.absoluteMagnetization.mean ** 2 >= coldest.overlap.mean;
}

export function scanTable(result: ScanResult): Table {
  const { points, instances, chains, sweeps, burnIn, seed, ladder, swapRates, roundTrips } = result;
  const hidden = ["susceptibility", ...isMagnetic(result) ? OF_GLASSES : OF_MAGNETS];
  const names = namesIn(points[0]).filter((name) => !hidden.includes(name));
  const added = ladder.length - points.length;
  const facts = [
    ...added > 0 ? [`${added} ${added > 1 ? "temperatures" : "temperature"} added`] : [],
    ...roundTrips === undefined ? [] : [
      `lowest swap rate ${round(Math.min(...swapRates), 2)}`,
      `${round(roundTrips, 3)} round trips${instances > 1 ? " per instance" : ""}`,
    ],
    `${round(result.seconds, 2)} s`,
  ].join(", ");
  return {
    caption: `${result.sampler}${
      instances > 1 ? ` on ${instances} instances` : ""
    }: ${chains} × ${sweeps} sweeps after ${burnIn}, seed ${seed}${
      result.stopped ? ", stopped early" : ""
    }`,
    header: [
      "β",
      "T",
      ...names.map((name) => OBSERVABLES[name].labels[0]),
      ...Object.keys(points[0].observables ?? {}),
      "",
    ],
    rows: points.map((point) => [
      ...[point.beta, point.temperature].map((value) =>
        String(round(value, 4)).replace("Infinity", "∞")
      ),
      ...names.map((name) => withError(point[name]!.mean, point[name]!.error)),
      ...Object.values(point.observables ?? {}).map(({ mean, error }) => withError(mean, error)),
      point.converged ? "" : "!",
    ]),
    notes: [
      `${facts[0].toUpperCase()}${facts.slice(1)}. ${
        result.converged ? "Converged." : "NOT CONVERGED where marked !:"
      }`,
      ...result.advice,
      ...result.warnings,
    ],
  };
}

/** A row for each temperature, with every quantity and its error. */
export function scanRows({ points }: ScanResult): Row[] {
  return points.map((point) => ({
    beta: point.beta,
    temperature: point.temperature,
    converged: String(point.converged),
    ...Object.fromEntries(
      namesIn(point).flatMap((
        name,
      ) => [[name, point[name]!.mean], [`${name}Error`, point[name]!.error]]),
    ),
  }));
}
