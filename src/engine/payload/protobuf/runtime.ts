import protobuf from "protobufjs/light.js";
import { groupBy } from "../../group-by.ts";
import { hasPresence, isDelimited, isList, isOpen, isPackable, isPacked } from "../../proto/features.ts";
import type { Field, Message, NamedType } from "../../proto/model.ts";
import { customValueName, fieldsByKey, jsonKey } from "../../proto/names.ts";
import { wellKnownName } from "../../proto/well-known.ts";
import type { Types } from "./parts.ts";

/** protobufjs would take a type of the same short name for one that is unknown, or else throw. */
class ExactRoot extends protobuf.Root {
  private readonly known = new Map<string, protobuf.Type>();
  private readonly unknown = new protobuf.Type("Unknown");

  /** To be called once every type is added. */
  index(messages: Iterable<string>): void {
    this.add(new protobuf.Namespace("$").add(this.unknown)).resolveAll();
    for (const name of messages)
      this.known.set(name, keepingNames(keepingMinusZero(super.lookupType(`.${name}`))));
  }

  /** An unknown type is one with no fields, so an Any of it keeps its URL and nothing else. */
  override lookupType(name: string): protobuf.Type {
    return this.known.get(name) ?? this.unknown;
  }
}

function reachedFrom(start: Message, types: Types): Set<NamedType> {
  const names = new Set([start.fullName]);
  const reached = new Set<NamedType>();
  for (const name of names) {
    const type = types.get(name);
    if (!type) continue;
    reached.add(type);
    for (const needed of namesNeededBy(type, types)) names.add(needed);
  }
  return reached;
}

function* namesNeededBy(type: NamedType, types: Types): Generator<string> {
  if (type.parent) yield type.parent.fullName;
  // An Any may hold a message of any type.
  if (wellKnownName(type) === "Any") yield* types.keys();
  for (const field of type.kind === "message" ? [...type.fields, ...type.extendedBy] : [])
    if (typeof field.type === "object") yield field.type.fullName;
}

/** The protobufjs types for a message and all that it uses. A field of an unknown type holds bytes. */
export function runtimeRoot(types: Types, start: Message): protobuf.Root {
  const reached = reachedFrom(start, types);
  const root = new ExactRoot();
  for (const type of reached) {
    if (type.parent) continue;
    const namespace = type.file.package ? root.define(type.file.package) : root;
    namespace.addJSON({ [type.name]: { ...describe(type, reached), edition: "2023" } });
  }
  root.index([...reached].filter(({ kind }) => kind === "message").map(({ fullName }) => fullName));
  return root;
}

/**
 * The JSON side of protobufjs drops -0 as a zero value; its generated encoder and decoder know better.
 * So once those exist, it is told that floats have presence, and passes every zero on to them.
 */
function keepingMinusZero(type: protobuf.Type): protobuf.Type {
  const floats = type.fieldsArray.filter(
    (field) => /^(float|double)$/.test(field.type) && !field.hasPresence,
  );
  if (floats.length > 0) type.setup();
  for (const field of floats) Object.defineProperty(field, "hasPresence", { value: true });
  return type;
}

/** protobufjs asks for a full name at every value that it reads, and would join it anew each time. */
function keepingNames(type: protobuf.Type): protobuf.Type {
  for (const object of [type, ...type.fieldsArray])
    Object.defineProperty(object, "fullName", { value: object.fullName });
  return type;
}

/** Every syntax is put in the terms of edition 2023, with each feature spelt out. */
function describe(type: NamedType, reached: ReadonlySet<NamedType>): protobuf.IType | protobuf.IEnum {
  if (type.kind === "enum") {
    return {
      values: Object.fromEntries(type.values.map(({ name, number }) => [name, number])),
      valuesOptions: Object.fromEntries(
        type.values
          .filter((value) => customValueName(value) !== undefined)
          .map((value) => [value.name, { "(pb.enumvalue.json).string": customValueName(value) }]),
      ),
      options: { allow_alias: true, features: { enum_type: isOpen(type) ? "OPEN" : "CLOSED" } },
    };
  }
  const owners = fieldsByKey(type);
  // protobufjs knows the fields of a Value by their JSON names, and takes every field's own name as a key.
  const nameOf = (field: Field) =>
    wellKnownName(type) === "Value" || field.extendee || owners.get(field.name) !== field
      ? jsonKey(field).replaceAll(".", " ")
      : field.name;
  const fields = [...type.fields, ...type.extendedBy].filter((field) => owners.get(jsonKey(field)) === field);
  const byOneof = groupBy(fields, (field) => field.oneof);
  return {
    fields: Object.fromEntries(fields.map((field) => [nameOf(field), describeField(field)])),
    oneofs: Object.fromEntries(
      type.oneofs.map((oneof) => [oneof.name, { oneof: (byOneof.get(oneof) ?? []).map(nameOf) }]),
    ),
    nested: Object.fromEntries(
      [...type.messages, ...type.enums]
        .filter((inner) => reached.has(inner))
        .map((inner) => [inner.name, describe(inner, reached)]),
    ),
  };
}

function describeField(field: Field): protobuf.IField & { keyType?: string } {
  const features = {
    field_presence: hasPresence(field) || isList(field) || field.mapKey ? "EXPLICIT" : "IMPLICIT",
    repeated_field_encoding: isPackable(field) && isPacked(field) ? "PACKED" : "EXPANDED",
    message_encoding: isDelimited(field) ? "DELIMITED" : "LENGTH_PREFIXED",
  };
  return {
    id: field.number,
    type: typeof field.type === "object" ? `.${field.type.fullName}` : (field.type ?? "bytes"),
    keyType: field.mapKey,
    rule: isList(field) ? "repeated" : undefined,
    options: { features, json_name: jsonKey(field) },
  };
}
