// D-Wave's qbsolv format, to which bqpjson adds a scale and an offset in comments.
import { type Format, SURE } from "../format.ts";
import { Entries } from "../lists.ts";
import { asEnergy } from "../meanings.ts";
import { requireCells, requireCount } from "../rows.ts";
import {
  cannotHold,
  decimal,
  entriesOf,
  linearCount,
  requireNoOffset,
  requireNumbered,
} from "../writing.ts";
import { COUNT, hasProblemLine, split, VARIABLES } from "./dimacs.ts";

export const qbsolv: Format = {
  extensions: ["qubo"],
  // The extension is ignored here, because edge lists and matrices use .qubo too.
  claims: (source) => hasProblemLine(source, ["qubo"]) ? SURE.bySignature : SURE.not,
  read(source) {
    const { rows, settings, notes } = source, { header, body } = split(source, ["qubo"]);
    requireCells(header, 6, "p qubo 0 variables diagonals couplers");
    const size = rows.whole(header, 3, VARIABLES), entries = new Entries();
    const [diagonals, couplers] = [4, 5].map((column) => rows.whole(header, column, COUNT));
    const index = { meaning: "an index", min: 0, max: size - 1 };
    let found = 0;
    for (const row of body) {
      requireCells(row, 3, "i j weight");
      const i = rows.whole(row, 0, index), j = rows.whole(row, 1, index);
      entries.push(i, j, rows.weight(row, 2));
      if (i === j) found++;
    }
    requireCount(header, { of: "diagonal lines", promised: diagonals, found });
    requireCount(header, { of: "couplers", promised: couplers, found: entries.length - found });
    const scale = source.declared("scale") ?? 1, offset = source.declared("offset");
    if (scale !== 1) {
      notes.push(`multiplied by the scale ${scale} of line ${settings.get("scale")!.line}`);
    }
    return asEnergy({ entries, size }, { vartype: settings.vartype ?? "binary", offset, scale });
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
