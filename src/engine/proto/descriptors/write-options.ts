import {
  type DescExtension,
  type DescField,
  type DescMessage,
  fromBinary,
  type MessageShape,
  type Registry,
  ScalarType,
} from "@bufbuild/protobuf";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import {
  type Literal,
  literalBoolean,
  literalBytes,
  literalInteger,
  literalNumber,
  type Options,
} from "../literal.ts";
import { INTEGER_RANGES, isScalar, type Scalar } from "../model.ts";
import { fullNamesFor } from "../names.ts";
import { wireTypeOf } from "../wire.ts";

/** What a value is written as: a field, an extension, or the key or value of a map entry. */
type Slot = Pick<DescField, "number" | "scalar" | "enum" | "message"> & { delimitedEncoding?: boolean };

/** Encodes option trees, the inverse of `decodeOptions`. Custom options are those that the registry declares. */
export class OptionWriter {
  private readonly registry: Registry;
  private readonly scope: string;
  /** The values that fit no declaration, and so were left out, each with its name. */
  readonly skipped: [name: string, literal: Literal][] = [];

  /** `scope` is where the names of extensions are looked up from. */
  constructor(registry: Registry, scope: string) {
    this.registry = registry;
    this.scope = scope;
  }

  write<Type extends DescMessage>(type: Type, options: Options): MessageShape<Type> {
    return fromBinary(type, this.fields(type, options));
  }

  private fields(type: DescMessage, options: Options): Uint8Array {
    const writer = new BinaryWriter();
    for (const [key, literals] of options) {
      const field = this.find(type, key);
      for (const literal of literals) {
        const isWritten = field
          ? this.member(writer, field, literal)
          : this.packed(writer, type, key, literal);
        if (!isWritten) this.skipped.push([key, literal]);
      }
    }
    return writer.finish();
  }

  private find(type: DescMessage, key: string): DescField | DescExtension | undefined {
    // The text format calls a group by its type's name.
    if (!key.startsWith("("))
      return type.fields.find(
        ({ name, message }) => name === key || (message?.name === key && name === key.toLowerCase()),
      );
    const name = key.slice(1, -1);
    // The linker has given the outermost options their full names already.
    const names = type.name.endsWith("Options")
      ? [name, ...fullNamesFor(name, this.scope)]
      : fullNamesFor(name, this.scope);
    return names
      .map((fullName) => this.registry.getExtension(fullName))
      .find((extension) => extension?.extendee.typeName === type.typeName);
  }

  private member(writer: BinaryWriter, field: DescField | DescExtension, literal: Literal): boolean {
    if (field.fieldKind !== "map") return this.value(writer, field, literal);
    if (literal.kind !== "message") return false;
    const entry = new BinaryWriter();
    const slots = {
      key: { number: 1, scalar: field.mapKey, enum: undefined, message: undefined },
      value: { number: 2, scalar: field.scalar, enum: field.enum, message: field.message },
    };
    const isWhole = Object.entries(slots).every(([name, slot]) =>
      (literal.fields.get(name) ?? []).every((part) => this.value(entry, slot, part)),
    );
    if (isWhole) writer.tag(field.number, WireType.LengthDelimited).bytes(entry.finish());
    return isWhole;
  }

  /** `[host/a.Type] { … }` inside an Any. */
  private packed(writer: BinaryWriter, type: DescMessage, key: string, literal: Literal): boolean {
    const url = key.slice(1, -1);
    const inner = this.registry.getMessage(url.slice(url.lastIndexOf("/") + 1));
    if (type.typeName !== "google.protobuf.Any" || !inner || literal.kind !== "message") return false;
    writer.tag(1, WireType.LengthDelimited).string(url);
    writer.tag(2, WireType.LengthDelimited).bytes(this.fields(inner, literal.fields));
    return true;
  }

  private value(writer: BinaryWriter, slot: Slot, literal: Literal): boolean {
    const { number, message } = slot;
    if (message) {
      if (literal.kind !== "message") return false;
      const bytes = this.fields(message, literal.fields);
      if (slot.delimitedEncoding)
        writer.tag(number, WireType.StartGroup).raw(bytes).tag(number, WireType.EndGroup);
      else writer.tag(number, WireType.LengthDelimited).bytes(bytes);
      return true;
    }
    const named = slot.enum?.values.find(
      ({ name }) => literal.kind === "identifier" && name === literal.name,
    );
    const type = slot.scalar === undefined ? "int32" : ScalarType[slot.scalar].toLowerCase();
    const bytes =
      isScalar(type) && scalarBytes(type, named ? { kind: "number", text: `${named.number}` } : literal);
    if (bytes) writer.tag(number, wireTypeOf(type)).raw(bytes);
    return Boolean(bytes);
  }
}

function scalarBytes(type: Scalar, literal: Literal): Uint8Array | undefined {
  const writer = new BinaryWriter();
  const put = <T>(value: T | undefined, write: (value: T) => BinaryWriter) =>
    value === undefined ? undefined : write(value).finish();
  switch (type) {
    case "string":
    case "bytes":
      return put(literalBytes(literal), (value) => writer.bytes(value));
    case "bool":
      return put(literalBoolean(literal), (value) => writer.bool(value));
    case "double":
      return put(literalNumber(literal), (value) => writer.double(value));
    case "float":
      return put(literalNumber(literal), (value) => writer.float(Math.fround(value)));
    case "int64":
    case "uint64":
    case "sint64":
    case "fixed64":
    case "sfixed64":
      return put(integerWithin(type, literal), (value) => writer[type](value));
    default:
      return put(integerWithin(type, literal), (value) => writer[type](Number(value)));
  }
}

function integerWithin(type: Scalar, literal: Literal): bigint | undefined {
  const [range, value] = [INTEGER_RANGES[type], literalInteger(literal)];
  return range && value !== undefined && value >= range.min && value <= range.max ? value : undefined;
}
