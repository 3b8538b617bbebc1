// What a checkpoint of `scan` holds, and how one of an earlier release is brought up to date.
import { option } from "../../base/errors.ts";
import type { Checkpoint, CheckpointFormat, SavedRun } from "../checkpoint.ts";
import { SWEEPS_PER_ROUND } from "../tempering/replicas.ts";
import { columnsPerInstance } from "./measurements.ts";
import { blockLimits, type PairRecord, resumeBurnIn } from "./progress.ts";
import { refuse } from "./request.ts";
import type { Settings } from "./settings.ts";

const MOST_CHECKPOINT_BYTES = 5e8;

/** Its `model` is the first instance's fingerprint. Each record has that of its own batch. */
export interface SavedScan extends SavedRun<Settings> {
  /** The sweeps that were asked for so far, unless the clock ended them. */
  goal: number | null;
  records: PairRecord[];
}

interface Version1 extends Omit<SavedScan, "settings" | "unfinished"> {
  settings: Settings & { source: number };
  /** The sweeps of the call under way. */
  unfinished: number | null;
  records: (PairRecord & { traffic: { deepest: number[] } })[];
}

function fromVersion1({ settings: { source, ...settings }, ...saved }: Version1): SavedScan {
  return {
    ...saved,
    settings: { ...settings, mixesUpTo: source },
    unfinished: saved.unfinished ? { sweeps: saved.unfinished, goals: [saved.goal!] } : null,
    records: saved.records.map(({ traffic: { deepest, ...counts }, ...record }) => {
      const rounds = record.measured.count || record.settling.count;
      const tries = counts.swaps.map(() => 2 * record.offsets.length * rounds);
      return { ...record, traffic: { ...counts, coldestReached: deepest, tries, roundTrips: 0 } };
    }),
  };
}

export const SCAN_FORMAT: CheckpointFormat<SavedScan> = {
  format: "rrr-scan",
  version: 2,
  upgrade: (saved) => "source" in saved.settings ? fromVersion1(saved as never) : saved,
};

function mostOf({ records }: SavedScan, count: (record: PairRecord) => number): number {
  return records.reduce((most, record) => Math.max(most, count(record)), 0);
}

/**
 * Whole rounds may overshoot the sweeps that were asked for, and the excess counts towards the next
 * call.
 */
export function sweepsDone(stored: SavedScan | undefined): number {
  if (!stored) return 0;
  const rounds = mostOf(stored, ({ measured }) => measured.count);
  return Math.min(stored.goal ?? Infinity, SWEEPS_PER_ROUND * rounds);
}

/**
 * A new burn-in that covers all the sweeps so far keeps the states, and starts the averages anew.
 */
export function lengthenBurnIn(checkpoint: Checkpoint<SavedScan>, burnIn: number): void {
  const stored = checkpoint.stored!,
    made = SWEEPS_PER_ROUND * mostOf(stored, ({ rounds }) => rounds);
  if (burnIn === stored.settings.burnIn) return;
  if (burnIn <= made - SWEEPS_PER_ROUND) {
    checkpoint.refuse(
      `${
        option("burnIn")
      } is ${burnIn}: leave it out, or give at least the ${made} sweeps made so far`,
    );
  }
  stored.records.forEach(resumeBurnIn);
  stored.settings.burnIn = burnIn;
  stored.unfinished = null;
}

/** Refuses a scan that would outgrow its checkpoint on the way. */
export function requireSavable(settings: Settings): void {
  const { instances, chains, ladder, size } = settings;
  const { settling, measured } = blockLimits(settings);
  const sums = 8 * (settling + measured) * columnsPerInstance(settings);
  // Per temperature: two copies, with a bit for a spin or a byte for another variable, and an
  // allowance for the counts of swaps.
  const states = ladder.length * (2 * size / (settings.states ? 1 : 8) + 32), base64 = 4 / 3;
  const megabytes = base64 * (sums + states) * instances * chains / 2 / 1e6;
  if (megabytes <= MOST_CHECKPOINT_BYTES / 1e6) return;
  refuse(
    `its checkpoint would take ${
      Math.round(megabytes)
    } MB, and the limit is 500 MB: split the instances`,
  );
}
