// NumPy's arrays, and zips of them as `numpy.savez` and `scipy.sparse.save_npz` write them.
import { InputError, quote } from "../../base/errors.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { requireTermCount } from "../../models/terms.ts";
import { numberType, requireFinite, requireLength, viewOf } from "../binary.ts";
import { latin1Of, readAllBytes } from "../bytes.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { Entries } from "../lists.ts";
import { asMatrix, type LabeledEntries } from "../entries_to_model.ts";
import { MAX_ZIP_BYTES, unzipped } from "../zip.ts";

const SIGNATURE = "\x93NUMPY";
const LONGEST_HEADER = 2 ** 16;

interface NumpyArray {
  shape: number[];
  length: number;
  isColumnMajor: boolean;
  at(index: number): number;
}

/**
 * Splits a .npy file into its header and data. We parse it ourselves because the libraries support
 * neither big-endian numbers nor byte strings.
 */
function partsOf(bytes: Uint8Array): { header: string; data: Uint8Array } {
  if (latin1Of(bytes.subarray(0, 6)) !== SIGNATURE) throw new InputError("it is no NumPy array");
  requireLength(bytes, 12);
  const view = viewOf(bytes), start = bytes[6] === 1 ? 10 : 12;
  const end = start + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  requireLength(bytes, end);
  const header = latin1Of(bytes.subarray(start, Math.min(end, LONGEST_HEADER)));
  return { header, data: bytes.subarray(end) };
}

function arrayOf(bytes: Uint8Array): NumpyArray {
  const { header, data } = partsOf(bytes);
  const field = (name: string, value: string): string => {
    const found = new RegExp(`['"]${name}['"]: ?${value}`).exec(header)?.[1];
    if (found !== undefined) return found;
    throw new InputError(`its NumPy header has no ${name} of a plain array: ${quote(header)}`);
  };
  const type = numberType(field("descr", `['"]([^'"]*)`));
  const shape = field("shape", "\\(([\\d, L]{0,200})\\)").match(/\d+/g)?.map(Number) ?? [];
  const length = shape.reduce((product, extent) => product * extent, 1), view = viewOf(data);
  requireLength(data, length * type.bytes);
  if (data.length > length * type.bytes) throw new InputError("there is more after its array");
  return {
    shape,
    length,
    isColumnMajor: field("fortran_order", "(True|False)") === "True",
    at: (index) => type.at(view, index * type.bytes),
  };
}

function sizeOfSquare(shape: number[]): number {
  const [size] = shape;
  if (shape.length === 2 && size === shape[1] && Number.isInteger(size) && size >= 0) {
    if (size <= MAX_SPINS) return size;
    throw new InputError(`a model can have at most ${MAX_SPINS} variables: it has ${size}`);
  }
  throw new InputError(`a matrix must be square: its shape is (${shape.join(", ")})`);
}

function dense({ shape, length, isColumnMajor, at }: NumpyArray): LabeledEntries {
  const size = sizeOfSquare(shape), entries = new Entries();
  let filled = 0;
  for (let cell = 0; cell < length; cell++) if (at(cell) !== 0) requireTermCount(++filled);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const weight = at(isColumnMajor ? j * size + i : i * size + j);
      if (weight !== 0) entries.push(i, j, requireFinite(weight, [i, j]));
    }
  }
  return { entries, size };
}

type Parts = ReadonlyMap<string, Uint8Array>;

function sparse(parts: Parts): LabeledEntries {
  const part = (name: string, length?: number): NumpyArray => {
    const array = parts.has(name) ? arrayOf(parts.get(name)!) : undefined;
    if (array && array.length === (length ?? array.length)) return array;
    throw new InputError(`as a sparse matrix, its part ${name} is missing or has a wrong length`);
  };
  const layout = latin1Of(partsOf(parts.get("format")!).data.subarray(0, 40)).replaceAll("\0", "");
  const shape = part("shape", 2), size = sizeOfSquare([shape.at(0), shape.at(1)]);
  const data = part("data"), entries = new Entries();
  const isSite = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
  const add = (i: number, j: number, index: number): void => {
    if (isSite(i) && isSite(j)) return entries.push(i, j, requireFinite(data.at(index), [i, j]));
    throw new InputError(`as a sparse matrix of size ${size}, it cannot have the cell ${i}, ${j}`);
  };
  requireTermCount(data.length);
  if (layout === "coo") {
    const rows = part("row", data.length), columns = part("col", data.length);
    for (let k = 0; k < data.length; k++) add(rows.at(k), columns.at(k), k);
  } else if (layout === "csr" || layout === "csc") {
    const starts = part("indptr", size + 1), others = part("indices", data.length);
    for (let line = 0, k = 0; line < size; line++) {
      if (starts.at(line) !== k || !(starts.at(line + 1) <= data.length)) {
        throw new InputError("as a sparse matrix, its indptr does not fit its data");
      }
      for (; k < starts.at(line + 1); k++) {
        if (layout === "csr") add(line, others.at(k), k);
        else add(others.at(k), line, k);
      }
    }
  } else if (layout === "dia" && data.shape.length === 2 && !data.isColumnMajor) {
    const width = data.shape[1], offsets = part("offsets", data.shape[0]);
    for (let k = 0; k < data.length; k++) {
      const j = k % width, i = j - offsets.at(Math.floor(k / width));
      if (isSite(i) && isSite(j)) add(i, j, k);
    }
  } else {throw new InputError(
      `its sparse layout ${quote(layout)} is not read: save it as .tocsr()`,
    );}
  return { entries, size };
}

export const npy: Format = {
  extensions: ["npy"],
  detect: ({ signature, request }) =>
    signature.startsWith(SIGNATURE)
      ? CONFIDENCE.bySignature
      : request.extensionFormat === "npy"
      ? CONFIDENCE.byExtension
      : CONFIDENCE.none,
  read: (source) => asMatrix(dense(arrayOf(readAllBytes(source.bytes))), source),
};

export const npz: Format = {
  extensions: ["npz"],
  detect({ signature, request }) {
    const isNamed = request.extensionFormat === "npz";
    if (signature.startsWith("PK\x03\x04") && (isNamed || signature.includes(".npy"))) {
      return CONFIDENCE.bySignature;
    }
    return isNamed ? CONFIDENCE.byExtension : CONFIDENCE.none;
  },
  read(source) {
    const members = unzipped(readAllBytes(source.bytes, MAX_ZIP_BYTES));
    const parts = new Map(members.map(([name, content]) => [name.replace(/\.npy$/, ""), content]));
    if (parts.has("format") && parts.has("shape")) return asMatrix(sparse(parts), source);
    if (parts.size === 1) return asMatrix(dense(arrayOf([...parts.values()][0])), source);
    throw new InputError(
      `it must hold one array, or a sparse matrix: it holds ${quote([...parts.keys()])}`,
    );
  },
};
