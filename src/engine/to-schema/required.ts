import type { ToSchemaOptions } from "../options.ts";
import { isRequired } from "../proto/features.ts";
import { optionValues } from "../proto/literal.ts";
import type { Field, Message } from "../proto/model.ts";
import { FAMILIES, FIELD_OPTION, isRequiredBy } from "../rules/in-force.ts";
import { fieldsOnCycles } from "./cycles.ts";
import { pluginFlag } from "./plugin-options.ts";

/** Whether `all_fields_required`, as a flag or a message's option, covers this field. */
export function isRequiredByFlag(field: Field, message: Message, options: ToSchemaOptions): boolean {
  if (!options.all_fields_required && !pluginFlag(message, "message", "all_fields_required")) return false;
  return !field.oneof && !field.extendee && !(field.label === "optional" && field.file.syntax === "proto3");
}

/** Whether a payload may have to hold a message in this field. Erring towards yes only frees another field. */
function mayBeDemanded(field: Field, message: Message, options: ToSchemaOptions): boolean {
  if (
    field.label !== "repeated" &&
    !field.mapKey &&
    (isRequiredByFlag(field, message, options) || isRequired(field))
  )
    return true;
  const { oneof } = field;
  if (oneof && FAMILIES.some((family) => isRequiredBy(family, oneof))) return true;
  if (field.options.size === 0) return false;
  const behaviours =
    field.label === "repeated" || field.mapKey
      ? []
      : optionValues(field.options, "(google.api.field_behavior)");
  return (
    behaviours.some((value) => value.kind === "identifier" && value.name === "REQUIRED") ||
    pluginFlag(field, "field", "required") ||
    FAMILIES.some((family) => field.options.has(FIELD_OPTION[family]))
  );
}

/** The fields on a cycle of required messages. */
export function endlessFields(messages: readonly Message[], options: ToSchemaOptions): Set<Field> {
  return fieldsOnCycles(messages, (field, from) => mayBeDemanded(field, from, options));
}
