// --set NAME=VALUE[,VALUE…]
import { InvalidArgumentError } from "commander";
import { type Parameters, valuesOf } from "../study/parameters.ts";
import type { AnyStudy } from "../study/study.ts";
import { isNumber } from "./flags.ts";

/** The text of each parameter that is set. */
export type Settings = [name: string, text: string][];

export function collectSetting(text: string, earlier: Settings = []): Settings {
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

/** Text is read as the kind of value that it replaces. What does not fit, the study will refuse. */
function valuesFrom(text: string, original: unknown[]): unknown[] {
  if (original.every((value) => typeof value === "string")) {
    return text.split(",").map((word) => word.trim());
  }
  const whole = parseJson(`[${text}]`);
  if (Array.isArray(whole)) return whole;
  return text.split(",").map((word) => isNumber(word.trim()) ? Number(word) : parseJson(word));
}

export function changesOf(study: AnyStudy, settings: Settings = []): Parameters {
  return Object.fromEntries(settings.map(([name, text]) => {
    const original = (study.parameters as Parameters)[name];
    const values = valuesFrom(text, valuesOf(original));
    const isAxis = Array.isArray(original) || values.length !== 1 || Array.isArray(values[0]);
    return [name, isAxis ? values : values[0]];
  }));
}
