import type { DiagnosticCode } from "../../diagnostic-codes.ts";
import { groupBy } from "../../group-by.ts";
import { isDelimited, isOpen, isPackable, isRequired } from "../../proto/features.ts";
import { type Field, INTEGER_RANGES, type Message, type Scalar } from "../../proto/model.ts";
import { wellKnownName } from "../../proto/well-known.ts";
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
import { type Types, typeNameIn } from "./parts.ts";

const DEEPEST = 100;
const NO_BYTES = new Uint8Array();

/** Finds all that protobuf bytes hold and their JSON does not, and what they lack. Throws on malformed bytes. */
export class Losses {
  readonly found: { code: DiagnosticCode; message: string }[] = [];
  private readonly types: Types;
  private depth = 0;

  constructor(bytes: Uint8Array, message: Message, types: Types) {
    this.types = types;
    this.message([bytes], message, "");
  }

  private drop(at: string, predicate: string): void {
    this.found.push({ code: "dropped-value", message: `${at} ${predicate}.` });
  }

  /** A message that comes in several pieces is their merger. */
  private message(pieces: readonly Uint8Array[], message: Message, at: string): void {
    if (++this.depth > DEEPEST) throw new RangeError("too deep");
    const wires = pieces.flatMap((piece) => [...wireFields(piece)]);
    const fields = new Map([...message.fields, ...message.extendedBy].map((field) => [field.number, field]));
    const name = (field: Field) => (at ? `${at}.${field.name}` : field.name);
    const kept = new Map<Field, WireField[]>();
    for (const [number, group] of groupBy(wires, (wire) => wire.number)) {
      const field = fields.get(number);
      if (field) kept.set(field, this.field(group, field, name(field)));
    }
    this.unknownFields(
      wires.filter(({ number }) => !fields.has(number)),
      at,
    );
    const isSet = (field: Field) => Boolean(kept.get(field)?.length);
    for (const oneof of message.oneofs) {
      const members = oneof.fields.filter(isSet).map(name);
      if (members.length > 1)
        this.drop(members.join(" and "), `are all in oneof ${oneof.name}, so only the last is kept`);
    }
    for (const field of message.fields.filter((one) => isRequired(one) && !isSet(one)))
      this.found.push({ code: "missing-required", message: `The required field ${name(field)} is missing.` });
    if (wellKnownName(message) === "Any") this.packed(wires, at);
    this.depth--;
  }

  private unknownFields(wires: readonly WireField[], at: string): void {
    const numbers = [...new Set(wires.map(({ number }) => number))].join(", ");
    const message = `${at ? `In ${at}, these` : "These"} bytes have fields that the message lacks, which JSON leaves out: ${numbers}.`;
    if (wires.length > 0) this.found.push({ code: "unknown-fields", message });
  }

  /** Returns the values that a parser takes. */
  private field(wires: readonly WireField[], field: Field, at: string): WireField[] {
    const { type, mapKey } = field;
    if (!type) {
      this.drop(at, `is left out, because its type ${field.typeReference.name} comes from a missing import`);
      return [...wires];
    }
    const wanted = mapKey ? LEN : isDelimited(field) ? GROUP : wireTypeOf(type);
    const items = wires.flatMap((wire) => (isPackable(field) ? unpack(wire, field) : [wire]));
    if (mapKey) return this.entries(this.ofWireType(items, wanted, at), mapKey, field, at);
    return this.values(this.ofWireType(items, wanted, at), field, at);
  }

  private ofWireType(wires: readonly WireField[], wanted: number, at: string): WireField[] {
    for (const { wireType } of wires.filter((wire) => wire.wireType !== wanted))
      this.drop(
        at,
        `has the wire type ${WIRE_TYPES[wireType]} instead of ${WIRE_TYPES[wanted]}, so that value is dropped`,
      );
    return wires.filter((wire) => wire.wireType === wanted);
  }

  private values(wires: WireField[], field: Pick<Field, "type" | "label">, at: string): WireField[] {
    const { type } = field;
    const isRepeated = field.label === "repeated";
    if (typeof type === "object" && type.kind === "message") {
      if (isRepeated)
        for (const [index, { payload }] of wires.entries()) this.message([payload], type, `${at}[${index}]`);
      else if (wires.length > 0)
        this.message(
          wires.map(({ payload }) => payload),
          type,
          at,
        );
      return wires;
    }
    const kept = wires.filter((wire) => this.isKept(wire, type, at));
    if (!isRepeated && kept.length > 1) this.drop(at, `comes ${kept.length} times, so only the last is kept`);
    return kept;
  }

  private isKept(wire: WireField, type: Field["type"], at: string): boolean {
    if (type === "string" && !isUtf8(wire.payload))
      this.drop(at, "is not valid UTF-8, so its bad bytes become \ufffd");
    if (wire.wireType !== VARINT) return true;
    const number = BigInt(`${readScalar(wire, "int64")}`);
    const range = INTEGER_RANGES[typeof type === "string" ? type : "int32"];
    // Some writers send a negative number in 32 bits, which loses nothing.
    if (range?.bits === 32 && (number < range.min || number >= 2n ** 32n))
      this.drop(at, `holds ${number}, which is cut to 32 bits`);
    if (typeof type !== "object" || type.kind !== "enum" || isOpen(type)) return true;
    const isDeclared = type.values.some((value) => value.number === readScalar(wire, "int32"));
    if (!isDeclared)
      this.drop(at, `holds ${number}, which the closed enum ${type.name} lacks, so that value is dropped`);
    return isDeclared;
  }

  private entries(wires: WireField[], keyType: Scalar, { type = "bytes" }: Field, at: string): WireField[] {
    const seen = new Set<string>();
    for (const { payload } of wires) {
      const inner = [...wireFields(payload)];
      const numbered = (number: number, as: NonNullable<Field["type"]>, where: string) =>
        this.values(
          this.ofWireType(
            inner.filter((wire) => wire.number === number),
            wireTypeOf(as),
            where,
          ),
          { type: as },
          where,
        );
      const key = keyText(numbered(1, keyType, `A key of ${at}`).at(-1), keyType);
      numbered(2, type, `${at}[${key}]`);
      this.unknownFields(
        inner.filter(({ number }) => number > 2),
        `${at}[${key}]`,
      );
      if (seen.size === seen.add(key).size)
        this.drop(`${at}[${key}]`, "comes twice, so only the last is kept");
    }
    return wires;
  }

  private packed(wires: readonly WireField[], at: string): void {
    const last = (number: number) =>
      wires.findLast((wire) => wire.number === number && wire.wireType === LEN)?.payload ?? NO_BYTES;
    const name = typeNameIn(new TextDecoder().decode(last(1)));
    const type = this.types.get(name);
    const reason = name ? `none of the loaded files declares ${name}` : "it does not name its type";
    if (type?.kind === "message") this.message([last(2)], type, at);
    else if (last(2).length > 0)
      this.drop(`The content of ${at || "this Any"}`, `is left out, because ${reason}`);
  }
}

function keyText(wire: WireField | undefined, type: Scalar): string {
  const key = wire && readScalar(wire, type);
  if (type === "string")
    return JSON.stringify(key instanceof Uint8Array ? new TextDecoder().decode(key) : "");
  return `${key ?? (type === "bool" ? false : 0)}`;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
