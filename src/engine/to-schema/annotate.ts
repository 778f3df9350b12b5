import type { FieldAnnotation, TypeAnnotation } from "../annotation.ts";
import { hasPresence, isMessageField, isRequired } from "../proto/features.ts";
import type { Field, NamedType } from "../proto/model.ts";
import { defaultJsonName, jsonKey } from "../proto/names.ts";

export function annotateType(type: NamedType): TypeAnnotation {
  const { package: packageName } = type.file;
  return {
    package: packageName || undefined,
    name: packageName ? type.fullName.slice(packageName.length + 1) : type.fullName,
    values: type.kind === "enum" ? type.values.map(({ name, number }) => [name, number]) : undefined,
    reservedNumbers:
      type.reservedRanges.length > 0 ? type.reservedRanges.map(({ from, to }) => [from, to]) : undefined,
    reservedNames: type.reservedNames.length > 0 ? type.reservedNames.map(({ name }) => name) : undefined,
  };
}

export function annotateField(field: Field): FieldAnnotation {
  const { name, number, type } = field;
  const isOptional =
    hasPresence(field) && !field.oneof && (field.label === "optional" || !isMessageField(field));
  return {
    name,
    number,
    type: typeof type === "string" ? type : `.${type?.fullName ?? "google.protobuf.Value"}`,
    key: field.mapKey,
    label:
      field.label === "repeated"
        ? "repeated"
        : isRequired(field)
          ? "required"
          : isOptional
            ? "optional"
            : undefined,
    oneof: field.oneof?.name,
    jsonName: jsonKey(field) === defaultJsonName(name) ? undefined : field.jsonName,
  };
}
