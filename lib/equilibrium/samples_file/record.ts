// Whether a file holds the samples that a checkpoint was writing, wherever it lies now.
import type { Hash } from "node:crypto";
import { InputError } from "../../base/errors.ts";
import { newDigest, openFile, piecesOf, type Reader, readerOf } from "../../base/file_pieces.ts";
import { exists } from "../../base/files.ts";
import { onDisk } from "../../base/host.ts";
import type { Kind } from "../../systems/kind.ts";
import { endingOf, layoutOf } from "./layout.ts";
import type { Settings } from "../sample/settings.ts";

/** Where a file stood when a checkpoint was saved. */
export interface SamplesRecord {
  /** Where it was then. */
  path: string;
  every: number;
  rows: number;
  bytes: number;
  /** SHA-256 of those bytes, without a header that counts the rows. Version 2 lacks it. */
  digest?: string;
  /** The sweep of the next row, and as base64 the entries of it that have come. */
  sweep: number;
  waiting: (string | null)[];
}

/** A file that begins as its record says. A run that was killed has written more than that. */
export interface Recognised {
  record: SamplesRecord;
  size: number;
  /** The running hash of the bytes that the record covers. */
  digest: Hash;
}

export function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return a.length === b.length;
}

export function refuseFile(path: string, cause: string): never {
  throw new InputError(`Cannot add samples to ${path} as ${cause}: name a new file`);
}

interface Run {
  kind: Kind;
  settings: Settings;
  every: number;
  record?: SamplesRecord;
  /** Tests a file whose record has no digest. */
  fitsChains(read: Reader, record: SamplesRecord): Promise<boolean>;
}

/**
 * The file of a run with a checkpoint, or nothing if it is new. Any other is refused, and only
 * read.
 */
export async function recognise(path: string, run: Run): Promise<Recognised | undefined> {
  const fs = onDisk("fs"), size = exists(path) ? fs.statSync(path).size : 0;
  const { kind, settings, every, record } = run;
  if (size === 0) return;
  if (!record || endingOf(path) !== endingOf(record.path)) {
    refuseFile(path, "it exists, and the checkpoint did not write it");
  }
  if (size < record.bytes) refuseFile(path, "it was cut short, or is another run's");

  const layout = layoutOf(path, kind, settings.chains), digest = newDigest();
  const file = openFile(path, "r");
  try {
    const read = readerOf(file), head = read(0, layout.countedBytes);
    // An .npy header may count more rows than the record, so it is checked against its own count.
    const rows = Number(/\((\d+),/.exec(String.fromCharCode(...head))?.[1]);
    for (const piece of piecesOf(read, head.length, record.bytes)) digest.update(piece);
    const isOwn = (head.length === 0 || isSame(head, layout.header(rows))) &&
      (record.digest
        ? record.digest === digest.copy().digest("hex")
        : await run.fitsChains(read, record));
    if (!isOwn) refuseFile(path, "it was changed, or is another run's");
  } finally {
    fs.closeSync(file);
  }
  if (record.every !== every) refuseFile(path, `it has one in ${record.every} sweeps`);
  return { record, size, digest };
}
