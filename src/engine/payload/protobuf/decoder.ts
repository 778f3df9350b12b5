import type { DiagnosticCode } from "../../diagnostic-codes.ts";
import { groupBy } from "../../group-by.ts";
import {
  feature,
  hasPresence,
  isDelimited,
  isList,
  isOpen,
  isPackable,
  isRequired,
} from "../../proto/features.ts";
import { shortestFloat } from "../../proto/literal.ts";
import {
  type Enum,
  type Field,
  INTEGER_RANGES,
  type Message,
  type NamedType,
  type Scalar,
} from "../../proto/model.ts";
import { customValueName, jsonKey } from "../../proto/names.ts";
import { hasOwnJson, holdsNull, wellKnownName } from "../../proto/well-known.ts";
import {
  GROUP,
  LEN,
  readScalar,
  unpack,
  VARINT,
  WIRE_TYPES,
  type WireField,
  wireFields,
  wireTypeOf,
} from "../../proto/wire.ts";
import { fromBase64, toBase64 } from "../../text/base64.ts";
import type { KeyOf } from "./faults.ts";
import { type JsonRecord, type Types, typeNameIn } from "./messages.ts";
import { DEEPEST } from "./parse-run.ts";
import { fromFields } from "./well-known.ts";

/** Bytes that are well formed, but that no parser takes or JSON cannot hold. Its message says why. */
export class Undecodable extends Error {}

/** What a field, or the key or value of a map's entry, is read as. */
type Slot = Pick<Field, "label" | "file" | "options" | "parent"> & { type: Scalar | NamedType };

/** A type's zero value on the wire: nothing where there is a length, and else bytes that are all zero. */
const zeroOf = (type: Slot["type"]): WireField => ({
  number: 0,
  wireType: wireTypeOf(type),
  head: new Uint8Array(),
  payload: new Uint8Array(wireTypeOf(type) === LEN ? 0 : 8),
});

/** Turns protobuf bytes into JSON, and notes all that they hold and it does not. Throws on malformed bytes. */
export class Decoder {
  readonly losses: { code: DiagnosticCode; message: string }[] = [];
  private readonly types: Types;
  private readonly keyOf: KeyOf;
  private depth = 0;

  constructor(types: Types, keyOf: KeyOf) {
    this.types = types;
    this.keyOf = keyOf;
  }

  /** A message that comes in several pieces is their merger. `at` names it in the notes. */
  message(pieces: readonly Uint8Array[], message: Message, at: string): unknown {
    if (++this.depth > DEEPEST) throw new Undecodable(`they nest more than ${DEEPEST} levels deep`);
    const wires = pieces.flatMap((piece) => [...wireFields(piece)]);
    const keyOf = hasOwnJson(message) ? jsonKey : this.keyOf;
    const fields = Object.fromEntries(
      [...this.fields(wires, message, at)].map(([field, value]) => [keyOf(field), value]),
    );
    const name = wellKnownName(message) ?? "";
    const json =
      name === "Any" ? this.any(fields, at) : hasOwnJson(message) ? fromFields(name, fields) : fields;
    if (json === undefined) throw new Undecodable(`they hold a ${name} that JSON has no form for`);
    this.depth--;
    return json;
  }

  private drop(at: string, predicate: string): undefined {
    this.losses.push({ code: "dropped-value", message: `${at} ${predicate}.` });
  }

  private fields(wires: readonly WireField[], message: Message, at: string): Map<Field, unknown> {
    const declared = [...message.fields, ...message.extendedBy];
    const name = (field: Field) => (at ? `${at}.${field.name}` : field.name);
    const byNumber = groupBy(wires, ({ number }) => number);
    const values = new Map<Field, unknown>();
    for (const field of declared) {
      const own = byNumber.get(field.number);
      const value = own && this.field(own, field, name(field));
      if (value !== undefined) values.set(field, value);
      else if (isRequired(field))
        this.losses.push({
          code: "missing-required",
          message: `The required field ${name(field)} is missing.`,
        });
      byNumber.delete(field.number);
    }
    this.unknownFields([...byNumber.keys()], at);
    for (const oneof of message.oneofs) {
      const members = oneof.fields.filter((field) => values.has(field));
      if (members.length < 2) continue;
      this.drop(members.map(name).join(" and "), `are all in oneof ${oneof.name}, so only the last is kept`);
      const last = wires.findLast((wire) => members.some(({ number }) => number === wire.number));
      for (const field of members) if (field.number !== last?.number) values.delete(field);
    }
    return values;
  }

  private unknownFields(numbers: readonly number[], at: string): void {
    const message = `${at ? `In ${at}, these` : "These"} bytes have fields that the message lacks, which JSON leaves out: ${numbers.join(", ")}.`;
    if (numbers.length > 0) this.losses.push({ code: "unknown-fields", message });
  }

  /** Nothing for a field that JSON leaves out. */
  private field(wires: readonly WireField[], field: Field, at: string): unknown {
    const { type, mapKey } = field;
    if (!type)
      return this.drop(
        at,
        `is left out, because its type ${field.typeReference.name} comes from a missing import`,
      );
    const slot = { ...field, type };
    const wanted = mapKey ? LEN : isDelimited(field) ? GROUP : wireTypeOf(type);
    const items = this.ofWireType(
      isPackable(field) ? wires.flatMap((wire) => unpack(wire, field)) : wires,
      wanted,
      at,
    );
    if (mapKey) return this.map(items, mapKey, slot, at);
    const values = this.values(items, slot, at);
    if (isList(field)) return values.length > 0 ? values : undefined;
    return hasPresence(field) || !Object.is(values[0], this.values([zeroOf(type)], slot, at)[0])
      ? values[0]
      : undefined;
  }

  private ofWireType(wires: readonly WireField[], wanted: number, at: string): WireField[] {
    for (const { wireType } of wires.filter((wire) => wire.wireType !== wanted))
      this.drop(
        at,
        `has the wire type ${WIRE_TYPES[wireType]} instead of ${WIRE_TYPES[wanted]}, so that value is dropped`,
      );
    return wires.filter((wire) => wire.wireType === wanted);
  }

  /** The items of a list, or else at most one value. */
  private values(wires: readonly WireField[], slot: Slot, at: string): unknown[] {
    const { type } = slot;
    const isRepeated = slot.label === "repeated";
    if (typeof type === "object" && type.kind === "message") {
      const pieces = wires.map(({ payload }) => payload);
      if (isRepeated) return pieces.map((piece, index) => this.message([piece], type, `${at}[${index}]`));
      return pieces.length > 0 ? [this.message(pieces, type, at)] : [];
    }
    const values = wires
      .map((wire) => this.scalar(wire, type, slot, at))
      .filter((value) => value !== undefined);
    if (!isRepeated && values.length > 1)
      this.drop(at, `comes ${values.length} times, so only the last is kept`);
    return isRepeated ? values : values.slice(-1);
  }

  private scalar(wire: WireField, type: Scalar | Enum, slot: Slot, at: string): unknown {
    const name = typeof type === "string" ? type : "int32";
    const range = INTEGER_RANGES[name];
    if (wire.wireType === VARINT && range?.bits === 32) {
      const whole = BigInt(`${readScalar(wire, "int64")}`);
      // Some writers send a negative number in 32 bits, which loses nothing.
      if (whole < range.min || whole >= 2n ** 32n) this.drop(at, `holds ${whole}, which is cut to 32 bits`);
    }
    const value = readScalar(wire, name);
    if (typeof type === "object") return this.enumValue(Number(value), type, at);
    if (value instanceof Uint8Array) return type === "string" ? this.text(value, slot, at) : toBase64(value);
    if (typeof value !== "number") return value;
    if (!Number.isFinite(value)) return `${value}`;
    return type === "float" && value !== 0 ? shortestFloat(value) : value;
  }

  private enumValue(number: number, type: Enum, at: string): unknown {
    const value = type.values.find((one) => one.number === number);
    if (holdsNull(type)) return null;
    if (value) return customValueName(value) ?? value.name;
    if (isOpen(type)) return number;
    return this.drop(
      at,
      `holds ${number}, which the closed enum ${type.name} lacks, so that value is dropped`,
    );
  }

  private text(bytes: Uint8Array, { file, parent }: Slot, at: string): string {
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      const isVerified = file.syntax !== "proto2" && feature(parent ?? file, "utf8_validation") !== "NONE";
      if (isVerified) throw new Undecodable("a string in them is not valid UTF-8");
      this.drop(at, "is not valid UTF-8, so its bad bytes become \ufffd");
      return new TextDecoder().decode(bytes);
    }
  }

  private map(wires: readonly WireField[], keyType: Scalar, slot: Slot, at: string): JsonRecord | undefined {
    const entries = new Map<string, unknown>();
    for (const { payload } of wires) {
      const byNumber = groupBy([...wireFields(payload)], ({ number }) => number);
      const read = (number: number, type: Slot["type"], where: string) => {
        const own = this.ofWireType(byNumber.get(number) ?? [], wireTypeOf(type), where);
        return this.values(own.length > 0 ? own : [zeroOf(type)], { ...slot, type }, where)[0];
      };
      const key = `${read(1, keyType, `A key of ${at}`)}`;
      const entry = `${at}[${keyType === "string" ? JSON.stringify(key) : key}]`;
      const value = read(2, slot.type, entry);
      this.unknownFields(
        [...byNumber.keys()].filter((number) => number > 2),
        entry,
      );
      if (entries.has(key)) this.drop(entry, "comes twice, so only the last is kept");
      if (value !== undefined) entries.set(key, value);
    }
    return entries.size > 0 ? Object.fromEntries(entries) : undefined;
  }

  private any({ typeUrl = "", value = "" }: JsonRecord, at: string): JsonRecord {
    const name = typeNameIn(`${typeUrl}`);
    const type = this.types.get(name);
    if (type?.kind === "message") {
      const content = this.message([fromBase64(`${value}`) ?? new Uint8Array()], type, at);
      return { "@type": typeUrl, ...(hasOwnJson(type) ? { value: content } : Object(content)) };
    }
    const reason = name ? `none of the loaded files declares ${name}` : "it does not name its type";
    if (value !== "") this.drop(`The content of ${at || "this Any"}`, `is left out, because ${reason}`);
    return typeUrl === "" ? {} : { "@type": typeUrl };
  }
}
