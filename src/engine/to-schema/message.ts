import { groupBy } from "../group-by.ts";
import { hasPresence } from "../proto/features.ts";
import { optionFlag, optionMessage } from "../proto/literal.ts";
import { type Field, type Message, placeOf } from "../proto/model.ts";
import { fieldsByKey, jsonKey } from "../proto/names.ts";
import type { Context } from "./context.ts";
import { emptyCollection, type FieldSettings, fieldProperty, type Property } from "./field.ts";
import { pluginFlag } from "./plugin-options.ts";
import { isRequiredByFlag } from "./required.ts";
import { Rules } from "./rules/read.ts";
import { anyOf, type Schema } from "./schema.ts";
import { zeroSchema } from "./value.ts";

interface Member extends Property {
  field: Field;
  keys: string[];
}

/** `endless` holds the fields that lead back to their own message through required fields alone. */
export function messageSchema(
  message: Message,
  withRules: boolean,
  endless: ReadonlySet<Field>,
  context: Context,
): Schema {
  const { options } = context;
  const isOn = (name: "allow_null_values" | "disallow_additional_properties") =>
    options[name] || pluginFlag(message, "message", name);
  const hasRules =
    withRules &&
    !["(validate.disabled)", "(validate.ignored)"].some((name) => optionFlag(message.options, name)) &&
    !optionFlag(message.options, "(buf.validate.message)", "disabled");
  const groups = hasRules ? ruleOneofs(message, context) : [];
  const settings: FieldSettings = {
    allowsNull: isOn("allow_null_values"),
    enumsAsConstants: pluginFlag(message, "message", "enums_as_constants"),
    withRules: hasRules,
    skipsZero: new Set(groups.flatMap(({ names }) => names)),
  };
  const keysOf = keyChooser(message, context);
  const members = [...message.fields, ...message.extendedBy].flatMap((field): Member[] => {
    const keys = pluginFlag(field, "field", "ignore") ? [] : keysOf(field);
    if (keys.length === 0 && options.debug)
      context.note("debug", `Skipped the field ${field.name}.`, placeOf(field));
    return keys.length > 0 ? [{ field, keys, ...fieldProperty(field, settings, context) }] : [];
  });

  const properties = new Map<string, Schema>();
  const required: string[] = [];
  const conditions: Schema[] = [];
  for (const member of members) {
    const { keys, schema } = member;
    for (const key of keys) properties.set(key, schema);
    const isNeeded = mustBePresent(member, message, endless, context);
    if (keys.length > 1)
      conditions.push(
        isNeeded ? { oneOf: keys.map((key) => ({ required: [key] })) } : { not: { required: keys } },
      );
    else if (isNeeded) required.push(...keys);
  }
  const restrict = (name: string, group: Member[], isRequired: boolean) => {
    const set = group.map((member) => isSet(member, context));
    if (set.length < (isRequired ? 1 : 2)) return;
    conditions.push({ title: name, oneOf: isRequired ? set : [...set, { not: anyOf(set) }] });
  };
  const byOneof = groupBy(message.oneofs.length > 0 ? members : [], ({ field }) => field.oneof);
  for (const oneof of message.oneofs) {
    const isRequired =
      hasRules &&
      (optionFlag(oneof.options, "(buf.validate.oneof)", "required") ||
        optionFlag(oneof.options, "(validate.required)"));
    if (isRequired || options.enforce_oneof)
      restrict(`oneof ${oneof.name}`, byOneof.get(oneof) ?? [], isRequired);
  }
  for (const { names, isRequired } of groups)
    restrict(
      `oneof ${names.join(", ")}`,
      members.filter(({ field }) => names.includes(field.name)),
      isRequired,
    );

  return {
    type: "object",
    properties: properties.size > 0 ? properties : undefined,
    required: required.length > 0 ? required : undefined,
    additionalProperties: isOn("disallow_additional_properties") ? false : undefined,
    allOf: conditions.length > 0 ? conditions : undefined,
  };
}

function keyChooser(message: Message, { options }: Context): (field: Field) => string[] {
  if (!options.json_fieldnames && !options.proto_and_json_fieldnames)
    return (field) => [field.extendee ? jsonKey(field) : field.name];
  const owners = fieldsByKey(message);
  return (field) => {
    const keys =
      options.json_fieldnames || field.name === jsonKey(field)
        ? [jsonKey(field)]
        : [field.name, jsonKey(field)];
    return keys.filter((key) => owners.get(key) === field);
  };
}

function mustBePresent(
  { field, mustBeSet }: Member,
  message: Message,
  endless: ReadonlySet<Field>,
  context: Context,
): boolean {
  if (mustBeSet || pluginFlag(field, "field", "required")) return true;
  if (!isRequiredByFlag(field, message, context.options)) return false;
  if (endless.has(field)) {
    context.note(
      "required-cycle",
      "This field is not required: it leads back to its own message, so no finite payload could have it at every level.",
      placeOf(field),
    );
  }
  return !endless.has(field);
}

/** Holds when the field is there with a value that sets it. */
function isSet({ field, keys, nullIsUnset }: Member, context: Context): Schema {
  const unset: Schema[] = nullIsUnset ? [{ type: "null" }] : [];
  if (!hasPresence(field))
    unset.push(
      field.label === "repeated" || field.mapKey ? emptyCollection(field) : zeroSchema(field, context),
    );
  const value: Schema = { not: anyOf(unset) };
  return anyOf(
    keys.map((key) =>
      unset.length > 0 ? { required: [key], properties: new Map([[key, value]]) } : { required: [key] },
    ),
  );
}

/** protovalidate's own kind of oneof, which names ordinary fields. */
function ruleOneofs(message: Message, context: Context): { names: string[]; isRequired: boolean }[] {
  const source = optionMessage(message.options, "(buf.validate.message)");
  if (!source) return [];
  const rules = new Rules([source], "message.", message.file.path, context);
  const groups = rules.all("oneof").map((value) => {
    const group = new Rules(
      [value.kind === "message" ? value.fields : undefined],
      "message.oneof.",
      message.file.path,
      context,
    );
    return { names: group.strings("fields"), isRequired: group.flag("required") };
  });
  rules.flag("disabled");
  rules.finish();
  return groups;
}
