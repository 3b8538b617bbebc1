// Numbers in binary files, by the names that NumPy gives their types.
import { getFloat16 } from "@petamoriken/float16";
import { InputError, quote } from "../base/errors.ts";

export interface NumberType {
  bytes: number;
  at(view: DataView, offset: number): number;
}

type Getter = (view: DataView, offset: number, isLittle: boolean) => number;

const GETTERS: Record<string, Getter> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: getFloat16,
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** Parses a NumPy type code such as `<f8`, or a type name such as `float64`. */
export function numberType(name: string): NumberType {
  const [, kind, bits] = /^(float|int|uint)(\d+)$/.exec(name) ?? [];
  const code = kind ? `<${kind[0]}${Number(bits) / 8}` : name;
  if (!/^[<>|=][biuf]\d$/.test(code) || !(code.slice(1) in GETTERS)) {
    const advice = code[1] === "O" ? "Python objects, which are never unpickled" : quote(name);
    throw new InputError(`it must hold real numbers, and holds ${advice}`);
  }
  const get = GETTERS[code.slice(1)], isLittle = code[0] !== ">";
  return { bytes: Number(code[2]), at: (view, offset) => get(view, offset, isLittle) };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function requireLength(bytes: Uint8Array, needed: number): void {
  if (bytes.length >= needed) return;
  throw new InputError(`it is cut short: it needs ${needed} bytes, and has ${bytes.length}`);
}

export function requireFinite(value: number, place: readonly number[]): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`every value must be finite: that at ${place.join(", ")} is ${value}`);
}
