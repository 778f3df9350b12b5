import type { Diagnostic } from "../../diagnostic.ts";
import type { ToSchemaOptions } from "../../options.ts";
import { isList } from "../../proto/features.ts";
import { type Field, placeOf } from "../../proto/model.ts";
import { wellKnownName } from "../../proto/well-known.ts";
import { isConstants } from "./enum.ts";

/** A note for a field whose classic schema rejects JSON that protobuf prints, or drops its rules. */
export function gapNote(field: Field, flags: ToSchemaOptions): Diagnostic | undefined {
  const gap = describeGap(field, flags);
  if (!gap) return undefined;
  const fix = { kind: "options", title: "Use the 2020-12 target", options: { target: "2020-12" } } as const;
  return {
    severity: "note",
    code: "classic-gap",
    message: `The classic schema ${gap}. The 2020-12 target gets this right.`,
    ...placeOf(field),
    fix,
  };
}

function describeGap(field: Field, flags: ToSchemaOptions): string | undefined {
  const name = wellKnownName(field.type);
  const hasNulls = flags.allow_null_values;
  if (name === "Any")
    return 'describes an Any as type_url and value, but protobuf prints "@type" and the message\'s own fields';
  if (name === "FieldMask") return "wants a FieldMask as an object, but protobuf prints a string";
  if (name === "Value")
    return hasNulls
      ? "rejects every Value when nulls are allowed"
      : "rejects null as a Value, which protobuf prints";
  if (name === "NullValue") return "rejects null as a NullValue, which protobuf prints";
  if ((name === "Timestamp" || name === "Duration") && hasNulls && isList(field))
    return `rejects every list of ${name}s when nulls are allowed`;
  if (
    hasNulls &&
    typeof field.type === "object" &&
    field.type.kind === "enum" &&
    isConstants(field.type, flags)
  )
    return "rejects every value of an enum of constants when nulls are allowed";
  if (name === "Duration") return "rejects a negative Duration, which protobuf prints";
  return field.options.has("(buf.validate.field)") ? "leaves out buf.validate rules" : undefined;
}
