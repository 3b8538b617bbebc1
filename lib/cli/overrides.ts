// Parses `--set NAME=VALUE[,VALUE…]` and `--set NAME=FROM:TO:COUNT`.
import { InvalidArgumentError } from "commander";
import { InputError } from "../base/errors.ts";
import { type Parameters, valuesOf } from "../study/parameters.ts";
import { MOST_RUNS } from "../study/runs.ts";
import type { AnyStudy } from "../study/study.ts";
import { isNumber, numberList } from "./flags.ts";

/** The name and the unparsed value of each `--set`. */
export type Overrides = [name: string, text: string][];

export function collectOverride(text: string, earlier: Overrides = []): Overrides {
  const [, name, values] = text.match(/^([^=]+)=(.+)$/s) ?? [];
  if (!name) throw new InvalidArgumentError("It must be NAME=VALUE, or NAME=VALUE,VALUE,…");
  if (earlier.some(([other]) => other === name)) {
    throw new InvalidArgumentError(`${name} is set twice: list its values with commas.`);
  }
  return [...earlier, [name, values]];
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function rangeFrom(name: string, text: string): number[] {
  try {
    return numberList(text, MOST_RUNS);
  } catch (error) {
    throw new InputError(`Cannot read --set ${name}=${text}. ${(error as Error).message}`);
  }
}

/** Parses the text as the type of the parameter's default. The study validates the values later. */
function valuesFrom([name, text]: Overrides[number], original: unknown[]): unknown[] {
  if (original.every((value) => typeof value === "string")) {
    return text.split(",").map((word) => word.trim());
  }
  const mayBeNumber = original.every((value) => typeof value === "number" || value === null);
  if (mayBeNumber && /^[\d\s.,e+-]*:[\d\s.,:e+-]*$/i.test(text)) return rangeFrom(name, text);
  const whole = parseJson(`[${text}]`);
  if (Array.isArray(whole)) return whole;
  return text.split(",").map((word) => isNumber(word.trim()) ? Number(word) : parseJson(word));
}

export function overridesOf(study: AnyStudy, overrides: Overrides = []): Parameters {
  return Object.fromEntries(overrides.map(([name, text]) => {
    const original = (study.parameters as Parameters)[name];
    const values = valuesFrom([name, text], valuesOf(original));
    const isAxis = Array.isArray(original) || values.length !== 1 || Array.isArray(values[0]);
    return [name, isAxis ? values : values[0]];
  }));
}
