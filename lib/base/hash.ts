import { createHash } from "node:crypto";

/** JSON with sorted keys, so that equal data has equal text. */
export function canonicalJson(data: unknown): string {
  return JSON.stringify(data, (_, value) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
  });
}

/** SHA-256, in hexadecimal, of plain data and typed arrays. */
export function hash(...parts: unknown[]): string {
  const digest = createHash("sha256");
  for (const part of parts) {
    if (ArrayBuffer.isView(part)) {
      digest.update(`${part.byteLength}:`);
      digest.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    } else digest.update(`${canonicalJson(part)};`);
  }
  return digest.digest("hex");
}
