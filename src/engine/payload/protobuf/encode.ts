import protobuf from "protobufjs/light.js";
import { hasPresence, isDelimited, isList, isPacked } from "../../proto/features.ts";
import type { Field, Message, NamedType, Scalar } from "../../proto/model.ts";
import { hasOwnJson, holdsNull, wellKnownName } from "../../proto/well-known.ts";
import { GROUP, GROUP_END, LEN, wireTypeOf } from "../../proto/wire.ts";
import { fromBase64, toBase64 } from "../../text/base64.ts";
import { type JsonRecord, keysOf, type Types, typeNameIn } from "./messages.ts";
import { toFields } from "./well-known.ts";

/** The wire format of JSON that the parser has returned. Fields come in the order of their numbers. */
export function encode(json: unknown, message: Message, types: Types): Uint8Array {
  const encoder = new Encoder(types);
  encoder.message(json, message);
  return encoder.writer.finish();
}

class Encoder {
  readonly writer = protobuf.Writer.create();
  private readonly types: Types;

  constructor(types: Types) {
    this.types = types;
  }

  message(json: unknown, message: Message): void {
    const name = wellKnownName(message) ?? "";
    const fields =
      name === "Any" ? this.anyFields(Object(json)) : hasOwnJson(message) ? toFields(name, json) : json;
    const members = Object.entries(Object(fields)).flatMap(([key, value]) => {
      const field = keysOf(message).get(key);
      return field && (value !== null || holdsNull(field.type)) ? [{ field, value }] : [];
    });
    for (const { field, value } of members.sort((a, b) => a.field.number - b.field.number))
      this.field(field, value);
  }

  private anyFields(json: JsonRecord): JsonRecord {
    const url = `${json["@type"] ?? ""}`;
    const content = this.types.get(typeNameIn(url));
    const bytes =
      content?.kind === "message" && encode(hasOwnJson(content) ? json.value : json, content, this.types);
    // Most runtimes want a slash before the name.
    return {
      typeUrl: url === "" || url.includes("/") ? url : `/${url}`,
      value: bytes ? toBase64(bytes) : "",
    };
  }

  private field(field: Field, value: unknown): void {
    const { number, mapKey, type } = field;
    if (mapKey) {
      for (const [key, item] of Object.entries(Object(value))) {
        this.tag(number, LEN).fork();
        this.tagged(1, mapKey, mapKey === "bool" ? key === "true" : key);
        this.tagged(2, type, item);
        this.writer.ldelim();
      }
    } else if (!isList(field)) {
      if (hasPresence(field) || !isZero(type, value)) this.tagged(number, type, value, isDelimited(field));
    } else if (Array.isArray(value) && value.length > 0) this.list(field, value);
  }

  private list(field: Field, items: readonly unknown[]): void {
    const { number, type } = field;
    if (!type || !isPacked(field)) {
      for (const item of items) this.tagged(number, type, item, isDelimited(field));
      return;
    }
    this.tag(number, LEN).fork();
    for (const item of items) this.scalar(type, item);
    this.writer.ldelim();
  }

  private tag(number: number, wireType: number): protobuf.Writer {
    return this.writer.uint32(number * 8 + wireType);
  }

  /** A value whose type is missing is written as an empty message. */
  private tagged(number: number, type: Field["type"], value: unknown, isGroup = false): void {
    this.tag(number, isGroup ? GROUP : wireTypeOf(type ?? "bytes"));
    if (typeof type === "string" || type?.kind === "enum") {
      this.scalar(type, value);
      return;
    }
    if (!isGroup) this.writer.fork();
    if (type) this.message(value, type);
    if (isGroup) this.tag(number, GROUP_END);
    else this.writer.ldelim();
  }

  private scalar(type: Scalar | NamedType, value: unknown): void {
    const { writer } = this;
    if (typeof type === "object") writer.int32(enumNumber(type, value));
    else if (type === "bool") writer.bool(value === true);
    else if (type === "bytes") writer.bytes(fromBase64(`${value}`) ?? new Uint8Array());
    else if (type === "string" || is64Bit(type)) writer[type](`${value}`);
    else writer[type](Number(value));
  }
}

const is64Bit = (type: Scalar): type is Extract<Scalar, `${string}64`> => type.endsWith("64");

function enumNumber(type: NamedType, value: unknown): number {
  const named = type.kind === "enum" ? type.values.find(({ name }) => name === value) : undefined;
  return named?.number ?? Number(value);
}

/** A float's -0 is no zero value, since its bits differ. */
function isZero(type: Field["type"], value: unknown): boolean {
  if (typeof type === "object") return enumNumber(type, value) === 0;
  if (type === "string" || type === "bytes") return value === "";
  if (type === "float") return Object.is(Math.fround(Number(value)), 0);
  return type === "double" ? Object.is(value, 0) : Number(value) === 0;
}
