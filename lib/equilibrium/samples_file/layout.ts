// What the bytes of a samples file are, in each format.
import { asText, joinCsvLine } from "../../base/csv.ts";
import { InputError } from "../../base/errors.ts";
import { requireWritable } from "../../base/files.ts";
import { onDisk } from "../../base/host.ts";
import { streamKey, uniformAt } from "../../base/random.ts";
import { labelText } from "../../models/polynomial.ts";
import { labelsOf } from "../../models/state.ts";
import { BITS } from "../../models/values.ts";
import type { Kind } from "../../systems/kind.ts";
import type { Settings } from "../sample/settings.ts";
import type { Sample } from "../sample/types.ts";

/** Room for any shape, so that the header can be rewritten in place. */
const NPY_HEADER_BYTES = 128;
const OWN_COLUMNS = ["chain", "sweep", "energy"];

export type State = Pick<Sample, "chain" | "sweep" | "spins">;

export interface Layout {
  /** The start of a file of so many rows. A row is one sweep of all chains. */
  header(rows: number): Uint8Array;
  /** The bytes at the start that count the rows, and so change as the file grows. */
  countedBytes: number;
  entry(sample: State & Pick<Sample, "energy">): Uint8Array;
}

const encoder = new TextEncoder();

/** A variable's column gets underscores where its name is taken, by ours or by another label. */
function columnsOf({ base }: Kind): string[] {
  const labels = labelsOf(base).map(labelText), names = labels.map(asText);
  const wanted = new Set(names), used = new Set(OWN_COLUMNS);
  return names.map((name) => {
    let free = name;
    while (used.has(free) || free !== name && wanted.has(free)) free += "_";
    used.add(free);
    return free;
  });
}

export function csvHeader(variables: string[]): Uint8Array {
  return encoder.encode(`${joinCsvLine([...OWN_COLUMNS, ...variables])}\r\n`);
}

const LAYOUTS: Record<string, (kind: Kind, chains: number) => Layout> = {
  ".csv": (kind) => ({
    header: () => csvHeader(columnsOf(kind)),
    countedBytes: 0,
    entry: ({ chain, sweep, energy, spins }) =>
      encoder.encode(
        `${chain},${sweep},${energy}${spins.length > 0 ? "," : ""}${spins.join()}\r\n`,
      ),
  }),
  ".npy": ({ base }, chains) => ({
    header(rows) {
      // The magic string, the version and this length take the first 10 bytes.
      const length = NPY_HEADER_BYTES - 10;
      const shape = `(${rows}, ${chains}, ${base.size})`;
      const text = `{'descr': '|i1', 'fortran_order': False, 'shape': ${shape}}`.padEnd(length - 1);
      const header = `\x93NUMPY\x01\0${String.fromCharCode(length)}\0${text}\n`;
      return Uint8Array.from(header, (letter) => letter.charCodeAt(0));
    },
    countedBytes: NPY_HEADER_BYTES,
    entry: ({ spins }) => new Uint8Array(spins.buffer),
  }),
};

export function endingOf(path: string): string {
  return onDisk("path").extname(path).toLowerCase();
}

export function requireSamplesPath(path: string): void {
  if (!Object.hasOwn(LAYOUTS, endingOf(path))) {
    throw new InputError(`Cannot write samples to ${path} as it must end in .csv or .npy`);
  }
  requireWritable(path);
}

export function layoutOf(path: string, kind: Kind, chains: number): Layout {
  return LAYOUTS[endingOf(path)](kind, chains);
}

/**
 * Gives a state as it is written: its first replica, in the model's own values. In a mirrored run
 * it is a random image under the symmetry, so that the file has all images equally often.
 */
export function writtenValues(kind: Kind, settings: Settings): (state: State) => Int8Array {
  const signKey = streamKey(settings.seed, "signs"), lowest = kind.values === BITS ? 0 : -1;
  return ({ chain, sweep, spins }) => {
    const draws = (sweep * settings.chains + chain) * (kind.values.count - 1);
    const replica = spins.subarray(0, kind.base.size);
    const [values] = settings.mirrored
      ? kind.values.images(replica, (k) => uniformAt(signKey, draws + k))
      : [replica.slice()];
    for (let site = 0; site < values.length; site++) values[site] = Math.max(lowest, values[site]);
    return values;
  };
}
