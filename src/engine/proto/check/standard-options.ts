import { didYouMean, nearest } from "../../text/suggest.ts";
import { isSince2024, usesEditions } from "../features.ts";
import { type Literal, literalInteger } from "../literal.ts";
import type { ProtoFile } from "../model.ts";
import type { Report } from "../report.ts";
import { checkChoice, checkPlainValue } from "./literal.ts";

export const OPTION_MESSAGES = {
  file: "FileOptions",
  message: "MessageOptions",
  field: "FieldOptions",
  oneof: "OneofOptions",
  enum: "EnumOptions",
  "enum value": "EnumValueOptions",
  service: "ServiceOptions",
  method: "MethodOptions",
  "extension range": "ExtensionRangeOptions",
} as const;

export type OptionTarget = keyof typeof OPTION_MESSAGES;

/** A list of choices stands for an enum. "unchecked" values repeat or nest, and reach no schema. */
type ValueKind = "bool" | "string" | "unchecked" | readonly string[];

function table(bools: string, others: Record<string, ValueKind> = {}, strings = ""): Map<string, ValueKind> {
  const of = (names: string, kind: ValueKind) =>
    names
      .split(" ")
      .filter(Boolean)
      .map((name) => [name, kind] as const);
  return new Map([...of(bools, "bool"), ...of(strings, "string"), ...Object.entries(others)]);
}

/** A test holds this table to descriptor.proto, which is too large to parse for every file. */
export const STANDARD_OPTIONS: Record<OptionTarget, Map<string, ValueKind>> = {
  file: table(
    "deprecated java_multiple_files java_generate_equals_and_hash java_string_check_utf8 cc_generic_services java_generic_services py_generic_services cc_enable_arenas",
    { optimize_for: ["SPEED", "CODE_SIZE", "LITE_RUNTIME"] },
    "java_package java_outer_classname go_package objc_class_prefix csharp_namespace swift_prefix php_class_prefix php_namespace php_metadata_namespace ruby_package",
  ),
  message: table(
    "deprecated message_set_wire_format no_standard_descriptor_accessor map_entry deprecated_legacy_json_field_conflicts",
  ),
  field: table("deprecated packed lazy unverified_lazy weak debug_redact", {
    json_name: "string",
    ctype: ["STRING", "CORD", "STRING_PIECE"],
    jstype: ["JS_NORMAL", "JS_STRING", "JS_NUMBER"],
    retention: ["RETENTION_UNKNOWN", "RETENTION_RUNTIME", "RETENTION_SOURCE"],
    default: "unchecked",
    targets: "unchecked",
    edition_defaults: "unchecked",
    feature_support: "unchecked",
  }),
  oneof: table(""),
  enum: table("deprecated allow_alias deprecated_legacy_json_field_conflicts"),
  "enum value": table("deprecated debug_redact", { feature_support: "unchecked" }),
  service: table("deprecated"),
  method: table("deprecated", {
    idempotency_level: ["IDEMPOTENCY_UNKNOWN", "NO_SIDE_EFFECTS", "IDEMPOTENT"],
  }),
  "extension range": table("", { declaration: "unchecked", verification: ["DECLARATION", "UNVERIFIED"] }),
};

/** Every feature may also be set on the file. Choices are numbered in order, from 1 or from `first`. */
const FEATURES = new Map<
  string,
  { on: OptionTarget[] | "anything"; choices: string[]; first?: number; since?: "2024" | "2026" }
>([
  ["field_presence", { on: ["field"], choices: ["EXPLICIT", "IMPLICIT", "LEGACY_REQUIRED"] }],
  ["enum_type", { on: ["enum"], choices: ["OPEN", "CLOSED"] }],
  ["repeated_field_encoding", { on: ["field"], choices: ["PACKED", "EXPANDED"] }],
  ["utf8_validation", { on: ["field"], choices: ["VERIFY", "NONE"], first: 2 }],
  ["message_encoding", { on: ["field"], choices: ["LENGTH_PREFIXED", "DELIMITED"] }],
  [
    "enforce_proto_limits",
    { on: "anything", choices: ["LEGACY_NO_EXPLICIT_LIMITS", "PROTO_LIMITS2026"], since: "2026" },
  ],
  ["json_format", { on: ["message", "enum"], choices: ["ALLOW", "LEGACY_BEST_EFFORT"] }],
  [
    "enforce_naming_style",
    { on: "anything", choices: ["STYLE2024", "STYLE_LEGACY", "STYLE2026"], since: "2024" },
  ],
  [
    "default_symbol_visibility",
    { on: [], choices: ["EXPORT_ALL", "EXPORT_TOP_LEVEL", "LOCAL_ALL", "STRICT"], since: "2024" },
  ],
]);

/** Between braces a feature's value may be a number. Whatever reads features knows them by name. */
export function nameFeatureValues(features: Map<string, Literal[]>): void {
  for (const [feature, values] of features) {
    const { choices = [], first = 1 } = FEATURES.get(feature) ?? {};
    const named = values.map((value): Literal => {
      const name = choices[Number(literalInteger(value)) - first];
      return name ? { kind: "identifier", name, span: value.span, nameSpan: value.nameSpan } : value;
    });
    features.set(feature, named);
  }
}

export function checkStandardOption(
  name: string,
  values: readonly Literal[],
  target: OptionTarget,
  file: ProtoFile,
  report: Report,
): void {
  const [value, second] = values;
  if (!value) return;
  const kind = STANDARD_OPTIONS[target].get(name);
  if (second && (kind !== "unchecked" || name === "default"))
    report.error("option-twice", `${name} is set twice.`, second.nameSpan);
  if (name === "features") checkFeatures(value, target, file, report);
  else if (!kind) {
    const suggestion = nearest(name, STANDARD_OPTIONS[target].keys());
    const hint = didYouMean(suggestion) || " The name of a custom option goes in parentheses.";
    report.error(
      "unknown-option",
      `Unknown ${target} option "${name}".${hint}`,
      value.nameSpan,
      report.respell(value.nameSpan, suggestion),
    );
  } else if (typeof kind === "object") checkChoice(name, kind, value, report);
  else if (kind !== "unchecked") checkPlainValue(name, kind, value, report, false);
  if (isSince2024(file) && (name === "java_multiple_files" || name === "ctype")) {
    report.error("edition", `Edition 2024 no longer has the option ${name}.`, value.nameSpan);
  }
}

function checkFeatures(features: Literal, target: OptionTarget, file: ProtoFile, report: Report): void {
  if (!usesEditions(file) || features.kind !== "message") {
    const message = usesEditions(file)
      ? "Set one feature, as in features.field_presence."
      : `Features need an edition; this file is ${file.syntax}.`;
    report.error("edition", message, features.nameSpan);
    return;
  }
  for (const [name, [value, second]] of features.fields) {
    if (!value || name[0] === "(") continue;
    const known = FEATURES.get(name);
    const span = value.nameSpan;
    if (second) report.error("option-twice", `features.${name} is set twice.`, second.nameSpan);
    if (!known) {
      const suggestion = nearest(name, FEATURES.keys());
      report.error(
        "unknown-option",
        `Unknown feature "${name}".${didYouMean(suggestion)}`,
        span,
        report.respell(span, suggestion),
      );
    } else if (known.since && file.syntax < known.since)
      report.error("edition", `${name} needs edition ${known.since}.`, span);
    else if (target !== "file" && known.on !== "anything" && !known.on.includes(target)) {
      report.error("option-target", `${name} cannot be set on this ${target}.`, span);
    } else {
      // Only a field can be required; a whole file cannot.
      checkChoice(
        name,
        known.choices.filter((choice) => target !== "file" || choice !== "LEGACY_REQUIRED"),
        value,
        report,
      );
    }
  }
}
