// The JSON formats share one reader, because only the complete object shows which format it is.
import { CONFIDENCE, type Format, type FormatName, type ParsedModel } from "../format.ts";
import { readMembers } from "../json_stream.ts";
import type { Source } from "../source.ts";
import { bqpjsonReader } from "./bqpjson.ts";
import { dimodReader, writeDimod } from "./dimod.ts";
import { RRR_FORMAT, rrrReader, writeRrr, writeRrrFormula, writeRrrPatterns } from "./rrr_json.ts";

function read({ text, request, notes }: Source): ParsedModel {
  const readers = { dimod: dimodReader(), bqpjson: bqpjsonReader(), rrr: rrrReader(notes) };
  const sinks = Object.values(readers).flatMap((reader) => Object.entries(reader.sinks));
  const members = readMembers(text, new Map(sinks));
  const isBqpjson = "variable_ids" in members || "variable_domain" in members;
  const format = request.format as FormatName & keyof typeof readers ??
    (members.format === RRR_FORMAT ? "rrr" : isBqpjson ? "bqpjson" : "dimod");
  return { ...readers[format].finish(members), format };
}

export const dimod: Format = {
  extensions: ["json"],
  detect: ({ text, request: { extensionFormat } }) =>
    /^\s*\{/.test(text.head) || extensionFormat === "dimod" || extensionFormat === "rrr"
      ? CONFIDENCE.bySignature
      : CONFIDENCE.none,
  read,
  write: writeDimod,
};

export const bqpjson: Format = { extensions: [], read };

export const rrrJson: Format = {
  extensions: ["rrr"],
  read,
  write: writeRrr,
  writeFormula: writeRrrFormula,
  writePatterns: writeRrrPatterns,
};
