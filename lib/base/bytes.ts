import { builtIn } from "./host.ts";

/** Node's `Buffer`, where it exists, is many times as fast as `btoa` and `atob`. */
const NodeBuffer = builtIn("buffer")?.Buffer;

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  if (NodeBuffer) return NodeBuffer.from(buffer, byteOffset, byteLength).toString("base64");
  let binary = "";
  for (const byte of new Uint8Array(buffer, byteOffset, byteLength)) {
    binary += String.fromCharCode(byte);
  }
  return btoa(binary);
}

/** The result has a buffer of its own, so it can be viewed as any typed array. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (NodeBuffer) return new Uint8Array(NodeBuffer.from(text, "base64"));
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}

/** Concatenates arrays of bytes. */
export function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The population count of a 32-bit word. */
export function bitCount(word: number): number {
  word = word - (word >> 1 & 0x55555555) | 0;
  word = (word & 0x33333333) + (word >> 2 & 0x33333333);
  return Math.imul(word + (word >> 4) & 0x0f0f0f0f, 0x01010101) >> 24;
}
