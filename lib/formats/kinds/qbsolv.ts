// D-Wave's qbsolv format, to which bqpjson adds a scale and an offset in comments.
import { CONFIDENCE, type Format } from "../format.ts";
import { Entries } from "../lists.ts";
import { asEnergy } from "../entries_to_model.ts";
import { requireCells, requireCount } from "../rows.ts";
import {
  cannotHold,
  decimal,
  entriesOf,
  linearCount,
  requireNoOffset,
  requireNumbered,
} from "../write_helpers.ts";
import { COUNT, hasProblemLine, splitAtProblemLine, VARIABLES } from "./dimacs.ts";

export const qbsolv: Format = {
  extensions: ["qubo"],
  // The extension is ignored here, because edge lists and matrices use .qubo too.
  detect: (source) => hasProblemLine(source, ["qubo"]) ? CONFIDENCE.bySignature : CONFIDENCE.none,
  read(source) {
    const { rows, directives, notes } = source,
      { header, body } = splitAtProblemLine(source, ["qubo"]);
    requireCells(header, 6, "p qubo 0 variables diagonals couplers");
    const size = rows.integer(header, 3, VARIABLES), entries = new Entries();
    const [diagonals, couplers] = [4, 5].map((column) => rows.integer(header, column, COUNT));
    const index = { meaning: "an index", min: 0, max: size - 1 };
    let found = 0;
    for (const row of body) {
      requireCells(row, 3, "i j weight");
      const i = rows.integer(row, 0, index), j = rows.integer(row, 1, index);
      entries.push(i, j, rows.weight(row, 2));
      if (i === j) found++;
    }
    requireCount(header, { of: "diagonal lines", promised: diagonals, found });
    requireCount(header, { of: "couplers", promised: couplers, found: entries.length - found });
    const scale = source.declared("scale") ?? 1, offset = source.declared("offset");
    if (scale !== 1) {
      notes.push(`multiplied by the scale ${scale} of line ${directives.get("scale")!.line}`);
    }
    return asEnergy({ entries, size }, { vartype: directives.vartype ?? "binary", offset, scale });
  },
  *write(model, { notes }) {
    if (model.vartype !== "binary") cannotHold("±1 variables");
    requireNoOffset(model);
    requireNumbered(model, 0, notes);
    const diagonals = linearCount(model);
    yield `p qubo 0 ${model.size} ${diagonals} ${model.data.written.weights.length - diagonals}\n`;
    for (const isDiagonal of [true, false]) {
      for (const [i, j, weight] of entriesOf(model)) {
        if ((i === j) === isDiagonal) yield `${i} ${j} ${decimal(weight)}\n`;
      }
    }
  },
};
