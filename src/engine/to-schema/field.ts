import { translateRe2 } from "../patterns/from-re2.ts";
import { fieldBehaviours, isRequired } from "../proto/features.ts";
import { optionFlag, optionNumber, optionValue } from "../proto/literal.ts";
import type { Field } from "../proto/model.ts";
import { holdsNull, unwrap } from "../proto/well-known.ts";
import { type Family, type FieldRules, rulesOn } from "../rules/in-force.ts";
import { annotateField } from "./annotate.ts";
import type { Context } from "./context.ts";
import { defaultValue } from "./default-value.ts";
import { titleInComment } from "./descriptions/descriptions.ts";
import { withExamples } from "./examples.ts";
import { annotatedKeywords, annotatedLimits } from "./other-generators/apply.ts";
import type { PartialUpdates } from "./partial-update.ts";
import { pluginOptions } from "./plugin-options.ts";
import { isCollection, underRules } from "./rules/field.ts";
import { patternSchemas } from "./rules/pattern.ts";
import { allOf, orNull, type Schema } from "./schema.ts";
import type { ValueUse } from "./value.ts";

/** What a message's options, and the run's, say about its fields. */
export interface FieldSettings {
  allowsNull: boolean;
  enumsAsConstants: boolean;
  /** The families of rules that count on its fields, and whether any count inside their messages. */
  families: readonly Family[];
  withNestedRules: boolean;
  /** Whether the message is, or lies in, the resource of an update. */
  isPartial: boolean;
  updates: PartialUpdates;
}

export interface Property {
  schema: Schema;
  /** The schema of a value that sets the field: without null, and without annotations. */
  value: Schema;
  rules: readonly FieldRules[];
  /** Whether the message is invalid without a value here. */
  mustBeSet: boolean;
  /** Whether null is accepted and means "unset". */
  nullIsUnset: boolean;
}

export function fieldProperty(field: Field, settings: FieldSettings, context: Context): Property {
  const { families, withNestedRules, enumsAsConstants, isPartial, updates } = settings;
  const hasOptions = field.options.size > 0;
  const variant = { withRules: withNestedRules, isPartial: updates.holdsPartial(field, isPartial) };
  const use: ValueUse = { type: field.type, variant, enumsAsConstants };
  const isAnnotated = hasOptions && context.options.openapi_annotations;
  const rules = [
    ...(hasOptions ? families.map((family) => rulesOn(field, family, context.onRule)) : []),
    isAnnotated ? annotatedLimits(field, context) : undefined,
  ].filter((one) => one !== undefined);
  const { schema: checked, isDemanded } = underRules(field, rules, use, context);
  const behaviours = hasOptions ? fieldBehaviours(field) : [];
  const isMarkedRequired = behaviours.includes("REQUIRED") && !field.oneof && !isPartial;
  const mustBeSet = isDemanded || isRequired(field) || isMarkedRequired;
  const nullIsUnset = settings.allowsNull && !mustBeSet && (isCollection(field) || !holdsNull(field.type));
  const ruled = hasOptions ? withPluginRules(field, checked, context) : checked;
  const isNullable = nullIsUnset && (isCollection(field) || field.type !== undefined);
  let schema: Schema = { source: field, ...(isNullable ? orNull(ruled) : ruled) };
  if (hasOptions) Object.assign(schema, annotationsOf(field, behaviours, context));
  if (!isCollection(field))
    for (const one of rules) schema = withExamples(schema, { ...use, rules: one }, context);
  if (isAnnotated) Object.assign(schema, annotatedKeywords(field, context));
  // A title is printed first.
  const title = schema.title ?? (context.options.field_titles ? titleInComment(field) : undefined);
  if (title) schema = { title, ...schema };
  if (context.options.annotate) schema["x-proto"] = annotateField(field);
  return { schema, value: ruled, rules, mustBeSet, nullIsUnset };
}

function annotationsOf(field: Field, behaviours: readonly string[], context: Context): Schema {
  return {
    default: defaultValue(field, context),
    deprecated: optionFlag(field.options, "deprecated") || undefined,
    readOnly: behaviours.includes("OUTPUT_ONLY") || undefined,
    writeOnly: behaviours.includes("INPUT_ONLY") || undefined,
  };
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
  if (typeof schema.additionalProperties === "object")
    return { ...schema, additionalProperties: allOf(schema.additionalProperties, rules) };
  return isCollection(field) ? schema : allOf(schema, rules);
}

function asEcmaScript(pattern: string): string | undefined {
  try {
    new RegExp(pattern, "u");
    return pattern;
  } catch {
    return translateRe2(pattern);
  }
}
