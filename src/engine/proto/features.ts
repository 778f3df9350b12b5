import { literalBoolean, optionIdentifier, optionValue, optionValues } from "./literal.ts";
import type { Enum, Field, Message, ProtoFile } from "./model.ts";

/** An editions feature as set on a declaration or inherited from what encloses it. */
export function feature(declaration: Field | Message | Enum | ProtoFile, name: string): string | undefined {
  const own = optionIdentifier(declaration.options, "features", name);
  if (own !== undefined || !("file" in declaration)) return own;
  return feature(declaration.parent ?? declaration.file, name);
}

export function usesEditions(file: ProtoFile): boolean {
  return file.syntax !== "proto2" && file.syntax !== "proto3";
}

export function isSince2024(file: ProtoFile): boolean {
  return usesEditions(file) && file.syntax !== "2023";
}

export function isList(field: Field): boolean {
  return field.label === "repeated";
}

export function isMessageField(field: Field): boolean {
  return typeof field.type === "object" && field.type.kind === "message";
}

/** Whether a parser can tell this field set to its zero value from this field left out. */
export function hasPresence(field: Field): boolean {
  if (isList(field) || field.mapKey) return false;
  if (field.label || field.oneof || field.extendee || field.type === undefined || isMessageField(field))
    return true;
  return usesEditions(field.file) && feature(field, "field_presence") !== "IMPLICIT";
}

export function isRequired(field: Field): boolean {
  return (
    field.label === "required" ||
    optionIdentifier(field.options, "features", "field_presence") === "LEGACY_REQUIRED"
  );
}

/** An open enum takes any int32; a closed one only its declared numbers. */
export function isOpen(declared: Enum): boolean {
  return usesEditions(declared.file)
    ? feature(declared, "enum_type") !== "CLOSED"
    : declared.file.syntax === "proto3";
}

export function isPackable(field: Field): boolean {
  return isList(field) && !isMessageField(field) && field.type !== "string" && field.type !== "bytes";
}

export function isPacked(field: Field): boolean {
  if (!isPackable(field)) return false;
  if (usesEditions(field.file)) return feature(field, "repeated_field_encoding") !== "EXPANDED";
  return literalBoolean(optionValue(field.options, "packed")) ?? field.file.syntax === "proto3";
}

/** Whether the field goes on the wire between group tags instead of after a length. */
export function isDelimited(field: Field): boolean {
  return (
    field.group ||
    (isMessageField(field) && !field.mapKey && feature(field, "message_encoding") === "DELIMITED")
  );
}

/** The names in its `google.api.field_behavior`. */
export function fieldBehaviours(field: Field): string[] {
  return optionValues(field.options, "(google.api.field_behavior)").map((value) =>
    value.kind === "identifier" ? value.name : "",
  );
}
