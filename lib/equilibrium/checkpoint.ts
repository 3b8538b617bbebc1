// The file from which `sample` or `scan` continues. docs/formats.md describes both formats.
import { causeOf, InputError, option, quote } from "../base/errors.ts";
import { exists, requireWritable, writeWhole } from "../base/files.ts";
import { canonicalJson } from "../base/hash.ts";
import { onDisk } from "../base/host.ts";
import { seal, type StoredFormat, unseal } from "../base/sealed.ts";
import type { Budget } from "./budget.ts";

/** How often a thread sends its state to be saved. */
export const CHECKPOINT_SECONDS = 5;

/** What every checkpoint holds. */
export interface SavedRun<Settings extends object = object> {
  /** The model's fingerprint. */
  model: string;
  /** What must stay the same when the run is continued. */
  settings: Settings;
  unfinished: Budget | null;
}

export interface CheckpointFormat<Saved> extends StoredFormat {
  /** Brings the content of any earlier version up to this one. */
  upgrade(content: Saved): Saved;
}

export class Checkpoint<Saved extends SavedRun> {
  /** The run to continue, if the file exists. */
  readonly stored?: Saved;
  readonly #path: string;
  readonly #format: CheckpointFormat<Saved>;
  #due = performance.now() + 1000 * CHECKPOINT_SECONDS;

  constructor(path: string, format: CheckpointFormat<Saved>) {
    this.#path = path;
    this.#format = format;
    requireWritable(path);
    if (!exists(path)) return;
    const action = `continue from ${path}`;
    let text: string;
    try {
      text = onDisk("fs").readFileSync(path, "utf8");
    } catch (error) {
      throw new InputError(`Cannot ${action}: ${causeOf(error)}`);
    }
    this.stored = format.upgrade(unseal(format, { text, action }));
  }

  refuse(cause: string): never {
    throw new InputError(`Cannot continue from ${this.#path} as ${cause}`);
  }

  /** Refuses another model, or a setting that is given and contradicts the stored one. */
  requireSameRun(fingerprints: (string | undefined)[], given: object): void {
    if (!this.stored) return;
    if (!fingerprints.includes(this.stored.model)) this.refuse("it belongs to another model");
    for (const [name, value] of Object.entries(given)) {
      const before = (this.stored.settings as Record<string, unknown>)[name];
      if (value !== undefined && canonicalJson(value) !== canonicalJson(before)) {
        this.refuse(`it was run with ${option(name)} ${quote(before)}, not ${quote(value)}`);
      }
    }
  }

  /**
   * For a run whose states arrive all the time. A large file waits longer, so that writing takes
   * under a tenth of the time.
   */
  get isDue(): boolean {
    return performance.now() >= this.#due;
  }

  save(run: Saved): void {
    const started = performance.now();
    writeWhole(this.#path, seal(this.#format, run));
    const now = performance.now();
    this.#due = now + Math.max(1000 * CHECKPOINT_SECONDS, 10 * (now - started));
  }
}
