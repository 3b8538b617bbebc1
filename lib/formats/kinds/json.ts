// The JSON formats share one reader, because only the complete object shows which format it is.
import { type Format, type FormatName, type Reading, SURE } from "../format.ts";
import { readMembers } from "../json_members.ts";
import type { Source } from "../source.ts";
import { bqpjsonReader } from "./bqpjson.ts";
import { dimodReader, writeDimod } from "./dimod.ts";
import { OWN_FORMAT, ownReader, writeOwn, writeOwnFormula } from "./own.ts";

function read({ text, request }: Source): Reading {
  const readers = { dimod: dimodReader(), bqpjson: bqpjsonReader(), rrr: ownReader() };
  const sinks = Object.values(readers).flatMap((reader) => Object.entries(reader.sinks));
  const members = readMembers(text, new Map(sinks));
  const isBqpjson = "variable_ids" in members || "variable_domain" in members;
  const format = request.format as FormatName & keyof typeof readers ??
    (members.format === OWN_FORMAT ? "rrr" : isBqpjson ? "bqpjson" : "dimod");
  return { ...readers[format].finish(members), format };
}

export const dimod: Format = {
  extensions: ["json"],
  claims: ({ text, request: { hint } }) =>
    /^\s*\{/.test(text.head) || hint === "dimod" || hint === "rrr" ? SURE.bySignature : SURE.not,
  read,
  write: writeDimod,
};

export const bqpjson: Format = { extensions: [], read };

export const own: Format = {
  extensions: ["rrr"],
  read,
  write: writeOwn,
  writeFormula: writeOwnFormula,
};
