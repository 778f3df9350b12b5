import { literalBoolean, literalNumber, NO_OPTIONS } from "../proto/literal.ts";
import { type Enum, type Field, INTEGER_RANGES, type Message, type Scalar } from "../proto/model.ts";
import { unwrap, wellKnownName } from "../proto/well-known.ts";
import { ruleGroupName, type ValueRules } from "../rules/in-force.ts";
import type { RuleReader } from "../rules/reader.ts";
import { NOT_ZERO, requirementsIn } from "../rules/requirements.ts";
import { listedValues } from "../rules/values.ts";
import type { Context, Variant } from "./context.ts";
import { enumAmong, enumSchema, takesAnyNumber, usesConstants } from "./enum.ts";
import type { Checked } from "./rules/checked.ts";
import { isObscure, withNamedRules } from "./rules/named.ts";
import { checkedFloat, checkedInteger } from "./rules/numbers.ts";
import { checkedBytes, checkedString } from "./rules/strings.ts";
import { integersAmong, keySchema, scalarSchema, withWidth } from "./scalars.ts";
import { allOf, anyOf, oneOfValues, type Schema } from "./schema.ts";
import { wellKnownSchema } from "./well-known.ts";

/** How one value is to be written: a singular field's, a list's item, or a map's key or value. */
export interface ValueUse {
  type?: Field["type"];
  rules?: ValueRules;
  /** Which definition of a message type applies. */
  variant: Variant;
  enumsAsConstants: boolean;
  isKey?: boolean;
  nonZero?: boolean;
}

const TIME_RULES = ["const", "lt", "lte", "gt", "gte", "in", "not_in", "lt_now", "gt_now", "within"];

export function checkedValue(use: ValueUse, context: Context): Checked {
  const checked = withKeywords(use, context);
  if (!use.rules || !context.flavour.namesRules || !isObscure(checked.schema)) return checked;
  const under = (own?: RuleReader, nonZero = false) =>
    withKeywords({ ...use, rules: use.rules && { ...use.rules, own }, nonZero }, context).schema;
  const { own } = use.rules;
  const parts = requirementsIn(own?.written ?? NO_OPTIONS, use.type).map(({ rules, words }) => ({
    schema: under(own?.only(rules)),
    words,
  }));
  if (use.nonZero) parts.push({ schema: under(undefined, true), words: NOT_ZERO });
  return { ...checked, schema: withNamedRules(under(), parts) };
}

function withKeywords(use: ValueUse, context: Context): Checked {
  const type = unwrap(use.type);
  const rules = use.rules?.own;
  if (type === undefined) return { schema: {}, allowsZero: true };
  if (typeof type === "object" && type.kind === "message")
    return { schema: messageValue(type, rules, use, context), allowsZero: true };
  const checked =
    typeof type === "string" ? scalarValue(type, use, context) : enumValue(type, rules, use, context);
  if (!use.nonZero || !checked.allowsZero) return checked;
  const isText = type === "string" || type === "bytes";
  const nonZero: Schema = isText ? { type: "string", minLength: 1 } : { not: zeroSchema(use, context) };
  return { schema: allOf(checked.schema, nonZero), allowsZero: false };
}

/** Every spelling of a scalar's or an enum's zero value. */
export function zeroSchema({ type, isKey }: Pick<ValueUse, "type" | "isKey">, context: Context): Schema {
  if (type === undefined) return { type: "null" };
  if (typeof type === "object") return type.kind === "enum" ? enumAmong(type, [0], context) : { const: null };
  if (type === "string" || type === "bytes") return { const: "" };
  if (isKey) return { const: type === "bool" ? "false" : "0" };
  if (type === "bool") return { const: false };
  const range = INTEGER_RANGES[type];
  if (range) return integersAmong([0n], range, context);
  return context.options.lenient_scalars
    ? anyOf([{ const: 0 }, { type: "string", pattern: "^-?0(?:\\.0+)?$" }])
    : { const: 0 };
}

function scalarValue(
  type: Scalar,
  { rules: valueRules, isKey = false, nonZero = false }: ValueUse,
  context: Context,
): Checked {
  const plain = isKey ? (keySchema(type, context) ?? {}) : scalarSchema(type, context);
  if (!valueRules?.own) return { schema: plain, allowsZero: true };
  const { own: rules, family } = valueRules;
  const range = INTEGER_RANGES[type];
  if (range) {
    const { schema, allowsZero } = checkedInteger(rules, range, plain, isKey, context);
    return { schema: isKey ? schema : withWidth(schema, range, context), allowsZero };
  }
  if (type === "float" || type === "double") return checkedFloat(rules, family, type, plain, context);
  if (type === "string") return checkedString(rules, family, nonZero, context);
  if (type === "bytes") return checkedBytes(rules, plain, nonZero, context);
  const constant = rules.values("const", literalBoolean).at(-1);
  return {
    schema: constant === undefined ? plain : { const: isKey ? `${constant}` : constant },
    allowsZero: constant !== true,
  };
}

function enumValue(type: Enum, rules: RuleReader | undefined, use: ValueUse, context: Context): Checked {
  const plain = () =>
    wellKnownSchema(type, context) ??
    (use.enumsAsConstants && !usesConstants(type, context)
      ? enumSchema(type, true, context)
      : { $ref: context.define(type) });
  if (!rules || wellKnownName(type) === "NullValue") return { schema: plain(), allowsZero: true };
  const { only, except, allows } = listedValues((name) => rules.values(name, literalNumber));
  const declared = type.values.map(({ number }) => number);
  const mustBeDeclared = rules.flag("defined_only");
  const allowsZero = allows(0);
  if (only)
    return {
      schema: enumAmong(
        type,
        only.filter((number) => !mustBeDeclared || declared.includes(number)),
        context,
      ),
      allowsZero,
    };
  if (mustBeDeclared && takesAnyNumber(type, context))
    return { schema: enumAmong(type, declared.filter(allows), context), allowsZero };
  return {
    schema: except.length > 0 ? allOf(plain(), { not: enumAmong(type, except, context) }) : plain(),
    allowsZero,
  };
}

function messageValue(type: Message, rules: RuleReader | undefined, use: ValueUse, context: Context): Schema {
  const schema = wellKnownSchema(type, context) ?? { $ref: context.define(type, use.variant) };
  if (!rules || ruleGroupName(type) === "message") return schema;
  if (wellKnownName(type) !== "Any") {
    rules.decline(...TIME_RULES);
    return schema;
  }
  const { only, except } = listedValues((name) => rules.strings(name));
  if (!only && except.length === 0) return schema;
  const urls = only ? oneOfValues(only) : { not: oneOfValues(except) };
  return { ...schema, type: "object", properties: new Map([["@type", urls]]), required: only && ["@type"] };
}
