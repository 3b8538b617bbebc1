// NIST's Matrix Market: a banner, a line of sizes, and then cells, counted from 1.
import { InputError, quote } from "../../base/errors.ts";
import { mapped } from "../../base/iterables.ts";
import { numberedFromOne } from "../../models/formula.ts";
import { MAX_SPINS } from "../../models/model.ts";
import { MAX_TERMS } from "../../models/terms.ts";
import { CONFIDENCE, type Format } from "../format.ts";
import { LineError } from "../lines.ts";
import { Entries } from "../lists.ts";
import { asAdjacency, asMatrix, type LabeledEntries } from "../entries_to_model.ts";
import { requireCells, requireCount, type Row, type Rows, wordsOf } from "../rows.ts";
import { entriesOf, requireNoOffset, requireNumbered } from "../write_helpers.ts";

const BANNER = /^[\s"]*%%?MatrixMarket(.*)/im;
const KIND =
  /^matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern) (general|symmetric)$/;

interface Kind {
  isDense: boolean;
  isPattern: boolean;
  isSymmetric: boolean;
}

function kindOf(head: string): Kind {
  const words = BANNER.exec(head)?.[1].toLowerCase().match(/[^\s,;"]+/g)?.join(" ") ?? "";
  const [, layout, field, symmetry] = KIND.exec(words) ?? [];
  const kind = {
    isDense: layout === "array",
    isPattern: field === "pattern",
    isSymmetric: symmetry === "symmetric",
  };
  if (layout && !(kind.isDense && kind.isPattern)) return kind;
  throw new LineError(
    1,
    'Matrix Market begins "%%MatrixMarket matrix", then coordinate or array, real, integer or ' +
      `pattern, and general or symmetric: got ${quote(words)}`,
  );
}

function readCells(rows: Rows, { isDense, isPattern, isSymmetric }: Kind): LabeledEntries {
  const entries = new Entries();
  let header: Row | undefined, size = 0, promised = 0, found = 0, i = 0, j = 0;
  for (const row of mapped(rows, wordsOf)) {
    if (row.cells[0] === "%") continue;
    if (!header) {
      requireCells(header = row, isDense ? 2 : 3, `rows columns${isDense ? "" : " entries"}`);
      size = rows.integer(row, 0, { meaning: "the number of rows", min: 0, max: MAX_SPINS });
      const columns = rows.number(row, 1, "the number of columns");
      if (columns !== size) {
        throw new LineError(row.line, `a matrix must be square: this is ${size} by ${columns}`);
      }
      promised = isDense
        ? size * (isSymmetric ? (size + 1) / 2 : size)
        : rows.integer(row, 2, { meaning: "the number of entries", min: 0, max: MAX_TERMS });
      continue;
    }
    if (isDense) requireCells(row, 1, "a cell");
    else {
      requireCells(row, isPattern ? 2 : 3, isPattern ? "i j" : "i j weight");
      const index = { meaning: "an index", min: 1, max: size };
      i = rows.integer(row, 0, index) - 1;
      j = rows.integer(row, 1, index) - 1;
    }
    const weight = isPattern ? 1 : rows.weight(row, isDense ? 0 : 2);
    if (weight !== 0) entries.push(i, j, weight);
    found++;
    // The dense "array" layout is in column-major order.
    if (isDense && ++i === size) [i, j] = [isSymmetric ? j + 1 : 0, j + 1];
  }
  if (!header) throw new InputError("as Matrix Market, it has no line of sizes");
  requireCount(header, { of: "entries", promised, found });
  return { entries, size, labels: numberedFromOne(size) };
}

export const matrixMarket: Format = {
  extensions: ["mtx"],
  detect: ({ text, request }) =>
    BANNER.test(text.head)
      ? CONFIDENCE.bySignature
      : request.extensionFormat === "mtx"
      ? CONFIDENCE.byExtension
      : CONFIDENCE.none,
  read(source) {
    const kind = kindOf(source.text.head), listed = readCells(source.rows, kind);
    let hasDiagonal = false;
    listed.entries.each((i, j) => hasDiagonal ||= i === j);
    const isGuessed = !hasDiagonal && !source.vartype && !source.request.maxCut;
    if (isGuessed) {
      source.notes.push(
        "its diagonal is empty, so it is taken as a graph (--vartype binary for a QUBO)",
      );
    }
    if (isGuessed || source.request.maxCut) return asAdjacency(listed, source.notes);
    return asMatrix({ ...listed, mirrored: kind.isSymmetric }, source);
  },
  *write(model, { notes }) {
    requireNoOffset(model);
    requireNumbered(model, 1, notes);
    const isGraph = model.objective === "cut";
    yield `%%MatrixMarket matrix coordinate real ${isGraph ? "symmetric" : "general"}\n`;
    if (!isGraph) yield `% vartype=${model.vartype.toUpperCase()}\n`;
    yield `${model.size} ${model.size} ${model.data.written.weights.length}\n`;
    for (const [i, j, weight] of entriesOf(model)) {
      // A symmetric file stores the lower triangle.
      yield isGraph ? `${j + 1} ${i + 1} ${weight}\n` : `${i + 1} ${j + 1} ${weight}\n`;
    }
  },
};
