// The graphs of the DIMACS challenges: "p edge n m", then lines "e u v", counted from 1.
import { quote } from "../../base/errors.ts";
import { numberedFromOne } from "../../models/formula.ts";
import type { Format } from "../format.ts";
import { LineError } from "../lines.ts";
import { Entries, UNWEIGHTED } from "../lists.ts";
import { asGraph } from "../entries_to_model.ts";
import { requireCells, requireCount } from "../rows.ts";
import { COUNT, dimacsConfidence, splitAtProblemLine, VARIABLES } from "./dimacs.ts";
import { WeightColumn } from "./weight_column.ts";

const KINDS = ["edge", "edges", "col"];

export const dimacsGraph: Format = {
  extensions: ["col", "clq"],
  detect: (source) => dimacsConfidence(source, "dimacs-graph", KINDS),
  read(source) {
    const { rows, notes } = source, { header, body } = splitAtProblemLine(source, KINDS);
    requireCells(header, 4, "p edge vertices edges");
    const size = rows.integer(header, 2, VARIABLES), promised = rows.integer(header, 3, COUNT);
    const vertex = { meaning: "a vertex", min: 1, max: size };
    const entries = new Entries(), weightColumn = new WeightColumn("e u v");
    let hasVertexWeights = false;
    for (const row of body) {
      const kind = row.cells[0].toLowerCase();
      if (kind === "n") hasVertexWeights = true;
      else if (kind === "e") {
        const weight = weightColumn.hasWeight(row) ? rows.weight(row, 3) : UNWEIGHTED;
        entries.push(rows.integer(row, 1, vertex) - 1, rows.integer(row, 2, vertex) - 1, weight);
      } else {throw new LineError(
          row.line,
          `expected an edge "e u v": got ${quote(row.cells.join(" "))}`,
        );}
    }
    if (hasVertexWeights) notes.push("the weights of vertices are ignored");
    const graph = asGraph({ entries, size, labels: numberedFromOne(size) }, source);
    // In a file that lists each edge in both directions, the header may count lines or edges.
    const isCountOfEdges = 2 * promised === entries.length &&
      promised === graph.written.weights.length;
    if (!isCountOfEdges) requireCount(header, { of: "edges", promised, found: entries.length });
    return graph;
  },
};
