import { hasPresence } from "../../../proto/features.ts";
import { NO_OPTIONS } from "../../../proto/literal.ts";
import type { Field } from "../../../proto/model.ts";
import { ruleGroupName, type ValueRules } from "../../../rules/in-force.ts";
import { asSentence, celIn, NOT_ZERO, requirementsIn } from "../../../rules/requirements.ts";
import type { Member } from "../../exclusions.ts";
import { pluginWords } from "../../plugin-options.ts";

/** An enum's rules show in its list of values. */
const isEnum = (type: Field["type"]) => ruleGroupName(type) === "enum";

/** A field's rules and annotations in words, since most have no keyword in strict modes. */
export function sentencesOn({ field, schema, rules }: Member): string | undefined {
  const words = rules.flatMap((one) => [
    ...(one.isRequired && !hasPresence(field) && !isEnum(field.type) ? [NOT_ZERO] : []),
    ...wordsOn(one, field.type),
    ...wordsOn(one.items, field.type).map((text) => text.replace(/^must/, "Each item must")),
  ]);
  const shown = (value: unknown) =>
    JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part));
  const sentences = [
    ...(schema.deprecated ? ["Deprecated"] : []),
    ...words,
    ...pluginWords(field),
    ...(schema.default === undefined ? [] : [`The default is ${shown(schema.default)}`]),
    ...(schema.examples ? [`For example: ${schema.examples.map(shown).join(", ")}`] : []),
  ];
  return [...new Set(sentences)].map(asSentence).join(" ") || undefined;
}

function wordsOn(rules: ValueRules | undefined, type: Field["type"]): string[] {
  if (!rules) return [];
  const requirements = requirementsIn(rules.own?.written ?? NO_OPTIONS, type).filter(
    ({ name }) => !isEnum(type) || !/^(const|in|not_in|defined_only)$/.test(name),
  );
  const unless = rules.ignoresZero ? ", unless it is zero or empty" : "";
  return [...requirements.map(({ words }) => words + unless), ...celIn(rules.tree.written)];
}
