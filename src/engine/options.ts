import type { Diagnostic } from "./diagnostic.ts";
import { didYouMean, nearest } from "./text/suggest.ts";

export type Direction = "to-schema" | "to-proto";
export type Target = ToSchemaOptions["target"];

interface OptionBase {
  name: string;
  /** What it does, in a few plain words. */
  label: string;
  group: string;
  help: string;
  /** Seldom needed, so the page folds it away. */
  isRare?: boolean;
  /** Why the option has no effect in the classic target. */
  notInClassic?: string;
}

/** One row of the option table. */
export type OptionSpec = OptionBase &
  (
    | { kind: "flag"; default: false }
    | { kind: "text"; default: string; placeholder: string }
    | { kind: "list"; default: readonly string[]; placeholder: string }
    | { kind: "choice"; default: string; choices: readonly string[] }
  );

const flag = { kind: "flag", default: false } as const;
const NOT_IN_PLUGIN = "protoc-gen-jsonschema has no such flag.";

const TO_SCHEMA = [
  {
    name: "target",
    label: "Target",
    kind: "choice",
    default: "2020-12",
    choices: ["2020-12", "draft-07", "tool", "strict-tool", "editor", "openapi", "classic"],
    group: "Target",
    help: "Where the schema will be used; classic gives the bytes of protoc-gen-jsonschema",
  },
  {
    name: "json_fieldnames",
    label: "Use camelCase JSON names",
    ...flag,
    group: "Fields",
    help: "Keys are JSON names such as orderId, instead of order_id",
  },
  {
    name: "proto_and_json_fieldnames",
    label: "Accept both names",
    ...flag,
    group: "Fields",
    help: "A key can be order_id or orderId, but not both at once",
  },
  {
    name: "all_fields_required",
    label: "Require every field",
    ...flag,
    group: "Fields",
    help: "Require all but optional fields and oneof members",
  },
  {
    name: "disallow_additional_properties",
    label: "Reject unknown keys",
    ...flag,
    group: "Fields",
    help: "A key that is no field is an error, which catches misspellings",
  },
  {
    name: "enforce_oneof",
    label: "Allow one field of a oneof",
    ...flag,
    group: "Fields",
    help: "At most one member of each oneof",
  },
  {
    name: "allow_null_values",
    label: "Accept null",
    ...flag,
    group: "Values",
    help: "Any field can be null, which protobuf reads as not set",
  },
  {
    name: "disallow_bigints_as_strings",
    label: "64-bit integers as numbers",
    ...flag,
    group: "Values",
    help: "They are not quoted, although protobuf itself prints them as strings",
  },
  {
    name: "lenient_scalars",
    label: "Accept every spelling",
    ...flag,
    group: "Values",
    help: "Accept all that ProtoJSON parsers take, such as a number in quotes",
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "expand_any",
    label: "Check inside Any",
    ...flag,
    group: "Values",
    help: "Check an Any against the loaded type that it names",
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "enums_as_strings_only",
    label: "Accept names only",
    ...flag,
    group: "Enums",
    help: "An enum value must be its name, not its number",
  },
  {
    name: "enums_trim_prefix",
    label: "Drop the name prefix",
    ...flag,
    group: "Enums",
    help: "COLOUR_RED becomes RED",
  },
  {
    name: "enums_as_constants",
    label: "Describe each value",
    ...flag,
    group: "Enums",
    help: "Each value is a const with its own comment",
    notInClassic: "protoc-gen-jsonschema takes this only as an option inside the .proto.",
  },
  {
    name: "descriptions",
    label: "Comments",
    kind: "choice",
    default: "written",
    choices: ["written", "joined", "none"],
    group: "Descriptions",
    help: "Comments as written, with wrapped lines joined, or left out",
    isRare: true,
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "field_titles",
    label: "Titles from comments",
    ...flag,
    group: "Descriptions",
    help: "A comment's short first paragraph is the field's title",
    isRare: true,
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "openapi_annotations",
    label: "Apply OpenAPI options",
    ...flag,
    group: "Descriptions",
    help: "Apply the options of grpc-gateway and gnostic",
    isRare: true,
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "bundle",
    label: "Put all types in one file",
    ...flag,
    group: "Output",
    help: "One file with every type",
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "annotate",
    label: "Keep field numbers",
    ...flag,
    group: "Output",
    help: "Add x-proto annotations, so that converting back gives the same .proto",
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "type_names_with_no_package",
    label: "Short definition names",
    isRare: true,
    ...flag,
    group: "Output",
    help: "Short definition names, unless they collide",
  },
  {
    name: "debug",
    label: "Show debug notes",
    isRare: true,
    ...flag,
    group: "Output",
    help: "Notes on what was loaded, skipped and timed",
  },
  {
    name: "prefix_schema_files_with_package",
    label: "A folder for each package",
    isRare: true,
    ...flag,
    group: "Files",
    help: "Write each file into a folder named after its package",
  },
  {
    name: "file_extension",
    label: "File ending",
    isRare: true,
    kind: "text",
    default: "json",
    placeholder: "json",
    group: "Files",
    help: "The ending of each file's name",
  },
  {
    name: "id_base",
    label: "Start of $id",
    isRare: true,
    kind: "text",
    default: "",
    placeholder: "https://example.com/",
    group: "Files",
    help: "Each file's $id is this followed by its name",
    notInClassic: NOT_IN_PLUGIN,
  },
  {
    name: "messages",
    label: "Only these types",
    isRare: true,
    kind: "list",
    default: [],
    placeholder: "Order+Customer",
    group: "Files",
    help: "Only these messages",
  },
] as const satisfies readonly OptionSpec[];

const TO_PROTO = [
  {
    name: "services",
    label: "Turn operations into rpcs",
    ...flag,
    group: "Style",
    help: "An rpc for each operation of an OpenAPI document",
  },
  {
    name: "keep_json",
    label: "Keep existing JSON working",
    ...flag,
    group: "Style",
    help: "Existing JSON must parse unchanged, at the cost of style",
  },
  {
    name: "tidy",
    label: "Share and simplify types",
    ...flag,
    group: "Style",
    help: "Share equal types, and simplify as a reviewer would",
  },
  {
    name: "rules",
    label: "Write validation rules",
    ...flag,
    group: "Style",
    help: "Constraints as buf.validate options, not comments",
  },
  {
    name: "split",
    label: "Split into files",
    kind: "choice",
    default: "none",
    choices: ["none", "files", "services"],
    group: "Style",
    help: "One .proto for each schema file, or for each service",
  },
  {
    name: "integer_type",
    label: "Integer type",
    kind: "choice",
    default: "int32",
    choices: ["int32", "int64"],
    group: "Numbers",
    help: "Where bounds, format and examples don't decide",
  },
  {
    name: "package",
    label: "Package",
    kind: "text",
    default: "",
    placeholder: "example.v1",
    group: "Names",
    help: "The package of the .proto",
  },
  {
    name: "root_name",
    label: "Root message",
    kind: "text",
    default: "",
    placeholder: "the title",
    group: "Names",
    help: "The name of the root message",
  },
  {
    name: "go_package",
    label: "Go package",
    isRare: true,
    kind: "text",
    default: "",
    placeholder: "example.com/api/v1",
    group: "Names",
    help: "The file option of that name",
  },
  {
    name: "java_package",
    label: "Java package",
    isRare: true,
    kind: "text",
    default: "",
    placeholder: "com.example.v1",
    group: "Names",
    help: "The file option of that name",
  },
  {
    name: "input",
    label: "Read file as",
    kind: "choice",
    default: "auto",
    choices: ["auto", "schema", "data"],
    group: "Source",
    help: "Whether the file is a schema, or data to infer one from",
  },
  {
    name: "root",
    label: "Start at",
    kind: "text",
    default: "",
    placeholder: "#/$defs/Order",
    group: "Source",
    help: "A JSON pointer to the schema to start from",
  },
] as const satisfies readonly OptionSpec[];

/** Every option of each direction, with its kind, default and help. */
export const OPTIONS: Record<Direction, readonly OptionSpec[]> = {
  "to-schema": TO_SCHEMA,
  "to-proto": TO_PROTO,
};

type ValueOf<Spec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Spec extends { kind: "flag" }
    ? boolean
    : Spec extends { kind: "list" }
      ? readonly string[]
      : string;
type ValuesOf<Table extends readonly OptionSpec[]> = {
  [Spec in Table[number] as Spec["name"]]: ValueOf<Spec>;
};

/** docs/to-schema.md describes each. */
export type ToSchemaOptions = ValuesOf<typeof TO_SCHEMA>;
/** docs/to-proto.md describes each. */
export type ToProtoOptions = ValuesOf<typeof TO_PROTO>;
export interface OptionsOf {
  "to-schema": ToSchemaOptions;
  "to-proto": ToProtoOptions;
}
export type OptionValue = boolean | string | readonly string[];
export type OptionValues = Readonly<Record<string, OptionValue | undefined>>;

/** Each preset lists the flags that it turns on; all other flags go off, and the target stays. */
export const PRESETS = {
  "CLI defaults": {},
  "What protobuf prints": {
    json_fieldnames: true,
    enforce_oneof: true,
    disallow_additional_properties: true,
  },
  "What protobuf accepts": {
    proto_and_json_fieldnames: true,
    allow_null_values: true,
    enforce_oneof: true,
    disallow_additional_properties: true,
    lenient_scalars: true,
  },
} as const satisfies Record<string, Partial<ToSchemaOptions>>;

/** The same for the other direction. */
export const TO_PROTO_PRESETS = {
  "CLI defaults": {},
  "New gRPC API": { services: true, tidy: true, rules: true },
  "Keep my JSON working": { keep_json: true },
} as const satisfies Record<string, Partial<ToProtoOptions>>;

function fits(spec: OptionSpec, value: unknown): value is OptionValue {
  if (spec.kind === "flag") return typeof value === "boolean";
  if (spec.kind === "list") return Array.isArray(value) && value.every((item) => typeof item === "string");
  return typeof value === "string" && (spec.kind === "text" || spec.choices.includes(value));
}

/** Fills in the defaults. Unknown names and values of the wrong kind are left out. */
export function resolveOptions<D extends Direction>(
  direction: D,
  given: Readonly<Record<string, unknown>> = {},
): OptionsOf[D] {
  const entries = OPTIONS[direction].map((spec) => [
    spec.name,
    fits(spec, given[spec.name]) ? given[spec.name] : spec.default,
  ]);
  return Object.fromEntries(entries);
}

/** A warning for each given option that `resolveOptions` leaves out. */
export function optionFaults(
  direction: Direction,
  given: Readonly<Record<string, unknown>> = {},
): Diagnostic[] {
  return Object.entries(given).flatMap(([name, value]): Diagnostic[] => {
    const spec = OPTIONS[direction].find((candidate) => candidate.name === name);
    if (value === undefined || (spec && fits(spec, value))) return [];
    if (!spec) return [unknownOption(direction, name)];
    const wanted = spec.kind === "choice" ? expectation(spec) : IN_CODE[spec.kind];
    return [
      {
        severity: "warning",
        code: "bad-option",
        message: `Option "${name}" takes ${wanted}, so this value is ignored.`,
      },
    ];
  });
}

const IN_CODE = { flag: "true or false", text: "a string", list: "an array of strings" };

function unknownOption(direction: Direction, name: string): Diagnostic {
  const names = OPTIONS[direction].map((spec) => spec.name);
  const message = `Unknown option "${name}" is ignored.${didYouMean(nearest(name, names))}`;
  return { severity: "warning", code: "unknown-option", message };
}

/** The options whose values differ from their defaults, in the table's order. */
export function changedOptions(direction: Direction, values: OptionValues): Record<string, OptionValue> {
  const changed: Record<string, OptionValue> = {};
  for (const spec of OPTIONS[direction]) {
    const value = values[spec.name];
    if (value !== undefined && String(value) !== String(spec.default)) changed[spec.name] = value;
  }
  return changed;
}

/** Writes options as the items of a protoc parameter list. */
export function formatOptions(values: Readonly<Record<string, OptionValue>>): string[] {
  return Object.entries(values).map(([name, value]) => {
    if (value === true) return name;
    return typeof value === "object" ? `${name}=[${value.join("+")}]` : `${name}=${value}`;
  });
}

/** Reads a comma-separated list as protoc passes it. An unknown name is a warning, a bad value an error. */
export function parseOptions<D extends Direction>(
  direction: D,
  list: string,
): { value: Partial<OptionsOf[D]>; diagnostics: Diagnostic[] } {
  const table = OPTIONS[direction];
  const entries: [string, OptionValue][] = [];
  const diagnostics: Diagnostic[] = [];
  for (const item of list
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean)) {
    const equals = item.indexOf("=");
    const name = equals < 0 ? item : item.slice(0, equals).trim();
    const spec = table.find((candidate) => candidate.name === name);
    if (!spec) {
      diagnostics.push(unknownOption(direction, name));
      continue;
    }
    const value = parseValue(spec, equals < 0 ? undefined : item.slice(equals + 1).trim());
    if (fits(spec, value)) entries.push([name, value]);
    else
      diagnostics.push({
        severity: "error",
        code: "bad-option",
        message: `Option "${name}" takes ${expectation(spec)}.`,
      });
  }
  return { value: Object.fromEntries(entries) as Partial<OptionsOf[D]>, diagnostics };
}

function parseValue(spec: OptionSpec, text: string | undefined): OptionValue | undefined {
  if (spec.kind === "flag")
    return text === undefined || text === "true" ? true : text === "false" ? false : undefined;
  return spec.kind === "list" && text !== undefined ? splitNames(text) : text;
}

/** Splits `[A+B]`, `A+B` or `A, B` into names. */
export function splitNames(text: string): string[] {
  return text.split(/[[\]+,\s]+/).filter(Boolean);
}

function expectation(spec: OptionSpec): string {
  if (spec.kind === "flag") return "no value, or true or false";
  if (spec.kind === "choice") return `one of ${spec.choices.join(", ")}`;
  return spec.kind === "list" ? `a list, as in ${spec.name}=[A+B]` : `a value, as in ${spec.name}=…`;
}
