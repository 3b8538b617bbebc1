import { Buffer } from "node:buffer";

/** A state as base64: spins take a bit each (set where up), Potts values a byte. */
export function encodeState(state: Int8Array, isSpins: boolean): string {
  if (!isSpins) return Buffer.from(state.slice().buffer).toString("base64");
  const bytes = new Uint8Array(Math.ceil(state.length / 8));
  for (let i = 0; i < state.length; i++) bytes[i >> 3] |= (state[i] + 1 >> 1) << (i & 7);
  return Buffer.from(bytes).toString("base64");
}

export function decodeState(text: string, length: number, isSpins: boolean): Int8Array {
  const bytes = Buffer.from(text, "base64");
  const state = new Int8Array(length);
  for (let i = 0; i < length; i++) {
    state[i] = isSpins ? 2 * (bytes[i >> 3] >> (i & 7) & 1) - 1 : bytes[i];
  }
  return state;
}
