import { type Options, optionFlag, optionMessage } from "../proto/literal.ts";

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
