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
