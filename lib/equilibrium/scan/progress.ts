// All that one pair of chains has done on one batch, in memory and as it is saved.
import { fromBase64, toBase64 } from "../../base/bytes.ts";
import { type Binned, emptyBinned } from "../../stats/binned.ts";
import type { Batch } from "./batches.ts";
import { OverlapBins } from "./histogram.ts";
import type { Settings } from "./settings.ts";
import { noTraffic, type Traffic } from "../tempering/swaps.ts";

export interface PairProgress<Series = Binned>
  extends Pick<Batch, "from" | "offsets" | "isSymmetric" | "fingerprint"> {
  pair: number;
  /** Whether its instances share their random numbers. */
  isShared: boolean;
  /** All rounds so far, and those of the burn-in once it has ended. */
  rounds: number;
  burnIn: number | null;
  /** The rows of measurements.ts, summed in blocks: those of the burn-in, and those after it. */
  settling: Series;
  measured: Series;
  /**
   * These three begin anew when the burn-in ends. The reference energies are by temperature and
   * instance, and the histogram of q is by temperature and bin.
   */
  references: number[];
  histogram: number[];
  traffic: Traffic;
}

type StoredSeries = Omit<Binned, "bins"> & { bins: string[] };

/** As it is saved: with the states, and with sums as base64 of doubles. */
export type PairRecord = PairProgress<StoredSeries> & { states: string };

/** Tells a pair of chains from all others of a scan. */
export function keyOf({ from, pair }: Pick<PairProgress, "from" | "pair">): string {
  return `${from} ${pair}`;
}

/**
 * The most blocks of time. A scan of several instances keeps fewer, since their errors come from
 * their scatter.
 */
export function blockLimits(
  { instances }: Pick<Settings, "instances">,
): Record<"settling" | "measured", number> {
  return { settling: 8, measured: instances > 1 ? 32 : 128 };
}

export function noProgress(
  batch: Batch,
  { pair, settings }: { pair: number; settings: Settings },
): PairProgress {
  const { from, offsets, isSymmetric, fingerprint } = batch;
  return {
    ...{ from, offsets, isSymmetric, fingerprint, pair, isShared: "graph" in batch },
    ...{
      rounds: 0,
      burnIn: null,
      settling: emptyBinned(),
      measured: emptyBinned(),
      references: [],
    },
    histogram: new Array(settings.betas.length * new OverlapBins(settings.size).count).fill(0),
    traffic: noTraffic(settings, { instances: offsets.length, copies: 2 }),
  };
}

function clearCounts({ histogram, traffic }: PairProgress<unknown>): void {
  for (const counts of [histogram, traffic.arrivals, traffic.tries, traffic.swaps]) counts.fill(0);
  traffic.roundTrips = 0;
}

export function beginMeasuring(progress: PairProgress): void {
  progress.burnIn = progress.rounds;
  clearCounts(progress);
}

/** Keeps the states, and counts all that was measured as burn-in. */
export function resumeBurnIn(record: PairRecord): void {
  record.burnIn = null;
  record.settling = record.measured = { width: 1, count: 0, bins: [] };
  clearCounts(record);
}

export function toRecord(
  { settling, measured, ...rest }: PairProgress,
  states: string,
): PairRecord {
  const stored = (series: Binned): StoredSeries => ({
    ...series,
    bins: series.bins.map((bin) => toBase64(new Float64Array(bin))),
  });
  return {
    ...structuredClone(rest),
    settling: stored(settling),
    measured: stored(measured),
    states,
  };
}

export function fromRecord({ settling, measured, states: _, ...rest }: PairRecord): PairProgress {
  const doubles = (text: string): number[] => Array.from(new Float64Array(fromBase64(text).buffer));
  const live = (series: StoredSeries): Binned => ({ ...series, bins: series.bins.map(doubles) });
  return { ...structuredClone(rest), settling: live(settling), measured: live(measured) };
}
