// The states themselves, written as they come. After every write the file is whole.
import type { Hash } from "node:crypto";
import { fromBase64, joined, toBase64 } from "../../base/bytes.ts";
import { causeOf, InputError } from "../../base/errors.ts";
import { newDigest, openFile, readerOf } from "../../base/file_pieces.ts";
import { onDisk } from "../../base/host.ts";
import { every } from "../../base/task.ts";
import type { Kind } from "../../systems/kind.ts";
import { type Layout, layoutOf, type State, writtenValues } from "./layout.ts";
import { isSame, type Recognised, refuseFile, type SamplesRecord } from "./record.ts";
import type { Settings } from "../sample/settings.ts";
import type { Sample } from "../sample/types.ts";

const BUFFER_BYTES = 2 ** 16;
const FLUSH_SECONDS = 0.5;

interface Opening {
  kind: Kind;
  settings: Settings;
  every: number;
  /** The most samples that any chain has already. */
  taken: number;
  /** The file to continue. Without one, the file is written anew. */
  found?: Recognised;
}

export class SamplesFile {
  readonly #fs = onDisk("fs");
  readonly #name: string;
  readonly #layout: Layout;
  readonly #record: Omit<SamplesRecord, "waiting">;
  readonly #digest: Hash;
  /** The length that the file had. A killed run's rows beyond the record are made again. */
  readonly #foundBytes: number;
  /** The first and last sweep that were run without this file. */
  readonly #missed?: [number, number];
  readonly #valuesOf: (state: State) => Int8Array;
  readonly #isDue = every(FLUSH_SECONDS);
  #file?: number;
  /** Each chain's entry in the row under way, or null until it has come. */
  #waiting: (Uint8Array | null)[];
  #buffered: Uint8Array[] = [];
  #bufferedBytes = 0;

  constructor(name: string, { kind, settings, every, taken, found }: Opening) {
    const path = onDisk("path").resolve(name);
    const { rows = 0, bytes = 0, sweep: next = every, waiting } = found?.record ?? {};
    // The file goes on where it stopped, unless the chains have since run past its next row.
    const isInStep = !!waiting && taken <= next;
    const sweep = isInStep ? next : every * (Math.floor(taken / every) + 1);
    this.#name = name;
    this.#record = { path, every, rows, bytes, sweep };
    this.#missed = sweep > next ? [next - every + 1, taken] : undefined;
    this.#waiting = isInStep
      ? waiting.map((entry) => entry === null ? null : fromBase64(entry))
      : new Array(settings.chains).fill(null);
    this.#digest = found?.digest ?? newDigest();
    this.#foundBytes = found?.size ?? 0;
    this.#valuesOf = writtenValues(kind, settings);
    this.#layout = layoutOf(path, kind, settings.chains);
    if (found) this.#file = openFile(name, "r+");
  }

  get isOpen(): boolean {
    return this.#file !== undefined;
  }

  /** A new file is begun only when it is needed, so that a run that is refused replaces nothing. */
  open(): number {
    if (this.#file === undefined) {
      this.#file = openFile(this.#record.path, "w");
      this.#append(this.#layout.header(0), 0);
    }
    return this.#file;
  }

  /** Whether the file has rows that this run has yet to make, and so to check. */
  get isAhead(): boolean {
    return this.#record.bytes < this.#foundBytes;
  }

  /** Where the file's sweeps are not those of the result. */
  get warnings(): string[] {
    const missed = this.#missed?.join(" to ");
    return [
      ...missed ? [`${this.#name} lacks the sweeps ${missed}, which were run without it.`] : [],
      ...this.isAhead
        ? [`${this.#name} goes on beyond this run's last sweep. What lies there was left as it is.`]
        : [],
    ];
  }

  #trying<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(`Cannot write ${this.#record.path}: ${causeOf(error)}`);
    }
  }

  #writeAt(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += this.#fs.writeSync(this.open(), bytes, done, bytes.length - done, position + done);
    }
  }

  #append(bytes: Uint8Array, rows: number): void {
    const file = this.open();
    const record = this.#record, { countedBytes } = this.#layout;
    // Bytes that a killed run has already written are compared, and only the rest is written.
    const known = Math.max(0, Math.min(bytes.length, this.#foundBytes - record.bytes));
    const there = this.#trying(() => readerOf(file)(record.bytes, known));
    if (!isSame(there, bytes.subarray(0, known))) {
      refuseFile(this.#name, "it goes on with samples that are not this run's");
    }
    this.#trying(() => {
      try {
        this.#writeAt(record.bytes + known, bytes.subarray(known));
      } catch (error) {
        // A full disk must not leave half a row.
        this.#fs.ftruncateSync(file, record.bytes + known);
        throw error;
      }
      this.#digest.update(record.bytes === 0 ? bytes.subarray(countedBytes) : bytes);
      record.bytes += bytes.length;
      record.rows += rows;
      if (countedBytes > 0 && !this.isAhead) this.#writeAt(0, this.#layout.header(record.rows));
    });
  }

  #flush(): void {
    const rows = this.#buffered;
    this.#buffered = [];
    this.#bufferedBytes = 0;
    if (rows.length > 0) this.#append(joined(rows), rows.length);
  }

  /** Chains must offer their samples in step. A resumed one may offer some again. */
  offer(sample: Sample): void {
    this.open();
    if (sample.sweep !== this.#record.sweep) return;
    this.#waiting[sample.chain] = this.#layout.entry({ ...sample, spins: this.#valuesOf(sample) });
    if (this.#waiting.includes(null)) return;
    const row = joined(this.#waiting as Uint8Array[]);
    this.#waiting.fill(null);
    this.#record.sweep += this.#record.every;
    this.#buffered.push(row);
    if ((this.#bufferedBytes += row.length) >= BUFFER_BYTES || this.#isDue()) this.#flush();
  }

  record(): SamplesRecord {
    this.#flush();
    // After a power cut, the checkpoint must not know of rows that never reached the disk.
    this.#trying(() => this.#fs.fdatasyncSync(this.open()));
    const waiting = this.#waiting.map((entry) => entry && toBase64(entry));
    return { ...this.#record, digest: this.#digest.copy().digest("hex"), waiting };
  }

  close(): void {
    try {
      this.#flush();
    } finally {
      if (this.#file !== undefined) this.#fs.closeSync(this.#file);
    }
  }
}
