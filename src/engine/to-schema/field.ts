import { resolveOptions } from "../options.ts";
import { translateRe2 } from "../patterns/from-re2.ts";
import { hasPresence, isList, isMessageField, isRequired } from "../proto/features.ts";
import { optionFlag, optionNumber, optionValue, optionValues } from "../proto/literal.ts";
import type { Field } from "../proto/model.ts";
import { holdsNull, unwrap } from "../proto/well-known.ts";
import { annotateField } from "./annotate.ts";
import { Context } from "./context.ts";
import { defaultValue } from "./default-value.ts";
import { withExamples } from "./examples.ts";
import { pluginOptions } from "./plugin-options.ts";
import type { Checked } from "./rules/checked.ts";
import { patternSchemas } from "./rules/pattern.ts";
import { Rules } from "./rules/read.ts";
import { allOf, anyOf, orNull, type Schema } from "./schema.ts";
import { checkedValue, ruleGroupName, type ValueUse, zeroSchema } from "./value.ts";

/** What a message's options, and the run's, say about its fields. */
export interface FieldSettings {
  allowsNull: boolean;
  enumsAsConstants: boolean;
  withRules: boolean;
  /** The members of a `(buf.validate.message).oneof`, whose rules skip the zero value. */
  skipsZero: ReadonlySet<string>;
}

export interface Property {
  schema: Schema;
  /** Whether the message is invalid without a value here. */
  mustBeSet: boolean;
  /** Whether null is accepted and means "unset". */
  nullIsUnset: boolean;
}

export function fieldProperty(field: Field, settings: FieldSettings, context: Context): Property {
  const hasOptions = field.options.size > 0;
  const isCollection = isList(field) || field.mapKey !== undefined;
  const { schema: checked, use, isDemanded } = underRules(field, isCollection, settings, context);
  const behaviours = hasOptions ? fieldBehaviours(field) : [];
  const mustBeSet = isDemanded || isRequired(field) || (behaviours.includes("REQUIRED") && !field.oneof);
  const nullIsUnset = settings.allowsNull && !mustBeSet && (isCollection || !holdsNull(field.type));
  const ruled = hasOptions ? withPluginRules(field, checked, context) : checked;
  const isNullable = nullIsUnset && (isCollection || field.type !== undefined);
  let schema: Schema = { source: field, ...(isNullable ? orNull(ruled) : ruled) };
  if (hasOptions) Object.assign(schema, annotationsOf(field, behaviours, context));
  if (!isCollection) schema = withExamples(schema, use, context);
  if (context.options.annotate) schema["x-proto"] = annotateField(field);
  return { schema, mustBeSet, nullIsUnset };
}

/** The schema of a field's value under its validation rules, and whether those fail when it is left out. */
function underRules(field: Field, isCollection: boolean, settings: FieldSettings, context: Context) {
  const { withRules, enumsAsConstants } = settings;
  const given = withRules && field.options.size > 0 ? Rules.of(field, context) : undefined;
  const { rules, withNestedRules, skipsZero } = readIgnore(given, field.type, withRules);
  const isImplicit = !hasPresence(field);
  const required = rules !== undefined && isRequiredBy(rules, field);
  const use: ValueUse = {
    type: field.type,
    rules,
    withNestedRules,
    enumsAsConstants,
    nonZero: required && isImplicit,
  };
  const { schema, allowsZero } = isCollection
    ? checkedCollection(field, use, context)
    : checkedValue(use, context);
  const ignoresZero =
    rules?.group(groupNameOf(field))?.flag("ignore_empty") ||
    (isImplicit && (skipsZero || settings.skipsZero.has(field.name)));
  if (field.type !== undefined) rules?.finish();
  if (allowsZero || use.nonZero || !ignoresZero)
    return { schema, use, isDemanded: required || (isImplicit && !allowsZero) };
  const zero = isCollection ? emptyCollection(field) : zeroSchema({ type: unwrap(field.type) }, context);
  return { schema: anyOf([zero, schema]), use, isDemanded: required };
}

function isRequiredBy(rules: Rules, { type }: Field): boolean {
  return (
    rules.flag("required") ||
    [ruleGroupName(type), "message"].some((name) => rules.group(name)?.flag("required"))
  );
}

function groupNameOf(field: Field): string {
  if (isList(field)) return "repeated";
  return field.mapKey ? "map" : ruleGroupName(field.type);
}

function annotationsOf(field: Field, behaviours: readonly string[], context: Context): Schema {
  return {
    default: defaultValue(field, context),
    deprecated: optionFlag(field.options, "deprecated") || undefined,
    readOnly: behaviours.includes("OUTPUT_ONLY") || undefined,
    writeOnly: behaviours.includes("INPUT_ONLY") || undefined,
  };
}

/** The names of a field's rules that its schema leaves out, or checks only loosely. */
export function unstatedRules(field: Field): string[] {
  const context = new Context(resolveOptions("to-schema"));
  const settings = {
    allowsNull: false,
    enumsAsConstants: false,
    withRules: true,
    skipsZero: new Set<string>(),
  };
  fieldProperty(field, settings, context);
  return [...context.unstated];
}

/** Applies `ignore`, under its present and former names, and protoc-gen-validate's `skip`. */
function readIgnore(rules: Rules | undefined, type: Field["type"], withRules: boolean) {
  const ignore = rules?.choice("ignore") ?? "";
  if (/^(IGNORE_ALWAYS|3)$/.test(ignore) || rules?.flag("skipped"))
    return { rules: undefined, withNestedRules: false, skipsZero: false };
  const isSkipped = typeof type === "object" && rules?.group("message")?.flag("skip");
  const skipsZero =
    /^(IGNORE_(IF|EMPTY|DEFAULT).*|[12])$/.test(ignore) || rules?.flag("ignore_empty") === true;
  return { rules, withNestedRules: withRules && !isSkipped, skipsZero };
}

function checkedCollection(field: Field, use: ValueUse, context: Context): Checked {
  const rules = use.rules?.group(field.mapKey ? "map" : "repeated");
  const member = (type: Field["type"], name: string): Schema => {
    const inner = readIgnore(rules?.group(name), type, use.withNestedRules);
    const innerUse: ValueUse = { ...use, ...inner, type, nonZero: false, isKey: name === "keys" };
    // An item is always there, so `required` asks nothing of it.
    inner.rules?.flag("required");
    inner.rules?.group("message")?.flag("required");
    const { schema, allowsZero } = checkedValue(innerUse, context);
    const skipsZero =
      inner.rules?.group(ruleGroupName(type))?.flag("ignore_empty") ||
      (inner.skipsZero && (name === "keys" || !isMessageField(field)));
    const whole =
      skipsZero && !allowsZero
        ? anyOf([zeroSchema({ ...innerUse, type: unwrap(type) }, context), schema])
        : schema;
    return withExamples(whole, innerUse, context);
  };
  const [minName, maxName] = field.mapKey ? ["min_pairs", "max_pairs"] : ["min_items", "max_items"];
  const least = Math.max(rules?.count(minName) ?? 0, use.nonZero ? 1 : 0) || undefined;
  const most = rules?.count(maxName);
  if (!field.mapKey) {
    const items = member(field.type, "items");
    return {
      schema: {
        type: "array",
        items,
        minItems: least,
        maxItems: most,
        uniqueItems: rules?.flag("unique") || undefined,
      },
      allowsZero: !least,
    };
  }
  const keys = member(field.mapKey, "keys");
  const propertyNames = Object.keys(keys).length > 0 ? keys : undefined;
  const additionalProperties = member(field.type, "values");
  return {
    schema: {
      type: "object",
      propertyNames,
      additionalProperties,
      minProperties: least,
      maxProperties: most,
    },
    allowsZero: !least,
  };
}

export function emptyCollection(field: Field): Schema {
  return field.mapKey ? { type: "object", maxProperties: 0 } : { type: "array", maxItems: 0 };
}

export function fieldBehaviours(field: Field): string[] {
  return optionValues(field.options, "(google.api.field_behavior)").map((value) =>
    value.kind === "identifier" ? value.name : "",
  );
}

/** The plugin's own string rules, which apply to each string of a list or map too. */
function withPluginRules(field: Field, schema: Schema, context: Context): Schema {
  const options = pluginOptions(field, "field");
  if (!options || unwrap(field.type) !== "string") return schema;
  const written = optionValue(options, "pattern");
  const pattern = written?.kind === "string" && written.value ? asEcmaScript(written.value) : "";
  const place = { file: field.file.path, span: written?.span };
  if (pattern === undefined)
    context.warn("bad-rule", "This pattern is not a valid regular expression, so it is not checked.", place);
  const length = (name: string) => Math.max(optionNumber(options, name) ?? 0, 0) || undefined;
  const rules = allOf(
    { type: "string", minLength: length("min_length"), maxLength: length("max_length") },
    ...(pattern ? patternSchemas(pattern, context, place) : []),
  );
  if (schema.items) return { ...schema, items: allOf(schema.items, rules) };
  if (schema.additionalProperties)
    return { ...schema, additionalProperties: allOf(schema.additionalProperties, rules) };
  return isList(field) || field.mapKey ? schema : allOf(schema, rules);
}

function asEcmaScript(pattern: string): string | undefined {
  try {
    new RegExp(pattern, "u");
    return pattern;
  } catch {
    return translateRe2(pattern);
  }
}
