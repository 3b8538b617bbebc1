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
const ZIP64_LOCATOR = { signature: 0x07064b50, end: 8, length: 20 };
const ZIP64_END = { count: 32, directory: 48 };
const ENTRY = {
  ...{ signature: 0x02014b50, flags: 8, method: 10, checksum: 16, packed: 20, size: 24 },
  ...{ nameLength: 28, extraLength: 30, commentLength: 32, header: 42, length: 46 },
};
const HEADER = { nameLength: 26, extraLength: 28, length: 30 };
/** A field that holds `mark` has its 64-bit value in the entry's extra field with this tag. */
const ZIP64_EXTRA = { mark: 0xffffffff, tag: 1 };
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
  const uint16 = (at: number): number => view.getUint16(within(at, 2), true);
  const uint32 = (at: number): number => view.getUint32(within(at, 4), true);
  const uint64 = (at: number): number => uint32(at) + 2 ** 32 * uint32(at + 4);
  const slice = (at: number, length: number): Uint8Array =>
    bytes.subarray(within(at, length), at + length);

  let end = bytes.length - END.length;
  const earliest = Math.max(0, end - LONGEST_COMMENT);
  while (end >= earliest && uint32(end) !== END.signature) end--;
  if (end < earliest) cannotUnzip("it is cut short, or is no zip");
  const locator = end - ZIP64_LOCATOR.length;
  const zip64End = locator >= 0 && uint32(locator) === ZIP64_LOCATOR.signature &&
    uint64(locator + ZIP64_LOCATOR.end);
  let count = zip64End ? uint64(zip64End + ZIP64_END.count) : uint16(end + END.count);
  let entry = zip64End ? uint64(zip64End + ZIP64_END.directory) : uint32(end + END.directory);

  for (; count > 0; count--) {
    if (uint32(entry) !== ENTRY.signature) cannotUnzip("its directory is damaged");
    const name = slice(entry + ENTRY.length, uint16(entry + ENTRY.nameLength));
    let extra = entry + ENTRY.length + name.length;
    const extraEnd = extra + uint16(entry + ENTRY.extraLength);
    while (extra + 4 <= extraEnd && uint16(extra) !== ZIP64_EXTRA.tag) {
      extra += 4 + uint16(extra + 2);
    }
    let zip64Fields = 0;
    const [size, packed, header] = [ENTRY.size, ENTRY.packed, ENTRY.header].map((field) =>
      uint32(entry + field) === ZIP64_EXTRA.mark
        ? uint64(extra + 4 + 8 * zip64Fields++)
        : uint32(entry + field)
    );
    const method = uint16(entry + ENTRY.method), checksum = uint32(entry + ENTRY.checksum);
    if (uint16(entry + ENTRY.flags) & ENCRYPTED) cannotUnzip("it needs a password");
    if (!Object.values(METHOD).includes(method)) {
      cannotUnzip("it is packed by other means than deflate");
    }
    yield {
      name: new TextDecoder().decode(name),
      size,
      read(): Uint8Array {
        const skipped = uint16(header + HEADER.nameLength) + uint16(header + HEADER.extraLength);
        const stored = slice(header + HEADER.length + skipped, packed);
        const content = method === METHOD.stored ? stored : inflated(stored, size);
        const isWhole = content.length === size && crc32.buf(content) >>> 0 === checksum;
        return isWhole ? content : cannotUnzip("it is damaged: a CRC differs");
      },
    };
    entry = extraEnd + uint16(entry + ENTRY.commentLength);
  }
}

/** Each member's name and content, within the limits. */
export function unzipped(bytes: Uint8Array): [name: string, content: Uint8Array][] {
  const members = firstOf(membersOf(bytes), MOST_MEMBERS + 1);
  if (members.length > MOST_MEMBERS) throw new InputError("it holds too many arrays");
  requireSize(members.reduce((sum, { size }) => sum + size, 0), MAX_ZIP_BYTES);
  return members.map(({ name, read }) => [name, read()]);
}
