import { modelChunks } from "../../lib/formats/write.ts";
import { parseModel } from "../../mod.ts";
import { allStates } from "./arbitraries.ts";

export const textOf = (model, format) => [...modelChunks(model, { format, notes: [] })].join("");

/** A small file on one line, where " / " is a line break. */
export const lines = (text) => `${text.replaceAll(" / ", "\n")}\n`;

/** The best objective of a small model, by trying every state. */
export function optimumOf(model) {
  const lowest = Math.min(...allStates(model.size).map((spins) => model.energy(spins)));
  const total = [...model.terms()].reduce((sum, [, weight]) => sum + weight, model.offset);
  return { cut: (total - lowest) / 2, profit: -lowest }[model.objective] ?? lowest;
}

export const wcnf = (text) => parseModel(lines(text), { format: "wcnf" });

export const parseLines = (name, text, options) => parseModel(lines(text), { name, ...options });
