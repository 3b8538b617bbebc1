// What a checkpoint of `sample` holds, and how those of earlier releases are brought up to date.
import { binMeans, type Binned } from "../../stats/binned.ts";
import type { CheckpointFormat, SavedRun } from "../checkpoint.ts";
import type { SamplesRecord } from "../samples_file/record.ts";
import { noTraffic } from "../tempering/swaps.ts";
import type { TemperedRecord } from "../tempering/tempered_chain.ts";
import { COLUMN, type Measurements } from "./measurements.ts";
import { meanOfColumn } from "./origins.ts";
import type { ChainProgress } from "./run_chain.ts";
import type { Settings } from "./settings.ts";

export interface SavedSample extends SavedRun<Settings> {
  chains: (ChainProgress | null)[];
  samples?: SamplesRecord;
}

/** A variance below this share of the mean square has too few digits left. */
const CANCELLED = 1e-11;

/**
 * Versions 1 and 2 summed observables about 0. Where that has lost the variance, the sums are moved
 * to their mean, and the scatter of the bins stands in. That can only overstate τ.
 */
function findOrigins(series: Binned): number[] {
  const { bins, count, width } = series, origins: number[] = [];
  for (let column = COLUMN.own; column < (bins[0]?.length ?? 0); column += 2) {
    const mean = meanOfColumn(series, column), square = meanOfColumn(series, column + 1);
    const isLost = square - mean ** 2 < CANCELLED * square;
    origins.push(isLost ? mean : 0);
    if (!isLost) continue;
    binMeans(series).forEach((row, bin) => {
      const samples = Math.min(width, count - bin * width), shifted = row[column] - mean;
      bins[bin][column] = samples * shifted;
      bins[bin][column + 1] = samples * shifted ** 2;
    });
  }
  return origins;
}

/**
 * Version 2 knew which end of the ladder each chain had visited last. Version 1 counted no traffic.
 */
type EarlierTempered = TemperedRecord & { ends?: ("hot" | "cold" | null)[] };

function upgradedTempered({ ends, ...record }: EarlierTempered, ladder: number[]): TemperedRecord {
  const none = noTraffic({ ladder, mixesUpTo: 0 }, { instances: 1, copies: 1 });
  const coldestReached = record.order.map((chain, t) =>
    ends?.[chain] === "cold" ? ladder.length - 1 : ends?.[chain] ? t : none.coldestReached[t]
  );
  return { ...record, traffic: { ...none, ...record.traffic, coldestReached } };
}

interface EarlierProgress extends ChainProgress {
  walker?: ChainProgress["record"];
  measurements: Measurements & {
    lines?: Measurements["delayLines"];
    stirs?: Measurements["stateChanges"];
  };
}

function upgradedChain(
  { walker, ...progress }: EarlierProgress,
  { ladder }: Settings,
): ChainProgress {
  const { lines = [], stirs, ...measurements } = progress.measurements;
  return {
    ...progress,
    record: ladder ? upgradedTempered(walker as EarlierTempered, ladder) : walker,
    measurements: {
      ...measurements,
      delayLines: lines,
      stateChanges: stirs,
      origins: findOrigins(measurements.series),
    },
  };
}

export const SAMPLE_FORMAT: CheckpointFormat<SavedSample> = {
  format: "rrr-checkpoint",
  version: 3,
  upgrade(saved) {
    // Version 1 does not say how its chains began, so it goes on as it did, without the mirror
    // image.
    const older = { correlations: false, mirrored: false, keepsSign: false };
    // Versions 1 and 2 have no split, and continue unsplit.
    const settings = { ...older, ...saved.settings, split: saved.settings.split ?? 0 };
    const chains = saved.chains.map((chain) =>
      chain && "walker" in chain ? upgradedChain(chain as EarlierProgress, settings) : chain
    );
    return { ...saved, settings, chains };
  },
};
