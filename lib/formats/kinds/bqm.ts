// The output of dimod's `to_file`: a JSON header, the biases in binary, and optional labels.
import * as v from "valibot";
import { InputError, quote } from "../../base/errors.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { type Label, requireDistinct } from "../../models/polynomial.ts";
import { MAX_TERMS, type Vartype } from "../../models/terms.ts";
import { numberType, requireFinite, requireLength, viewOf } from "../binary.ts";
import { bytesOf, latin1Of, readAllBytes } from "../bytes.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { readMembers, validate } from "../json_stream.ts";
import { Labels } from "../labels.ts";
import { Entries } from "../lists.ts";
import { asEnergy } from "../entries_to_model.ts";
import { textOf } from "../text.ts";
import { COUNT, indexInto, labelInto, STREAMED_ARRAY } from "./json_reader.ts";

const SIGNATURE = "DIMODBQM";
const HEADER_AT = 14;
const HEADER = v.object({
  shape: STREAMED_ARRAY,
  dtype: v.string(),
  itype: v.string(),
  ntype: v.string(),
  vartype: v.picklist(["SPIN", "BINARY"]),
  // Version 1 lists the labels here. Version 2 says whether a section of labels follows.
  variables: v.union([STREAMED_ARRAY, v.boolean()]),
});
const SHAPE = v.strictTuple([
  v.pipe(COUNT, v.maxValue(MAX_SPINS)),
  v.pipe(COUNT, v.maxValue(MAX_TERMS)),
]);

/** The section that starts at `at`. The four bytes before it give its length. */
function sectionAt(bytes: Uint8Array, at: number): Uint8Array {
  requireLength(bytes, at);
  const end = at + viewOf(bytes).getUint32(at - 4, true);
  requireLength(bytes, end);
  return bytes.subarray(at, end);
}

function labelsAt(bytes: Uint8Array, at: number): Label[] {
  if (latin1Of(bytes.subarray(at, at + 4)) !== "VARS") {
    throw new InputError("its labels are missing");
  }
  const { pieces, head } = textOf(bytesOf(sectionAt(bytes, at + 8)), []), labels = new Labels();
  const wrapped = function* (): Generator<string> {
    yield '{"labels":';
    yield* pieces();
    yield "}";
  };
  readMembers({ head, pieces: wrapped }, new Map([["labels", labelInto(labels)]]));
  return labels.list;
}

export const bqm: Format = {
  extensions: ["bqm"],
  detect: ({ signature }) =>
    /^DIMOD[A-Z]?QM/.test(signature) ? CONFIDENCE.bySignature : CONFIDENCE.none,
  read(source) {
    const bytes = readAllBytes(source.bytes),
      view = viewOf(bytes),
      start = latin1Of(bytes.subarray(0, 8));
    if (start !== SIGNATURE) {
      throw new InputError(
        `a binary quadratic model of dimod begins with ${SIGNATURE}: got ${quote(start)}`,
      );
    }
    const json = sectionAt(bytes, HEADER_AT), listed = new Labels(), shape: number[] = [];
    if (bytes[8] > 2) {
      throw new InputError(`it has dimod's version ${bytes[8]}, and 1 and 2 are read`);
    }
    const extents = indexInto({ push: (extent) => void (shape.length < 3 && shape.push(extent)) });
    const sinks = new Map([["variables", labelInto(listed)], ["shape", extents]]);
    const header = validate(readMembers(textOf(bytesOf(json), []), sinks), HEADER);
    const [size, pairs] = validate({ shape }, v.object({ shape: SHAPE })).shape;
    const [bias, index, first] = [header.dtype, header.itype, header.ntype].map(numberType);

    // The body holds the offset, then each variable's first neighbour index and linear bias, then
    // the neighbour lists, in which each pair appears twice.
    const offsetAt = HEADER_AT + json.length, linearAt = offsetAt + bias.bytes;
    const variableAt = (site: number): number => linearAt + site * (first.bytes + bias.bytes);
    const neighbourAt = (k: number): number => variableAt(size) + k * (index.bytes + bias.bytes);
    requireLength(bytes, neighbourAt(2 * pairs));
    const entries = new Entries();
    for (let site = 0, k = 0; site < size; site++) {
      const end = site + 1 < size ? first.at(view, variableAt(site + 1)) : 2 * pairs;
      if (first.at(view, variableAt(site)) !== k || !(end <= 2 * pairs)) {
        throw new InputError(`the neighbours of variable ${site} are damaged`);
      }
      entries.push(
        site,
        site,
        requireFinite(bias.at(view, variableAt(site) + first.bytes), [site]),
      );
      for (; k < end; k++) {
        const other = index.at(view, neighbourAt(k));
        if (!Number.isInteger(other) || other < 0 || other >= site) continue;
        entries.push(
          other,
          site,
          requireFinite(bias.at(view, neighbourAt(k) + index.bytes), [other, site]),
        );
      }
    }
    if (entries.length !== size + pairs) {
      throw new InputError(`it promises ${pairs} interactions, and has ${entries.length - size}`);
    }

    const labels = header.variables === true
      ? labelsAt(bytes, neighbourAt(2 * pairs))
      : listed.list.length > 0
      ? listed.list
      : undefined;
    if (labels && labels.length !== size) {
      throw new InputError(`it has ${labels.length} labels for ${size} variables`);
    }
    requireDistinct(labels ?? []);
    const vartype = header.vartype.toLowerCase() as Vartype;
    return asEnergy({ entries, size, labels }, { vartype, offset: bias.at(view, offsetAt) });
  },
};
