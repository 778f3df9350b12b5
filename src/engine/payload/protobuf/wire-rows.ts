import { isPackable } from "../../proto/features.ts";
import { shortestFloat } from "../../proto/literal.ts";
import type { Field, Message } from "../../proto/model.ts";
import { readScalar, unpack, WIRE_TYPES, type WireField, wireFields } from "../../proto/wire.ts";
import { show } from "../../text/words.ts";

/** One field on the wire. A message's row holds only its head, and its fields follow one level deeper. */
export interface WireRow {
  depth: number;
  number: number;
  /** Empty for a field that the message lacks. */
  name: string;
  wireType: string;
  value: string;
  /** The tag and any length, in hex. */
  head: string;
  payload: string;
}

/** More rows or bytes than this are not for reading; Copy still has them all. */
export const MOST_ROWS = 1000;
const MOST_BYTES = 64;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

type Member = Pick<Field, "name" | "number" | "type" | "mapKey"> & { field?: Field };

export function toHex(bytes: Uint8Array, joiner = " "): string {
  return Array.from(bytes, (byte) => HEX[byte]).join(joiner);
}

const membersOf = (message: Message): Member[] =>
  [...message.fields, ...message.extendedBy].map((field) => ({ ...field, field }));

export function wireRows(bytes: Uint8Array, message: Message): WireRow[] {
  const rows: WireRow[] = [];
  const visit = (part: Uint8Array, members: readonly Member[], depth: number) => {
    for (const wire of wireFields(part)) {
      if (rows.length >= MOST_ROWS) return;
      const member = members.find(({ number }) => number === wire.number);
      const inner = member && innerMembers(member);
      rows.push(rowOf(wire, member, inner !== undefined, depth));
      if (inner) visit(wire.payload, inner, depth + 1);
    }
  };
  visit(bytes, membersOf(message), 0);
  return rows;
}

function innerMembers({ type, mapKey }: Member): Member[] | undefined {
  if (mapKey)
    return [
      { name: "key", number: 1, type: mapKey },
      { name: "value", number: 2, type },
    ];
  return typeof type === "object" && type.kind === "message" ? membersOf(type) : undefined;
}

function rowOf(wire: WireField, member: Member | undefined, hasFields: boolean, depth: number): WireRow {
  const { number, wireType, head, payload } = wire;
  const cut = payload.length > MOST_BYTES ? " …" : "";
  return {
    depth,
    number,
    name: member?.name ?? "",
    wireType: WIRE_TYPES[wireType] ?? "",
    value: hasFields || !member ? `${payload.length} B` : valueText(wire, member),
    head: toHex(head),
    payload: hasFields ? "" : toHex(payload.subarray(0, MOST_BYTES)) + cut,
  };
}

function valueText(wire: WireField, { type, field }: Member): string {
  const parts = field && isPackable(field) ? unpack(wire, field) : [wire];
  const texts = parts.slice(0, 20).map((part) => {
    const value = readScalar(part, typeof type === "string" ? type : "int32");
    if (value instanceof Uint8Array)
      return type === "string" ? show(new TextDecoder().decode(value)) : `${value.length} B`;
    const named =
      typeof type === "object" && type.kind === "enum"
        ? type.values.find(({ number }) => number === value)
        : undefined;
    return named ? `${named.name} (${value})` : `${type === "float" ? shortestFloat(Number(value)) : value}`;
  });
  return texts.join(", ") + (parts.length > texts.length ? ", …" : "");
}
