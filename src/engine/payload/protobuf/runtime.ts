import protobuf from "protobufjs/light.js";
import { hasPresence, isDelimited, isList, isOpen, isPackable, isPacked } from "../../proto/features.ts";
import type { Field, Message, Model, NamedType } from "../../proto/model.ts";
import { customValueName, fieldsByKey, jsonKey } from "../../proto/names.ts";
import { wellKnownName } from "../../proto/well-known.ts";

/** The protobufjs types for a message and all that it uses. Fields of an unknown type are left out. */
export function runtimeRoot(model: Model, start: Message): protobuf.Root {
  const reached = new Set<NamedType>([start]);
  for (const type of reached) {
    if (type.parent) reached.add(type.parent);
    // An Any may hold a message of any type.
    if (wellKnownName(type) === "Any") for (const other of model.types.values()) reached.add(other);
    for (const field of type.kind === "message" ? [...type.fields, ...type.extendedBy] : [])
      if (typeof field.type === "object") reached.add(field.type);
  }
  const root = new protobuf.Root();
  for (const type of reached) {
    if (type.parent) continue;
    const namespace = type.file.package ? root.define(type.file.package) : root;
    namespace.addJSON({ [type.name]: { ...describe(type, reached), edition: "2023" } });
  }
  return root.resolveAll() as protobuf.Root;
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
  // protobufjs knows the well-known types' fields by their JSON names, and takes every field's own name as a key.
  const nameOf = (field: Field) =>
    wellKnownName(type) || field.extendee || owners.get(field.name) !== field
      ? jsonKey(field).replaceAll(".", " ")
      : field.name;
  const fields = [...type.fields, ...type.extendedBy].filter(
    (field) => field.type && owners.get(jsonKey(field)) === field,
  );
  return {
    fields: Object.fromEntries(fields.map((field) => [nameOf(field), describeField(field)])),
    oneofs: Object.fromEntries(
      type.oneofs.map((oneof) => [
        oneof.name,
        { oneof: fields.filter((field) => field.oneof === oneof).map(nameOf) },
      ]),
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
    type: typeof field.type === "object" ? `.${field.type.fullName}` : (field.type ?? ""),
    keyType: field.mapKey,
    rule: isList(field) ? "repeated" : undefined,
    options: { features, json_name: jsonKey(field) },
  };
}
