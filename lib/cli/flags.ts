import { InvalidArgumentError, Option } from "commander";
import { resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { requireWritable } from "../base/files.ts";
import { STANDARD_STREAM } from "../base/standard_streams.ts";

/** Strictly: "", "0x10" and "1,5" are not numbers. */
export function isNumber(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** The library checks its range. */
export function number(text: string): number {
  if (isNumber(text)) return Number(text);
  throw new InvalidArgumentError("It must be a number.");
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = number(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number of at least ${least}.`);
  };
}

export function jobsOption(): Option {
  return new Option("--jobs <n>", "threads (default: one per core)").argParser(wholeNumber(1));
}

export function seedOption(description: string): Option {
  return new Option("--seed <s>", description).argParser(wholeNumber(0));
}

/** `deno task` moves to the project's root, so the tasks say where the user stood. */
export function userFolder(): string | undefined {
  const allowed =
    Deno.permissions.querySync({ name: "env", variable: "RRR_CWD" }).state === "granted";
  return allowed ? Deno.env.get("RRR_CWD") || undefined : undefined;
}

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
