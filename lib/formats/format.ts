import { InputError } from "../base/errors.ts";
import type { PolynomialData, TermModel } from "../models/polynomial.ts";
import { MAX_WEIGHT, sitesOf, type Vartype } from "../models/terms.ts";
import { LineError, type Row, type Rows } from "./rows.ts";

/** What a reader is given. It adds to `notes` whatever it assumed or passed over. */
export interface Source {
  text: string;
  rows: Rows;
  /** What the caller, or else the file's name, says the variables are. */
  vartype?: Vartype;
  /** Whether the caller named the format. */
  named: boolean;
  notes: string[];
}

/** DIMACS literals, each clause ending in 0. */
export interface Formula {
  size: number;
  clauses: Int32Array;
}

export interface Format {
  extensions: readonly string[];
  read(source: Source): PolynomialData | Formula;
  /** The lines of the file. It refuses a model that the format cannot hold whole. */
  write(model: TermModel, notes: string[]): Iterable<string>;
  /** For a format that can hold clauses as they are. */
  writeFormula?(formula: Formula): Iterable<string>;
}

export function weightOf(rows: Rows, row: Row, column: number): number {
  const weight = rows.number(row, column, "the weight");
  if (Math.abs(weight) <= MAX_WEIGHT) return weight;
  throw new LineError(
    row.line,
    `the weight must be within ±${MAX_WEIGHT}: got ${row.cells[column]}`,
  );
}

export function declaredVartype(rows: Rows): Vartype | undefined {
  const { line, value } = rows.setting("vartype") ?? {};
  const vartype = value?.toLowerCase();
  if (vartype === undefined || vartype === "spin" || vartype === "binary") return vartype;
  throw new LineError(line!, `vartype must be SPIN or BINARY: got ${value}`);
}

export function declaredOffset(rows: Rows): number {
  const found = rows.setting("offset");
  return found ? rows.number({ line: found.line, cells: [found.value] }, 0, "the offset") : 0;
}

export function requireCount(
  header: Row,
  { of, promised, found }: { of: string; promised: number; found: number },
): void {
  if (promised !== found) {
    throw new LineError(
      header.line,
      `the header promises ${promised} ${of}, and the file has ${found}`,
    );
  }
}

/** The fewest digits that read back exactly, and no exponent: dimod skips a COO line with one. */
export function decimal(value: number): string {
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  if (!exponent) return String(value);
  const digits = mantissa.replace(".", "");
  const point = 1 + Number(exponent);
  return (value < 0 ? "-" : "") +
    (point <= 0 ? `0.${"0".repeat(-point)}${digits}` : digits.padEnd(point, "0"));
}

export function cannotHold(what: string, advice: string = "use dimod JSON (.json)"): never {
  throw new InputError(`the format cannot hold ${what}: ${advice}`);
}

/** The terms as `[i, j, w]`, with i = j for a linear one. */
export function* entriesOf({ data: { written } }: TermModel): Generator<[number, number, number]> {
  for (const [term, weight] of written.weights.entries()) {
    const sites = sitesOf(written, term);
    if (sites.length > 2) {
      cannotHold(`a term of ${sites.length} variables`, "use the rrr format (.rrr)");
    }
    yield [sites[0], sites[sites.length - 1], weight];
  }
}

export function requireNoOffset({ offset }: TermModel): void {
  if (offset !== 0) cannotHold(`the offset ${offset}`);
}

/** For formats whose variables are just numbers, counted from `base`. */
export function requireNumbered(model: TermModel, base: 0 | 1, notes: string[]): void {
  const countsFrom = (first: number): boolean =>
    model.labels.every((label, site) => label === site + first);
  if (countsFrom(base)) return;
  if (!countsFrom(1 - base)) cannotHold("these labels");
  notes.push(`variables are now counted from ${base}, as the format demands`);
}
