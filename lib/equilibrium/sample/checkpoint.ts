import { writeWhole } from "../../base/files.ts";
import { readSavedRun, requireSameRun } from "../checkpoint.ts";
import { seal } from "../../base/sealed.ts";
import { findOrigins } from "./origins.ts";
import type { ChainProgress } from "./run_chain.ts";
import type { SamplesRecord } from "../samples_file/record.ts";
import type { Settings } from "./settings.ts";

const CHECKPOINT_FORMAT = { format: "rrr-checkpoint", version: 3 };

/** A sampling run on disk. docs/formats.md describes it. */
export interface Checkpoint {
  model: string;
  settings: Settings;
  /** The request under way, so that repeating an interrupted command finishes it. */
  unfinished: { sweeps: number; goals: number[] } | null;
  chains: (ChainProgress | null)[];
  samples?: SamplesRecord;
}

/** Version 1 does not say how its chains began, so it goes on as it did, without the mirror image. */
function upgraded(checkpoint: Checkpoint): Checkpoint {
  const older = { correlations: false, mirrored: false, keepsSign: false };
  for (const chain of checkpoint.chains) {
    if (!chain) continue;
    chain.measurements.lines ??= [];
    chain.measurements.origins ??= findOrigins(chain.measurements.series);
  }
  return { ...checkpoint, settings: { ...older, ...checkpoint.settings } };
}

/** The checkpoint at `path`, if there is one. It must agree with the model and with what is given. */
export function readCheckpoint(
  path: string,
  { model, given }: { model: string; given: Partial<Settings> },
): Checkpoint | undefined {
  const stored = readSavedRun<Checkpoint>(path, CHECKPOINT_FORMAT);
  if (!stored) return;
  const checkpoint = upgraded(stored);
  requireSameRun(path, checkpoint, { model, settings: given });
  return checkpoint;
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  writeWhole(path, seal(CHECKPOINT_FORMAT, checkpoint));
}
