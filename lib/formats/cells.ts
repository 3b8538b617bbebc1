// How a line is cut into cells, and which of them are numbers.
import { splitCsvLine } from "../base/csv.ts";

export const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DELIMITERS = [";", "\t", ",", "|", " "];
/** networkx ends a line with a dict of the edge's attributes. */
const ATTRIBUTES = /[\s,;|]\{\s?['"}]/;

export function plainNumber(cell: string): string {
  return cell.replaceAll("−", "-").replace(/d/i, "e").replace(/,(?=\d)/, ".");
}

export function isNumeric(cell: string | undefined): boolean {
  return cell !== undefined && (NUMBER.test(cell) || NUMBER.test(plainNumber(cell)));
}

/** Where the dict at the end of a line begins, or −1. */
export function attributesAt(content: string): number {
  return content.trimEnd().endsWith("}") ? content.search(ATTRIBUTES) : -1;
}

export interface Dialect {
  delimiter: string;
  /** The cells that a line of data has at the least. */
  fewest: number;
}

function withoutOuterSpaces(content: string): string {
  let end = content.length;
  while (content[end - 1] === " ") end--;
  return content.slice(0, end).replace(/^ +/, "");
}

export function cellsOf(content: string, { delimiter, fewest }: Dialect): string[] {
  if (delimiter === " " || !content.includes(delimiter)) {
    // A lone cell has no delimiter to show that its quotes are CSV's.
    const words = content.trim().replace(/^"([^\s"]+)"$/, "$1");
    return words === "" ? [] : words.split(/,?\s+/);
  }
  const quoted = content.includes('"');
  const cells = quoted
    ? splitCsvLine(
      withoutOuterSpaces(content.replaceAll(`${delimiter} "`, `${delimiter}"`)),
      delimiter,
    )
    : content.split(delimiter);
  for (let column = 0; column < cells.length; column++) cells[column] = cells[column].trim();
  while (cells.at(-1) === "") cells.pop();
  // Tabs that only line columns up, or are mixed with spaces, mean no more than spaces do.
  const isLayout = delimiter === "\t" && !quoted && (cells.length < fewest || cells.includes(""));
  return isLayout ? cellsOf(content, { delimiter: " ", fewest }) : cells;
}

/** The delimiter that cuts most of these lines into three cells or, failing that, into two. */
export function dialectOf(sample: string[]): Dialect {
  const best = (fewest: number): Dialect & { rows: string[][] } =>
    DELIMITERS.map((delimiter) => ({
      delimiter,
      fewest,
      rows: sample.filter((content) => content.includes(delimiter))
        .map((content) => cellsOf(content, { delimiter, fewest }))
        .filter((cells) => cells.length >= fewest),
    })).reduce((best, next) => next.rows.length > best.rows.length ? next : best);
  const triples = best(3);
  const terms = triples.rows.filter((cells) => cells.some(isNumeric)).length;
  if (2 * terms >= sample.length) return triples;
  const pairs = best(2);
  const exactly = pairs.rows.filter((cells) => cells.length === 2).length;
  return 2 * exactly > sample.length && terms <= 1 ? pairs : triples;
}
