import protobuf from "protobufjs/light.js";
import type { Field, NamedType, Scalar } from "./model.ts";

export const WIRE_TYPES = ["VARINT", "I64", "LEN", "GROUP", "END", "I32"] as const;
export const [VARINT, I64, LEN, GROUP, GROUP_END, I32] = [0, 1, 2, 3, 4, 5];

export interface WireField {
  number: number;
  wireType: number;
  /** The tag, and the length if there is one. */
  head: Uint8Array;
  payload: Uint8Array;
}

/** Splits a message's bytes into its fields, without a schema. Throws on malformed bytes. */
export function* wireFields(bytes: Uint8Array): Generator<WireField> {
  const reader = new protobuf.Reader(bytes);
  while (reader.pos < reader.len) {
    const start = reader.pos;
    const tag = reader.uint32();
    const [number, wireType] = [tag >>> 3, tag & 7];
    if (number === 0) throw new Error("No field has the number 0.");
    const tagLength = reader.pos - start;
    const length = wireType === LEN ? reader.uint32() : undefined;
    const from = reader.pos;
    if (length === undefined) reader.skipType(wireType, 0, number);
    else if (length > 0) reader.skip(length);
    const to = wireType === GROUP ? reader.pos - tagLength : reader.pos;
    yield { number, wireType, head: bytes.subarray(start, from), payload: bytes.subarray(from, to) };
  }
}

/** For one value that is not packed, and no group. */
export function wireTypeOf(type: Scalar | NamedType): number {
  if (typeof type === "object") return type.kind === "enum" ? VARINT : LEN;
  if (type === "string" || type === "bytes") return LEN;
  if (/^(double|s?fixed64)$/.test(type)) return I64;
  return /^(float|s?fixed32)$/.test(type) ? I32 : VARINT;
}

/** The items of a packed list; a field that is not packed is its own only item. */
export function unpack(wire: WireField, { type }: Field): WireField[] {
  if (wire.wireType !== LEN) return [wire];
  const wireType = wireTypeOf(type ?? "int32");
  const reader = new protobuf.Reader(wire.payload);
  const items: WireField[] = [];
  while (reader.pos < reader.len) {
    const from = reader.pos;
    reader.skipType(wireType);
    items.push({ ...wire, wireType, payload: wire.payload.subarray(from, reader.pos) });
  }
  return items;
}

/** 64-bit integers come as their decimal text, and strings as their bytes. */
export function readScalar({ payload }: WireField, type: Scalar): number | string | boolean | Uint8Array {
  if (type === "string" || type === "bytes") return payload;
  const value = new protobuf.Reader(payload)[type]();
  return typeof value === "object" ? String(value) : value;
}
