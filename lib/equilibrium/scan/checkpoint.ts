import { InputError, option } from "../../base/errors.ts";
import { writeWhole } from "../../base/files.ts";
import { readSavedRun } from "../checkpoint.ts";
import { seal } from "../../base/sealed.ts";
import { stretchOf } from "./measurements.ts";
import { blockLimits, type PairRecord, resumeBurnIn } from "./progress.ts";
import { refuse } from "./request.ts";
import { type Settings, SWEEPS_PER_ROUND } from "./settings.ts";

const SCAN_FORMAT = { format: "rrr-scan", version: 1 };
const MOST_BYTES = 5e8;
const SHORTEST_PAUSE_MS = 5000;

/** A scan on disk. docs/formats.md describes it. */
export interface Checkpoint {
  /** The fingerprint of the first instance. Each record has that of its batch. */
  model: string;
  settings: Settings;
  /** The sweeps that were asked for so far, unless the clock ended them. */
  goal: number | null;
  /** The sweeps of a request under way, so that repeating an interrupted command finishes it. */
  unfinished: number | null;
  records: PairRecord[];
}

export function readCheckpoint(path: string): Checkpoint | undefined {
  return readSavedRun(path, SCAN_FORMAT);
}

/** The sweeps to have in the end, if so many are asked for now. */
export function goalOf(stored: Checkpoint | undefined, sweeps: number): number {
  if (!stored) return sweeps;
  if (stored.unfinished === sweeps) return stored.goal!;
  const rounds = stored.records.reduce((most, { measured }) => Math.max(most, measured.count), 0);
  return Math.min(stored.goal ?? Infinity, SWEEPS_PER_ROUND * rounds) + sweeps;
}

/** A burn-in that covers all the sweeps so far keeps the states, and starts the averages anew. */
export function lengthenBurnIn(
  stored: Checkpoint,
  { burnIn, path }: { burnIn: number; path: string },
): void {
  const rounds = stored.records.reduce((most, record) => Math.max(most, record.rounds), 0);
  if (burnIn <= SWEEPS_PER_ROUND * (rounds - 1)) {
    throw new InputError(
      `Cannot continue from ${path} with ${
        option("burnIn")
      } ${burnIn}: leave it out, or give at least the ${
        SWEEPS_PER_ROUND * rounds
      } sweeps made so far`,
    );
  }
  stored.records.forEach(resumeBurnIn);
  stored.settings.burnIn = burnIn;
  stored.unfinished = null;
}

/** Refuses a scan that would outgrow its checkpoint on the way. */
export function requireSavable(settings: Settings): void {
  const { instances, chains, ladder, size } = settings,
    { settling, measured } = blockLimits(settings);
  const each = 4 / 3 *
    (8 * (settling + measured) * stretchOf(settings) + ladder.length * (size / 4 + 32));
  const bytes = each * instances * chains / 2;
  if (bytes <= MOST_BYTES) return;
  refuse(
    `its checkpoint would take ${
      Math.round(bytes / 1e6)
    } MB, and the limit is 500 MB: split the instances`,
  );
}

/** Writes every few seconds, and less often where writing would take over a tenth of the time. */
export class CheckpointWriter {
  readonly #path: string;
  readonly #head: Omit<Checkpoint, "records">;
  readonly #records = new Map<string, PairRecord>();
  #due = performance.now() + SHORTEST_PAUSE_MS;

  constructor(path: string, { records, ...head }: Checkpoint) {
    this.#path = path;
    this.#head = head;
    for (const record of records) this.#records.set(`${record.from} ${record.pair}`, record);
  }

  /** The record of a pair of chains, which must be of this batch. */
  find(
    { from, fingerprint }: Pick<PairRecord, "from" | "fingerprint">,
    pair: number,
  ): PairRecord | undefined {
    const record = this.#records.get(`${from} ${pair}`);
    if (!record || record.fingerprint === fingerprint) return record;
    throw new InputError(`Cannot continue from ${this.#path} as it belongs to another model`);
  }

  keep(record: PairRecord): void {
    this.#records.set(`${record.from} ${record.pair}`, record);
    if (performance.now() >= this.#due) this.write({ isFinished: false });
  }

  write({ isFinished }: { isFinished: boolean }): void {
    const started = performance.now(), records = [...this.#records.values()];
    const unfinished = isFinished ? null : this.#head.unfinished;
    writeWhole(this.#path, seal(SCAN_FORMAT, { ...this.#head, unfinished, records }));
    const now = performance.now();
    this.#due = now + Math.max(SHORTEST_PAUSE_MS, 10 * (now - started));
  }
}
