// The states themselves, written as they come. After every write the file is whole.
import { fromBase64, joined, toBase64 } from "../base/bytes.ts";
import { asText, joinCsvLine } from "../base/csv.ts";
import { causeOf, InputError } from "../base/errors.ts";
import { exists, requireWritable } from "../base/files.ts";
import { onDisk } from "../base/host.ts";
import { streamKey, uniformAt } from "../base/random.ts";
import { every } from "../base/task.ts";
import { labelText } from "../models/polynomial.ts";
import { labelsOf } from "../models/state.ts";
import { BITS } from "../models/values.ts";
import type { Kind } from "../systems/kind.ts";
import type { Settings } from "./settings.ts";
import type { Sample } from "./types.ts";

const BUFFER_BYTES = 2 ** 16;
const FLUSH_SECONDS = 0.5;
/** Room for any shape, so that the header can be rewritten in place. */
const NPY_HEADER_BYTES = 128;

interface Layout {
  /** The start of a file of so many rows. A row is one sweep of all chains. */
  header(rows: number): Uint8Array;
  /** Whether the header counts the rows. */
  isCounted: boolean;
  entry(sample: Sample): Uint8Array;
}

const encoder = new TextEncoder();

const LAYOUTS: Record<string, (kind: Kind, chains: number) => Layout> = {
  ".csv": ({ base }) => ({
    header() {
      const labels = labelsOf(base).map((label) => asText(labelText(label)));
      return encoder.encode(`${joinCsvLine(["chain", "sweep", "energy", ...labels])}\r\n`);
    },
    isCounted: false,
    entry: ({ chain, sweep, energy, spins }) =>
      encoder.encode(
        `${chain},${sweep},${energy}${spins.length > 0 ? "," : ""}${spins.join()}\r\n`,
      ),
  }),
  ".npy": ({ base }, chains) => ({
    header(rows) {
      const length = NPY_HEADER_BYTES - 10;
      const shape = `(${rows}, ${chains}, ${base.size})`;
      const text = `{'descr': '|i1', 'fortran_order': False, 'shape': ${shape}}`.padEnd(length - 1);
      const header = `\x93NUMPY\x01\0${String.fromCharCode(length)}\0${text}\n`;
      return Uint8Array.from(header, (letter) => letter.charCodeAt(0));
    },
    isCounted: true,
    entry: ({ spins }) => new Uint8Array(spins.buffer),
  }),
};

/** Where a file stood when a checkpoint was saved. */
export interface SamplesRecord {
  path: string;
  every: number;
  rows: number;
  bytes: number;
  /** The sweep of the next row, and as base64 the entries of it that have come. */
  sweep: number;
  waiting: (string | null)[];
}

export function requireSamplesPath(path: string): void {
  if (!Object.hasOwn(LAYOUTS, onDisk("path").extname(path).toLowerCase())) {
    throw new InputError(`Cannot write samples to ${path} as it must end in .csv or .npy`);
  }
  requireWritable(path);
}

interface Opening {
  kind: Kind;
  settings: Settings;
  every: number;
  /** The most samples that any chain has already. */
  taken: number;
  stored?: SamplesRecord;
}

export class SamplesFile {
  readonly #fs = onDisk("fs");
  readonly #file: number;
  readonly #layout: Layout;
  readonly #record: Omit<SamplesRecord, "waiting">;
  readonly #opening: Opening;
  readonly #signKey: Uint32Array;
  readonly #isDue = every(FLUSH_SECONDS);
  #waiting: (Uint8Array | null)[];
  #buffered: Uint8Array[] = [];
  #bufferedBytes = 0;

  /** A file that a checkpoint was writing is continued. Any other is replaced. */
  constructor(given: string, opening: Opening) {
    const { kind, settings: { chains, seed }, every, taken, stored } = opening;
    const path = onDisk("path").resolve(given), isContinued = stored?.path === path && exists(path);
    if (isContinued && (stored.every !== every || this.#fs.statSync(path).size < stored.bytes)) {
      const cause = stored.every !== every
        ? `it has one in ${stored.every} sweeps`
        : "it was cut short";
      throw new InputError(`Cannot add samples to ${given} as ${cause}: name a new file`);
    }
    const isInStep = isContinued && taken <= stored.sweep;
    const { rows, bytes } = isContinued ? stored : { rows: 0, bytes: 0 };
    const sweep = isInStep ? stored.sweep : every * (Math.floor(taken / every) + 1);
    this.#record = { path, every, rows, bytes, sweep };
    this.#waiting = isInStep
      ? stored.waiting.map((entry) => entry === null ? null : fromBase64(entry))
      : new Array(chains).fill(null);
    this.#opening = opening;
    this.#signKey = streamKey(seed, "signs");
    this.#layout = LAYOUTS[onDisk("path").extname(path).toLowerCase()](kind, chains);
    this.#file = this.#trying(() => this.#fs.openSync(path, isContinued ? "r+" : "w"));
    this.#trying(() => this.#fs.ftruncateSync(this.#file, bytes));
    this.#append(isContinued ? new Uint8Array() : this.#layout.header(0), 0);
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
      done += this.#fs.writeSync(this.#file, bytes, done, bytes.length - done, position + done);
    }
  }

  #append(bytes: Uint8Array, rows: number): void {
    const record = this.#record;
    this.#trying(() => {
      try {
        this.#writeAt(record.bytes, bytes);
      } catch (error) {
        // A full disk must not leave half a row.
        this.#fs.ftruncateSync(this.#file, record.bytes);
        throw error;
      }
      record.bytes += bytes.length;
      record.rows += rows;
      if (this.#layout.isCounted) this.#writeAt(0, this.#layout.header(record.rows));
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
    const { chain, sweep } = sample, { kind, settings } = this.#opening;
    if (sweep !== this.#record.sweep) return;
    const turns = settings.mirrored &&
      uniformAt(this.#signKey, sweep * settings.chains + chain) < 0.5;
    const sign = turns ? -1 : 1, lowest = kind.values === BITS ? 0 : -1;
    const spins = sample.spins.slice(0, kind.base.size);
    for (let site = 0; site < spins.length; site++) {
      spins[site] = Math.max(lowest, sign * spins[site]);
    }
    this.#waiting[chain] = this.#layout.entry({ ...sample, spins });
    if (this.#waiting.includes(null)) return;
    const row = joined(this.#waiting as Uint8Array[]);
    this.#waiting.fill(null);
    this.#record.sweep += this.#record.every;
    this.#buffered.push(row);
    if ((this.#bufferedBytes += row.length) >= BUFFER_BYTES || this.#isDue()) this.#flush();
  }

  record(): SamplesRecord {
    this.#flush();
    const waiting = this.#waiting.map((entry) => entry && toBase64(entry));
    return { ...this.#record, waiting };
  }

  close(): void {
    try {
      this.#flush();
    } finally {
      this.#fs.closeSync(this.#file);
    }
  }
}
