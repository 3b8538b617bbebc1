import { builtIn } from "./host.ts";

/** Where there is one, it is many times as fast as `btoa` and `atob`. */
const NodeBuffer = builtIn("buffer")?.Buffer;

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  if (NodeBuffer) return NodeBuffer.from(buffer, byteOffset, byteLength).toString("base64");
  let letters = "";
  for (const byte of new Uint8Array(buffer, byteOffset, byteLength)) {
    letters += String.fromCharCode(byte);
  }
  return btoa(letters);
}

/** The bytes have their buffer to themselves, so it can be viewed as any type. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (NodeBuffer) return new Uint8Array(NodeBuffer.from(text, "base64"));
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
}

export function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
