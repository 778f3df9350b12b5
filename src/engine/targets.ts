import { OPTIONS, type OptionValue, resolveOptions, type Target, type ToSchemaOptions } from "./options.ts";

/** An option whose value a target does not leave to the user. */
export interface Decision {
  value: OptionValue;
  reason: string;
}

export interface TargetSpec {
  /** Where the schema will be used, in words. */
  label: string;
  /** Absent from classic, which has a writer of its own. */
  draft?: "2020-12" | "draft-07";
  decides: Partial<Record<string, Decision>>;
  /** Why no options can give it protobuf's verdicts. */
  differs?: string;
  /** A key that its schemas allow at the root, although it is no field. */
  rootKey?: string;
}

const deciding = (value: OptionValue, reason: string, ...names: (keyof ToSchemaOptions)[]) =>
  Object.fromEntries(names.map((name) => [name, { value, reason }]));

const notInClassic = OPTIONS["to-schema"].flatMap(({ name, default: value, notInClassic: reason }) =>
  reason ? [[name, { value, reason }] as const] : [],
);

const FOR_TOOLS = {
  ...deciding(true, "A model writes the JSON that protobuf prints.", "json_fieldnames"),
  ...deciding(
    false,
    "A model writes the JSON that protobuf prints.",
    "proto_and_json_fieldnames",
    "disallow_bigints_as_strings",
    "lenient_scalars",
    "enums_trim_prefix",
  ),
  ...deciding(true, "Gemini takes an enum only as a list of strings.", "enums_as_strings_only"),
  ...deciding(false, "Gemini takes an enum only as a list of strings.", "enums_as_constants"),
  ...deciding(false, "Providers refuse the keywords that this needs.", "expand_any", "annotate"),
  ...deciding(false, "A model reads a field's whole comment in its description.", "field_titles"),
  ...deciding(false, "A tool's schema has its message at the root.", "bundle"),
};

export const TARGETS: Record<Target, TargetSpec> = {
  "2020-12": { label: "JSON Schema 2020-12", draft: "2020-12", decides: {} },
  "draft-07": { label: "JSON Schema draft-07", draft: "draft-07", decides: {} },
  tool: {
    label: "LLM or MCP tool",
    draft: "2020-12",
    decides: {
      ...FOR_TOOLS,
      ...deciding(
        false,
        "Anthropic refuses oneOf at the root, so a oneof is described in words.",
        "enforce_oneof",
      ),
    },
    differs: "A tool's schema is kept short and simple, and differs from ProtoJSON here.",
  },
  "strict-tool": {
    label: "LLM tool in strict mode",
    draft: "2020-12",
    decides: {
      ...FOR_TOOLS,
      ...deciding(true, "Strict modes take only closed objects.", "disallow_additional_properties"),
      ...deciding(true, "Every key must be there, so null stands for an unset field.", "allow_null_values"),
      ...deciding(true, "Each member of a oneof has a branch of its own.", "enforce_oneof"),
    },
    differs: "A strict tool's schema wants every key, and takes only a part of ProtoJSON.",
  },
  editor: {
    label: "Config in an editor",
    draft: "draft-07",
    decides: {
      ...deciding(true, "A clash in a oneof is always marked at its key.", "enforce_oneof"),
      ...deciding(false, "Editors get each value's comment in enumDescriptions.", "enums_as_constants"),
    },
    rootKey: "$schema",
  },
  openapi: {
    label: "OpenAPI 3.1",
    draft: "2020-12",
    decides: {
      ...deciding(true, "An OpenAPI document holds every type.", "bundle"),
      ...deciding(false, "There is only one file.", "prefix_schema_files_with_package"),
      ...deciding("", "An OpenAPI document has no $id.", "id_base"),
    },
  },
  classic: {
    label: "Classic plugin output",
    decides: Object.fromEntries(notInClassic),
    differs: "The classic schema differs from ProtoJSON here.",
  },
};

/** The options with their defaults filled in, and with what their target decides. */
export function settleOptions(given: Partial<ToSchemaOptions> = {}): ToSchemaOptions {
  const options = resolveOptions("to-schema", given);
  const decided = Object.entries(TARGETS[options.target].decides).map(([name, one]) => [name, one?.value]);
  return { ...options, ...Object.fromEntries(decided) };
}

export const isClassic = ({ target }: Pick<ToSchemaOptions, "target">) => !TARGETS[target].draft;
