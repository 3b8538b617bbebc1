import { causeOf, InputError, quote } from "../base/errors.ts";
import { exists, requireWritable, writeWhole } from "../base/files.ts";
import { canonicalJson } from "../base/hash.ts";
import { seal, unseal } from "../base/sealed.ts";
import type { ChainProgress } from "./run_chain.ts";
import type { SamplesRecord } from "./samples_file.ts";
import type { Settings } from "./settings.ts";

const CHECKPOINT_FORMAT = { format: "rrr-checkpoint", version: 2 };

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
  for (const chain of checkpoint.chains) if (chain) chain.measurements.lines ??= [];
  return { ...checkpoint, settings: { ...older, ...checkpoint.settings } };
}

/** The checkpoint at `path`, if there is one. It must agree with the model and with what is given. */
export function readCheckpoint(
  path: string,
  { model, given }: { model: string; given: Partial<Settings> },
): Checkpoint | undefined {
  requireWritable(path);
  if (!exists(path)) return;
  const action = `continue from ${path}`;
  let text: string;
  try {
    text = Deno.readTextFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot ${action}: ${causeOf(error)}`);
  }
  const checkpoint = upgraded(unseal(CHECKPOINT_FORMAT, { text, action }));
  if (checkpoint.model !== model) {
    throw new InputError(`Cannot ${action} as it belongs to another model`);
  }
  for (const [name, value] of Object.entries(given)) {
    const stored = checkpoint.settings[name as keyof Settings];
    if (value !== undefined && canonicalJson(value) !== canonicalJson(stored)) {
      throw new InputError(
        `Cannot ${action} as it was run with ${name} ${quote(stored)}, not ${quote(value)}`,
      );
    }
  }
  return checkpoint;
}

export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  writeWhole(path, seal(CHECKPOINT_FORMAT, checkpoint));
}
