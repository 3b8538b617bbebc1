import { InvalidArgumentError, Option } from "commander";
import { resolve } from "node:path";
import { round } from "../base/display.ts";
import { InputError } from "../base/errors.ts";
import { requireWritable } from "../base/files.ts";
import { STANDARD_STREAM } from "../base/standard_streams.ts";

/** Stricter than `Number`: "", "0x10" and "1,5" are not numbers. */
export function isNumber(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** Parses a flag's number. The library checks its range. */
export function number(text: string): number {
  if (isNumber(text)) return Number(text);
  throw new InvalidArgumentError("It must be a number.");
}

/** "0.3,0.4,0.5", or "FROM:TO:COUNT" for even steps with both ends. */
export function numberList(text: string, mostSteps: number): number[] {
  const isRange = text.includes(":"),
    parts = text.split(isRange ? ":" : ",").map((part) => part.trim());
  if (!parts.every(isNumber) || isRange && parts.length !== 3) {
    throw new InvalidArgumentError("It must be a list such as 0.3,0.4,0.5, or FROM:TO:COUNT.");
  }
  if (!isRange) return parts.map(Number);
  const [from, to, count] = parts.map(Number), fewest = from === to ? 1 : 2;
  if (!(Number.isInteger(count) && count >= fewest && count <= mostSteps)) {
    throw new InvalidArgumentError(`COUNT must be a whole number from ${fewest} to ${mostSteps}.`);
  }
  const step = (to - from) / Math.max(1, count - 1);
  return Array.from({ length: count }, (_, k) => {
    const value = round(from + (to - from) * (k && k / (count - 1)), 14);
    // Rounding would leave 10⁻¹⁷ where a range passes through zero.
    return from * to < 0 && Math.abs(value) < 1e-9 * Math.abs(step) ? 0 : value;
  });
}

export function wholeNumber(least: number, most: number = Infinity): (text: string) => number {
  return (text) => {
    const value = number(text);
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
    const range = most < Infinity
      ? `from ${least} to ${most}`
      : value > Number.MAX_SAFE_INTEGER
      ? "below 2^53"
      : `of at least ${least}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

export function jobsOption(): Option {
  return new Option("--jobs <n>", "threads (default: one per core)").argParser(wholeNumber(1));
}

export function seedOption(description: string): Option {
  return new Option("--seed <s>", description).argParser(wholeNumber(0));
}

/** The user's working directory. `deno task` moves to the project's root, so tasks pass it on. */
export function userFolder(): string | undefined {
  const allowed =
    Deno.permissions.querySync({ name: "env", variable: "RRR_CWD" }).state === "granted";
  return allowed ? Deno.env.get("RRR_CWD") || undefined : undefined;
}

/** Resolves a path against the user's working directory. */
export function userPath(path: string): string {
  if (path === "") throw new InvalidArgumentError("It must be a path.");
  const folder = userFolder();
  return folder && folder !== Deno.cwd() ? resolve(folder, path) : path;
}

/** As {@linkcode userPath}, where "-" is standard input or output. */
export function modelPath(path: string): string {
  return path === STANDARD_STREAM ? path : userPath(path);
}

export function requireSvgPath(path: string): void {
  if (!/\.svg$/i.test(path)) {
    throw new InputError(`--plot draws SVG, so its file must end in .svg: got ${path}`);
  }
  requireWritable(path);
}

export function splitOption(): Option {
  return new Option(
    "--split <threshold>",
    "rrr proposes from the fields and the couplings of at least this size; 0 is the whole energy (default: found where it pays)",
  ).argParser(number);
}
