import { hasPresence, isList } from "../../proto/features.ts";
import type { Field } from "../../proto/model.ts";
import { unwrap } from "../../proto/well-known.ts";
import { type FieldRules, skipsNested, type ValueRules } from "../../rules/in-force.ts";
import type { Context } from "../context.ts";
import { withExamples } from "../examples.ts";
import { allOf, anyOf, isSameSchema, type Schema } from "../schema.ts";
import { checkedValue, type ValueUse, zeroSchema } from "../value.ts";
import type { Checked } from "./checked.ts";

export interface RuledField {
  schema: Schema;
  /** Whether the rules fail when the field is left out. */
  isDemanded: boolean;
}

/** The schema of a field's value under all these rules, each family with its own meaning. */
export function underRules(
  field: Field,
  rules: readonly FieldRules[],
  base: ValueUse,
  context: Context,
): RuledField {
  // A type has one definition without rules, so one family's skip takes the other's out of the schema too.
  const use = rules.some(skipsNested) ? { ...base, variant: { ...base.variant, withRules: false } } : base;
  if (rules.length === 0) return { schema: checkedField(field, use, context).schema, isDemanded: false };
  const parts = rules.map((one) => underFamily(field, one, use, context));
  // Files that are moving from one family to the other say everything twice.
  const [first = {}, ...others] = parts.map(({ schema }) => schema);
  const different = others.filter((other) => !isSameSchema(first, other));
  return {
    schema: different.length > 0 ? allOf(first, ...different) : first,
    isDemanded: parts.some(({ isDemanded }) => isDemanded),
  };
}

function underFamily(field: Field, rules: FieldRules, base: ValueUse, context: Context): RuledField {
  const use: ValueUse = { ...base, rules, nonZero: rules.isRequired && !hasPresence(field) };
  const { schema, allowsZero } = checkedField(field, use, context);
  if (field.type !== undefined) rules.tree.finish();
  if (allowsZero || use.nonZero || !rules.ignoresZero) {
    const failsUnset = rules.checksUnset && !allowsZero && !field.options.has("default");
    return { schema, isDemanded: rules.isRequired || failsUnset };
  }
  const zero = isCollection(field)
    ? emptyCollection(field)
    : zeroSchema({ type: unwrap(field.type) }, context);
  return { schema: orZero(schema, zero, context), isDemanded: rules.isRequired };
}

/** An editor reports the first branch when none fits, so there the rules come first. */
const orZero = (schema: Schema, zero: Schema, { flavour }: Context) =>
  anyOf(flavour.namesRules ? [schema, zero] : [zero, schema]);

export const isCollection = (field: Field) => isList(field) || field.mapKey !== undefined;

export function emptyCollection(field: Field): Schema {
  return field.mapKey ? { type: "object", maxProperties: 0 } : { type: "array", maxItems: 0 };
}

function checkedField(field: Field, use: ValueUse, context: Context): Checked {
  if (!isCollection(field)) return checkedValue(use, context);
  const { own, items, keys } = use.rules ?? {};
  const [minName, maxName] = field.mapKey ? ["min_pairs", "max_pairs"] : ["min_items", "max_items"];
  const least = Math.max(own?.count(minName) ?? 0, use.nonZero ? 1 : 0) || undefined;
  const most = own?.count(maxName);
  if (!field.mapKey) {
    const schema: Schema = {
      type: "array",
      items: memberSchema(use, items, context),
      minItems: least,
      maxItems: most,
      uniqueItems: own?.flag("unique") || undefined,
    };
    return { schema, allowsZero: !least };
  }
  const names = memberSchema({ ...use, type: field.mapKey, isKey: true }, keys, context);
  const schema: Schema = {
    type: "object",
    propertyNames: Object.keys(names).length > 0 ? names : undefined,
    additionalProperties: memberSchema(use, items, context),
    minProperties: least,
    maxProperties: most,
  };
  return { schema, allowsZero: !least };
}

/** An item, a key or a map's value is always there, so `required` asks nothing of it. */
function memberSchema(outer: ValueUse, rules: ValueRules | undefined, context: Context): Schema {
  const use: ValueUse = { ...outer, rules, nonZero: false };
  const { schema, allowsZero } = checkedValue(use, context);
  const zero = rules?.ignoresZero && !allowsZero && zeroSchema({ ...use, type: unwrap(use.type) }, context);
  return withExamples(zero ? orZero(schema, zero, context) : schema, use, context);
}
