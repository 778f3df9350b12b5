import {
  feature,
  hasPresence,
  isList,
  isMessageField,
  isOpen,
  isPackable,
  isRequired,
  usesEditions,
} from "../features.ts";
import { optionFlag, optionIdentifier, optionValue } from "../literal.ts";
import { type Field, INTEGER_RANGES, MAX_FIELD_NUMBER } from "../model.ts";
import { defaultJsonName } from "../names.ts";
import type { Report } from "../report.ts";
import { checkPlainValue } from "./literal.ts";

/** The checks that need no other field. */
export function checkField(field: Field, report: Report): void {
  const { number, numberSpan, type } = field;
  if (number < 1 || (number > MAX_FIELD_NUMBER && !field.extendee)) {
    report.error("field-number", `Field numbers run from 1 to ${MAX_FIELD_NUMBER}.`, numberSpan);
  } else if (number >= 19000 && number <= 19999) {
    report.error("field-number", "Protobuf keeps the field numbers 19000 to 19999 for itself.", numberSpan);
  }
  checkLabel(field, report);
  if (typeof type === "object" && type.kind === "enum" && !isOpen(type)) {
    const { span } = field.typeReference;
    const isImplicit = !hasPresence(field) && !isList(field) && !field.mapKey;
    if (field.file.syntax === "proto3" || isImplicit) {
      const user = field.file.syntax === "proto3" ? "a proto3 message" : "a field without presence";
      report.error("closed-enum", `${type.fullName} is a closed enum, which ${user} cannot use.`, span);
    } else if (field.mapKey && type.values[0]?.number !== 0) {
      report.error("closed-enum", `As a map's value, ${type.fullName} needs 0 as its first value.`, span);
    }
  }
  if (field.options.size === 0 || type === undefined) return;
  checkDefault(field, report);
  checkOptionsFit(field, report);
  if (field.options.has("features")) checkFeaturesFit(field, report);
}

function checkLabel(field: Field, report: Report): void {
  const { label, file } = field;
  const problem = labelProblem(field);
  if (!problem) return;
  const start = field.span?.start ?? 0;
  const span = field.span && (label ? { start, end: start + label.length } : field.typeReference.span);
  const fix =
    field.group || (field.mapKey && !label) || label === "repeated"
      ? undefined
      : label
        ? report.replace(`Remove "${label}"`, span && { start, end: span.end + 1 }, "")
        : file.syntax === "proto2"
          ? report.replace('Add "optional"', span && { start, end: start }, "optional ")
          : undefined;
  report.error("label", problem, span, fix);
}

function labelProblem({ label, file, oneof, mapKey, extendee, group }: Field): string | undefined {
  if (group && file.syntax !== "proto2")
    return "Only proto2 has groups. Declare a message and a field of that type.";
  if (mapKey) {
    if (oneof || extendee)
      return `A map cannot be ${oneof ? "in a oneof" : "an extension"}. Wrap it in a message.`;
    return label && `A map cannot be ${label}.`;
  }
  if (oneof) return label && `A field in a oneof cannot be ${label}.`;
  if (!label)
    return file.syntax === "proto2"
      ? 'In proto2 a field needs "optional", "required" or "repeated".'
      : undefined;
  if (label === "repeated") return undefined;
  if (usesEditions(file)) return `Editions have no "${label}". Set features.field_presence instead.`;
  if (label === "optional") return undefined;
  if (file.syntax === "proto3") return "proto3 has no required fields.";
  return extendee && "An extension cannot be required.";
}

function checkDefault(field: Field, report: Report): void {
  const value = optionValue(field.options, "default");
  const { type } = field;
  if (!value || !type) return;
  const refuse = (message: string) => report.error("default", message, value.span);
  if (field.file.syntax === "proto3") refuse("proto3 has no default values.");
  else if (typeof type === "object" && type.kind === "message")
    refuse("A message field cannot have a default.");
  else if (isList(field) || field.mapKey) refuse("A repeated field cannot have a default.");
  else if (!hasPresence(field) && usesEditions(field.file))
    refuse("A field without presence cannot have a default.");
  else checkPlainValue(`The default of ${field.name}`, type, value, report, false);
}

function checkOptionsFit(field: Field, report: Report): void {
  const { options, type } = field;
  const refuse = (name: string, message: string) =>
    report.error("option-target", message, optionValue(options, name)?.nameSpan);
  if (options.has("packed") && usesEditions(field.file)) {
    refuse("packed", "Editions have no packed option. Set features.repeated_field_encoding instead.");
  } else if (optionFlag(options, "packed") && !isPackable(field)) {
    refuse("packed", "Only repeated numbers, bools and enums can be packed.");
  }
  for (const name of ["lazy", "unverified_lazy"]) {
    if (optionFlag(options, name) && !isMessageField(field) && !field.mapKey)
      refuse(name, "Only a message field can be lazy.");
  }
  const is64Bit = typeof type === "string" && INTEGER_RANGES[type]?.bits === 64 && !field.mapKey;
  if ((optionIdentifier(options, "jstype") ?? "JS_NORMAL") !== "JS_NORMAL" && !is64Bit) {
    refuse("jstype", "jstype is for 64-bit integers only.");
  }
  if (!options.has("json_name")) return;
  // protoc cannot tell the default name from none, so it lets that one through.
  if (field.extendee && field.jsonName !== defaultJsonName(field.name))
    refuse("json_name", "An extension cannot have a json_name.");
  else if (/^\[.*\]$/s.test(field.jsonName))
    refuse("json_name", "A json_name in square brackets would be taken for an extension.");
  else if (field.jsonName.includes("\0")) refuse("json_name", "A json_name cannot hold a null character.");
}

function checkFeaturesFit(field: Field, report: Report): void {
  const { mapKey, type } = field;
  const refuse = (name: string, when: boolean, message: string) => {
    const value = optionValue(field.options, "features", name);
    if (value && when) report.error("option-target", message, value.nameSpan);
  };
  const isRepeated = isList(field) || mapKey !== undefined;
  refuse(
    "field_presence",
    isRepeated || !!field.oneof,
    "A repeated field or oneof member cannot set field_presence.",
  );
  refuse(
    "field_presence",
    !!field.extendee,
    `An extension cannot ${isRequired(field) ? "be required" : "set field_presence"}.`,
  );
  refuse(
    "field_presence",
    isMessageField(field) && feature(field, "field_presence") === "IMPLICIT",
    "A message field always has presence.",
  );
  refuse("repeated_field_encoding", !isRepeated, "Only a repeated field can set repeated_field_encoding.");
  const isMispacked =
    isRepeated && !isPackable(field) && feature(field, "repeated_field_encoding") === "PACKED";
  refuse("repeated_field_encoding", isMispacked, "Only repeated numbers, bools and enums can be packed.");
  refuse(
    "utf8_validation",
    type !== "string" && mapKey !== "string",
    "Only a string field can set utf8_validation.",
  );
  refuse(
    "message_encoding",
    !isMessageField(field) || !!mapKey,
    "Only a message field can set message_encoding.",
  );
}
