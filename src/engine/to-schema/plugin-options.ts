import { type Options, optionFlag, optionMessage, optionValues } from "../proto/literal.ts";
import type { Field } from "../proto/model.ts";
import { ruleGroupName } from "../rules/in-force.ts";
import { requirementsIn } from "../rules/requirements.ts";

/** The custom options of protoc-gen-jsonschema, and the fields of each. */
export const PLUGIN_OPTIONS = {
  file: ["ignore", "extension"],
  message: [
    "ignore",
    "all_fields_required",
    "allow_null_values",
    "disallow_additional_properties",
    "enums_as_constants",
  ],
  field: ["ignore", "required", "min_length", "max_length", "pattern"],
  enum: ["ignore", "enums_as_constants", "enums_as_strings_only", "enums_trim_prefix"],
} as const;

export type Level = keyof typeof PLUGIN_OPTIONS;

export function pluginOptions(owner: { options: Options }, level: Level): Options | undefined {
  return owner.options.size === 0
    ? undefined
    : optionMessage(owner.options, `(protoc.gen.jsonschema.${level}_options)`);
}

export function pluginFlag<L extends Level>(
  owner: { options: Options },
  level: L,
  name: (typeof PLUGIN_OPTIONS)[L][number],
): boolean {
  return optionFlag(pluginOptions(owner, level), name);
}

const PLUGIN_RULES = { min_length: "min_len", max_length: "max_len", pattern: "pattern" };

/** What the plugin's own string rules ask of a field, in words. */
export function pluginWords(field: Field): string[] {
  const options = ruleGroupName(field.type) === "string" ? pluginOptions(field, "field") : undefined;
  const rules = Object.entries(PLUGIN_RULES).map(
    ([option, rule]) => [rule, optionValues(options, option)] as const,
  );
  return requirementsIn(new Map(rules), field.type).map(({ words }) => words);
}
