// Validation rules come in two families: protovalidate's `buf.validate` and protoc-gen-validate's `validate`.
// They name their rules alike, but differ in when a rule applies. This module alone decides that, and gives
// both one form. The schema, the verdict and the samples all start from here.
//
// protoc-gen-validate's meaning is that of its README and its Go templates (templates/goshared/msg.go).

import { hasPresence, isList } from "../proto/features.ts";
import { type Options, optionFlag, optionMessage, optionValue, optionValues } from "../proto/literal.ts";
import type { Field, Message, Oneof } from "../proto/model.ts";
import { unwrap, wellKnownName } from "../proto/well-known.ts";
import { type OnRule, RuleReader } from "./reader.ts";

export const FAMILIES = ["pgv", "protovalidate"] as const;
/** `pgv` is protoc-gen-validate. */
export type Family = (typeof FAMILIES)[number];

export const FIELD_OPTION = { pgv: "(validate.rules)", protovalidate: "(buf.validate.field)" };
export const MESSAGE_OPTION = "(buf.validate.message)";

/** One family's rules on a value: a field's whole value, an item of its list, or a key or value of its map. */
export interface ValueRules {
  family: Family;
  /** All that the option says of the value, CEL included. */
  tree: RuleReader;
  /** The rules for the value's type: what stands under `string`, `repeated` and so on. */
  own?: RuleReader;
  /** Whether the zero value passes whatever the rules say. */
  ignoresZero: boolean;
  /** Whether the rules inside a message value are switched off. */
  skipsNested: boolean;
  /** For a list's items or a map's values, and for a map's keys. */
  items?: ValueRules;
  keys?: ValueRules;
}

export interface FieldRules extends ValueRules {
  /** Whether the field must be set. Without presence, that means set to something other than zero. */
  isRequired: boolean;
  /** Whether the rules apply to a field that is left out, as if it held its default. */
  checksUnset: boolean;
}

const SAY_NOTHING: OnRule = () => {};

/** The families whose rules count on a message. */
export function familiesOf({ options }: Message): readonly Family[] {
  if (options.size === 0) return FAMILIES;
  const isOff = {
    pgv: optionFlag(options, "(validate.disabled)") || optionFlag(options, "(validate.ignored)"),
    protovalidate: optionFlag(options, MESSAGE_OPTION, "disabled"),
  };
  return FAMILIES.filter((family) => !isOff[family]);
}

export function isRequiredBy(family: Family, { options }: Oneof): boolean {
  return family === "pgv"
    ? optionFlag(options, "(validate.required)")
    : optionFlag(options, "(buf.validate.oneof)", "required");
}

/** One family's rules on a field, if it has any. */
export function rulesOn(field: Field, family: Family, onRule = SAY_NOTHING): FieldRules | undefined {
  const written =
    field.options.has(FIELD_OPTION[family]) && optionMessage(field.options, FIELD_OPTION[family]);
  // protoc-gen-validate generates no code for an extension.
  if (!written || (family === "pgv" && field.extendee)) return undefined;
  const tree = new RuleReader([written], "", field.file.path, onRule);
  const group = isList(field) ? "repeated" : field.mapKey ? "map" : ruleGroupName(field.type);
  const read = family === "pgv" ? readPgv : readProtovalidate;
  const rules = read(tree, group, field.type);
  const member = (name: string, type: Field["type"]) => {
    const inner = rules.own?.group(name);
    return inner && read(inner, ruleGroupName(type), type);
  };
  const members = {
    items: isList(field) || field.mapKey ? member(field.mapKey ? "values" : "items", field.type) : undefined,
    keys: field.mapKey && member("keys", field.mapKey),
  };
  if (family === "protovalidate") {
    const checksUnset = !hasPresence(field);
    const ignoresZero = checksUnset && (rules.ignoresZero || isInRuleOneof(field));
    return { ...rules, ...members, ignoresZero, checksUnset };
  }
  // Its code checks a oneof's member and a proto3 `optional` only when they are set, even if they are required.
  const isGuarded =
    field.oneof !== undefined || (field.label === "optional" && field.file.syntax === "proto3");
  const checksUnset =
    !isGuarded && (isList(field) || field.mapKey !== undefined || !mayBeMessage(field.type));
  return { ...rules, ...members, isRequired: rules.isRequired && !isGuarded, checksUnset };
}

type Read = (tree: RuleReader, group: string, type: Field["type"]) => ValueRules & { isRequired: boolean };

const readPgv: Read = (tree, group, type) => {
  const own = tree.group(group);
  const message =
    mayBeMessage(type) && group !== "repeated" && group !== "map" ? tree.group("message") : undefined;
  const groups = [message, ["any", "duration", "timestamp"].includes(group) ? own : undefined];
  return {
    family: "pgv",
    tree,
    own,
    isRequired: groups.map((rules) => rules?.flag("required")).includes(true),
    ignoresZero: own?.flag("ignore_empty") ?? false,
    skipsNested: message?.flag("skip") ?? false,
  };
};

const readProtovalidate: Read = (tree, group, type) => {
  tree.choice("ignore");
  for (const name of FORMER_IGNORES) tree.flag(name);
  const ignore = ignoreIn(tree.written);
  if (ignore === "IGNORE_ALWAYS")
    return {
      family: "protovalidate",
      tree: tree.dismiss(),
      isRequired: false,
      ignoresZero: false,
      skipsNested: true,
    };
  const hasZero = group === "repeated" || group === "map" || !mayBeMessage(type);
  return {
    family: "protovalidate",
    tree,
    own: tree.group(group),
    isRequired: tree.flag("required"),
    ignoresZero: ignore !== undefined && hasZero,
    skipsNested: false,
  };
};

/** The flags that protovalidate had before `ignore`. */
export const FORMER_IGNORES = ["skipped", "ignore_empty"];

/** What one level of a `buf.validate` option says to ignore, in today's words. */
export function ignoreIn(rules: Options): "IGNORE_ALWAYS" | "IGNORE_IF_ZERO_VALUE" | undefined {
  const value = optionValue(rules, "ignore");
  const ignore = value?.kind === "identifier" ? value.name : value?.kind === "number" ? value.text : "";
  if (/^(IGNORE_ALWAYS|3)$/.test(ignore) || optionFlag(rules, "skipped")) return "IGNORE_ALWAYS";
  const isForZero = /^(IGNORE_(IF|EMPTY|DEFAULT).*|[12])$/.test(ignore) || optionFlag(rules, "ignore_empty");
  return isForZero ? "IGNORE_IF_ZERO_VALUE" : undefined;
}

const mayBeMessage = (type: Field["type"]) =>
  type === undefined || (typeof type === "object" && type.kind === "message");

/** The members of protovalidate's own kind of oneof skip their zero values. */
function isInRuleOneof({ parent, name }: Field): boolean {
  return optionValues(parent?.options, MESSAGE_OPTION, "oneof", "fields").some(
    (member) => member.kind === "string" && member.value === name,
  );
}

/** Whether the rules inside a field's messages are switched off. */
export const skipsNested = (rules: ValueRules | undefined) =>
  Boolean(rules?.skipsNested || rules?.items?.skipsNested);

/** The name under which a type's rules stand. */
export function ruleGroupName(declared: Field["type"]): string {
  const type = unwrap(declared);
  if (typeof type !== "object") return type ?? "message";
  if (type.kind === "enum") return "enum";
  const name = wellKnownName(type) ?? "";
  return name === "FieldMask"
    ? "field_mask"
    : ["Any", "Duration", "Timestamp"].includes(name)
      ? name.toLowerCase()
      : "message";
}
