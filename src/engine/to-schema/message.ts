import { groupBy } from "../group-by.ts";
import { optionMessage } from "../proto/literal.ts";
import { type Field, type Message, type Model, placeOf } from "../proto/model.ts";
import { fieldsByKey, jsonKey } from "../proto/names.ts";
import { FAMILIES, type Family, familiesOf, isRequiredBy, MESSAGE_OPTION } from "../rules/in-force.ts";
import { RuleReader } from "../rules/reader.ts";
import { TARGETS } from "../targets.ts";
import type { Context, Variant } from "./context.ts";
import { type Choice, exclusionsAsConditions, type Member } from "./exclusions.ts";
import { type FieldSettings, fieldProperty } from "./field.ts";
import { annotatedAsRequired } from "./other-generators/apply.ts";
import { isRestricted } from "./other-generators/read.ts";
import { PartialUpdates } from "./partial-update.ts";
import { pluginFlag } from "./plugin-options.ts";
import { endlessFields, isRequiredByFlag } from "./required.ts";
import type { Schema } from "./schema.ts";

/** What only a look at all the messages together can tell. */
export interface Survey {
  /** The fields that lead back to their own message through required fields alone. */
  endless: ReadonlySet<Field>;
  updates: PartialUpdates;
  omitted?: ReadonlyMap<Field, string | undefined>;
}

export function surveyOf(model: Model, context: Context): Survey {
  const messages = [...model.types.values()].filter((type): type is Message => type.kind === "message");
  return {
    endless: endlessFields(messages, context.options),
    updates: new PartialUpdates(messages),
    omitted: context.flavour.omittedFields?.(messages),
  };
}

const isOn = (
  name: "allow_null_values" | "disallow_additional_properties",
  message: Message,
  { options }: Context,
) => options[name] || pluginFlag(message, "message", name);

/** The fields that a message's schema has, each with its keys and its own schema. */
export function membersOf(
  message: Message,
  { withRules, isPartial }: Variant,
  { endless, updates, omitted }: Survey,
  context: Context,
): Member[] {
  const { options } = context;
  const families = withRules ? familiesOf(message) : [];
  const settings: FieldSettings = {
    allowsNull: isOn("allow_null_values", message, context),
    enumsAsConstants:
      pluginFlag(message, "message", "enums_as_constants") &&
      !TARGETS[options.target].decides.enums_as_constants,
    families,
    withNestedRules: families.length === FAMILIES.length,
    isPartial,
    updates,
  };
  const listed = options.openapi_annotations ? annotatedAsRequired(message) : undefined;
  const keysOf = keyChooser(message, context);
  return [...message.fields, ...message.extendedBy].flatMap((field): Member[] => {
    const isHidden =
      pluginFlag(field, "field", "ignore") || (options.openapi_annotations && isRestricted(field));
    const warning = isHidden ? undefined : omitted?.get(field);
    if (warning) context.warn("left-out", warning, placeOf(field));
    const keys = isHidden || omitted?.has(field) ? [] : keysOf(field);
    if (keys.length === 0) {
      if (options.debug) context.note("debug", `Skipped the field ${field.name}.`, placeOf(field));
      return [];
    }
    const property = fieldProperty(field, settings, context);
    const isNeeded =
      property.mustBeSet || listed?.has(field) || mustBePresent(field, message, endless, context);
    return [{ field, keys, isNeeded, ...property }];
  });
}

export function messageSchema(message: Message, variant: Variant, survey: Survey, context: Context): Schema {
  const families = variant.withRules ? familiesOf(message) : [];
  const groups = families.includes("protovalidate") ? ruleOneofs(message, context) : [];
  const members = membersOf(message, variant, survey, context);
  const choices = [
    ...declaredChoices(message, members, families, context),
    ...groups.map(({ names, isRequired }) => ({
      title: `oneof ${names.join(", ")}`,
      members: members.filter(({ field }) => names.includes(field.name)),
      isRequired,
      isDeclared: false,
      isEnforced: true,
    })),
  ].filter((choice) => choice.members.length >= (choice.isRequired ? 1 : 2));

  if (context.flavour.writeMessage) return context.flavour.writeMessage(message, members, choices, context);
  const properties = new Map<string, Schema>();
  for (const { keys, schema } of members) for (const key of keys) properties.set(key, schema);
  const required = members.flatMap(({ keys, isNeeded }) => (isNeeded && keys.length === 1 ? keys : []));
  const { writeExclusions = exclusionsAsConditions } = context.flavour;
  return {
    type: "object",
    properties: properties.size > 0 ? properties : undefined,
    required: required.length > 0 ? required : undefined,
    additionalProperties: isOn("disallow_additional_properties", message, context) ? false : undefined,
    ...writeExclusions(members, choices, context),
  };
}

function declaredChoices(
  { oneofs }: Message,
  members: readonly Member[],
  families: readonly Family[],
  { options }: Context,
): Choice[] {
  const byOneof = groupBy(oneofs.length > 0 ? members : [], ({ field }) => field.oneof);
  return oneofs.map((oneof) => {
    const isRequired = families.some((family) => isRequiredBy(family, oneof));
    const isEnforced = isRequired || options.enforce_oneof;
    return {
      title: `oneof ${oneof.name}`,
      members: byOneof.get(oneof) ?? [],
      isRequired,
      isDeclared: true,
      isEnforced,
    };
  });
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
  field: Field,
  message: Message,
  endless: ReadonlySet<Field>,
  context: Context,
): boolean {
  if (pluginFlag(field, "field", "required")) return true;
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

/** protovalidate's own kind of oneof, which names ordinary fields. */
function ruleOneofs(message: Message, context: Context): { names: string[]; isRequired: boolean }[] {
  const source = optionMessage(message.options, MESSAGE_OPTION);
  if (!source) return [];
  const rules = new RuleReader([source], "message.", message.file.path, context.onRule);
  const groups = rules.all("oneof").map((value) => {
    const group = new RuleReader(
      [value.kind === "message" ? value.fields : undefined],
      "message.oneof.",
      message.file.path,
      context.onRule,
    );
    return { names: group.strings("fields"), isRequired: group.flag("required") };
  });
  rules.flag("disabled");
  rules.finish();
  return groups;
}
