// Reads zip archives. The existing libraries need Node, are asynchronous, or verify no checksums.
import crc32 from "crc-32";
import { Inflate } from "pako";
import { InputError } from "../base/errors.ts";
import { firstOf } from "../base/iterables.ts";
import { viewOf } from "./binary.ts";
import { MAX_BYTES, requireSize } from "./limits.ts";

interface Member {
  name: string;
  /** The uncompressed size that the archive states. Reading never returns more. */
  size: number;
  read(): Uint8Array;
}

/** Half of the usual limit, as a zip is in memory both compressed and decompressed. */
export const MAX_ZIP_BYTES: number = MAX_BYTES / 2;
const MOST_MEMBERS = 64;

/** The records that are needed, with the offsets of their fields. PKWARE's APPNOTE defines them. */
const END = { signature: 0x06054b50, count: 10, directory: 16, length: 22 };
const WIDE_LOCATOR = { signature: 0x07064b50, end: 8, length: 20 };
const WIDE_END = { count: 32, directory: 48 };
const ENTRY = {
  ...{ signature: 0x02014b50, flags: 8, method: 10, checksum: 16, packed: 20, size: 24 },
  ...{ nameLength: 28, extraLength: 30, commentLength: 32, header: 42, length: 46 },
};
const HEADER = { nameLength: 26, extraLength: 28, length: 30 };
/** A field that holds `mark` has its 64-bit value in the entry's extra field with this tag. */
const WIDE = { mark: 0xffffffff, tag: 1 };
const METHOD = { stored: 0, deflated: 8 };
const ENCRYPTED = 1;
const LONGEST_COMMENT = 0xffff;

export function cannotUnzip(cause: string): never {
  throw new InputError(`cannot unzip it: ${cause}`);
}

function inflated(packed: Uint8Array, size: number): Uint8Array {
  const content = new Uint8Array(size), inflater = new Inflate({ raw: true });
  let filled = 0;
  inflater.onData = (data) => {
    if (filled + data.length > size) cannotUnzip("it holds more than it states");
    content.set(data as Uint8Array, filled);
    filled += data.length;
  };
  inflater.push(packed, true);
  if (inflater.err) cannotUnzip(inflater.msg || "it is damaged");
  return content.subarray(0, filled);
}

function* membersOf(bytes: Uint8Array): Generator<Member> {
  const view = viewOf(bytes);
  const within = (at: number, length: number): number =>
    at + length <= bytes.length ? at : cannotUnzip("it is damaged or cut short");
  const short = (at: number): number => view.getUint16(within(at, 2), true);
  const word = (at: number): number => view.getUint32(within(at, 4), true);
  const long = (at: number): number => word(at) + 2 ** 32 * word(at + 4);
  const slice = (at: number, length: number): Uint8Array =>
    bytes.subarray(within(at, length), at + length);

  let end = bytes.length - END.length;
  const earliest = Math.max(0, end - LONGEST_COMMENT);
  while (end >= earliest && word(end) !== END.signature) end--;
  if (end < earliest) cannotUnzip("it is cut short, or is no zip");
  const locator = end - WIDE_LOCATOR.length;
  const wideEnd = locator >= 0 && word(locator) === WIDE_LOCATOR.signature &&
    long(locator + WIDE_LOCATOR.end);
  let count = wideEnd ? long(wideEnd + WIDE_END.count) : short(end + END.count);
  let entry = wideEnd ? long(wideEnd + WIDE_END.directory) : word(end + END.directory);

  for (; count > 0; count--) {
    if (word(entry) !== ENTRY.signature) cannotUnzip("its directory is damaged");
    const name = slice(entry + ENTRY.length, short(entry + ENTRY.nameLength));
    let extra = entry + ENTRY.length + name.length;
    const extraEnd = extra + short(entry + ENTRY.extraLength);
    while (extra + 4 <= extraEnd && short(extra) !== WIDE.tag) extra += 4 + short(extra + 2);
    let widened = 0;
    const [size, packed, header] = [ENTRY.size, ENTRY.packed, ENTRY.header].map((field) =>
      word(entry + field) === WIDE.mark ? long(extra + 4 + 8 * widened++) : word(entry + field)
    );
    const method = short(entry + ENTRY.method), checksum = word(entry + ENTRY.checksum);
    if (short(entry + ENTRY.flags) & ENCRYPTED) cannotUnzip("it needs a password");
    if (!Object.values(METHOD).includes(method)) {
      cannotUnzip("it is packed by other means than deflate");
    }
    yield {
      name: new TextDecoder().decode(name),
      size,
      read(): Uint8Array {
        const skipped = short(header + HEADER.nameLength) + short(header + HEADER.extraLength);
        const stored = slice(header + HEADER.length + skipped, packed);
        const content = method === METHOD.stored ? stored : inflated(stored, size);
        const isWhole = content.length === size && crc32.buf(content) >>> 0 === checksum;
        return isWhole ? content : cannotUnzip("it is damaged: a CRC differs");
      },
    };
    entry = extraEnd + short(entry + ENTRY.commentLength);
  }
}

/** Each member's name and content, within the limits. */
export function unzipped(bytes: Uint8Array): [name: string, content: Uint8Array][] {
  const members = firstOf(membersOf(bytes), MOST_MEMBERS + 1);
  if (members.length > MOST_MEMBERS) throw new InputError("it holds too many arrays");
  requireSize(members.reduce((sum, { size }) => sum + size, 0), MAX_ZIP_BYTES);
  return members.map(({ name, read }) => [name, read()]);
}
