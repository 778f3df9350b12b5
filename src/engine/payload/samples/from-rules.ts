import { translateRe2 } from "../../patterns/from-re2.ts";
import {
  type Literal,
  literalBytes,
  literalNumber,
  type Options,
  optionFlag,
  optionMessage,
  optionNumber,
  optionString,
  optionValue,
  optionValues,
} from "../../proto/literal.ts";
import { type Field, INTEGER_RANGES } from "../../proto/model.ts";
import { unwrap, wellKnownName } from "../../proto/well-known.ts";
import { FAMILIES, MESSAGE_OPTION, rulesOn } from "../../rules/in-force.ts";
import { toBase64 } from "../../text/base64.ts";
import { typeNameIn } from "../protobuf/messages.ts";
import { textFor } from "./pattern.ts";
import { durations, timestamps } from "./times.ts";

/** A field's whole value, an item of its list or map, or a key of its map. */
export type Position = "whole" | "item" | "key";

const ADDRESSES = ["192.0.2.0/24", "2001:db8::/32", "api.example.com:443", "192.0.2.10", "2001:db8::10"];
const OTHER_FORMATS = ["user@example.com", "api.example.com", "https://example.com/docs"];
const PACKED_VALUES = new Map<string, unknown>([
  ["Duration", "1.5s"],
  ["Timestamp", "2024-01-15T09:30:00Z"],
  ["FieldMask", "name"],
  ["StringValue", "text"],
  ["BytesValue", "SGVsbG8="],
  ["BoolValue", true],
  ["Struct", {}],
  ["ListValue", []],
]);

/** Values in JSON that a field's rules might take, the likeliest first. */
export function valuesFromRules(field: Field, position: Position): unknown[] {
  const all = FAMILIES.map((family) => rulesOn(field, family)).findLast(Boolean);
  const here = { whole: all, item: all?.items, key: all?.keys }[position];
  const type = position === "key" ? field.mapKey : unwrap(field.type);
  const rules = here?.own?.written;
  const cel = expressionsIn([
    here?.tree.written,
    all?.tree.written,
    optionMessage(field.parent?.options, MESSAGE_OPTION),
  ]);
  if (type === "bool") return [true, false];
  if (type === "string") return strings(rules, cel);
  if (type === "bytes") return bytes(rules, cel).map(toBase64);
  if (typeof type === "string") {
    const found = numbers(rules, cel).filter((number) => !INTEGER_RANGES[type] || Number.isInteger(number));
    return INTEGER_RANGES[type]?.bits === 64 ? [...found.map(String), ...found] : found;
  }
  if (type?.kind === "enum") return type.values.map(({ name }) => name);
  const name = wellKnownName(type);
  if (name === "Timestamp") return timestamps(rules);
  if (name === "Duration") return durations(rules);
  if (name === "FieldMask") return fieldMasks(rules);
  return name === "Any"
    ? [...texts(rules, "in").map(anyOf), {}, anyOf("type.googleapis.com/google.protobuf.Empty")]
    : [{}];
}

const textOf = (literal: Literal) => (literal.kind === "string" ? [literal.value] : []);
const texts = (rules: Options | undefined, ...path: string[]) => optionValues(rules, ...path).flatMap(textOf);

function expressionsIn(sources: readonly (Options | undefined)[]): string {
  return sources
    .flatMap((rules) => [...texts(rules, "cel", "expression"), ...texts(rules, "cel_expression")])
    .join("\n");
}

function anyOf(url: string): object {
  const name = /^google\.protobuf\.(\w+)$/.exec(typeNameIn(url))?.[1] ?? "";
  const value = PACKED_VALUES.get(name) ?? (name.endsWith("Value") ? 1 : undefined);
  return value === undefined ? { "@type": url } : { "@type": url, value };
}

function fieldMasks(rules: Options | undefined): string[] {
  const masks = [texts(rules, "const", "paths").join(), ...texts(rules, "in"), "name", "other"];
  return masks.map((mask) => mask.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase()));
}

function numbers(rules: Options | undefined, cel: string): number[] {
  const named = [...(rules?.values() ?? [])].flat().map(literalNumber);
  const written = (cel.match(/-?\d+(\.\d+)?/g) ?? []).map(Number);
  const near = [...named, ...written].flatMap((number) =>
    number === undefined ? [] : [number, number + 1, number - 1],
  );
  return [...new Set([...near, 1, 2, 3, 4, 0.5, 10, 100, -1, -2, 0])].filter(Number.isFinite);
}

function lengths(rules: Options | undefined, cel: string): number[] {
  const named = ["len", "min_len", "len_bytes", "min_bytes", "max_len", "max_bytes"].map((name) =>
    optionNumber(rules, name),
  );
  return [...new Set([...named, ...numbers(undefined, cel)])].filter(
    (length): length is number =>
      Number.isInteger(length) && length !== undefined && length >= 0 && length <= 100_000,
  );
}

function patternTexts(rules: Options | undefined): string[] {
  const pattern = translateRe2(optionString(rules, "pattern") ?? "");
  return pattern ? [4, 1, 8].map((repeats) => textFor(pattern, repeats, 0)) : [];
}

function strings(rules: Options | undefined, cel: string): string[] {
  const quoted = [...cel.matchAll(/'([^'\\]*)'|"([^"\\]*)"/g)].map(
    ([, single, double]) => single ?? double ?? "",
  );
  const [prefix = "", middle = "", suffix = ""] = ["prefix", "contains", "suffix"].map((name) =>
    optionString(rules, name),
  );
  const size = (text: string) => new TextEncoder().encode(text).length;
  // Letters of one to four bytes, for rules on both a string's characters and its bytes.
  const sized = ["x", "é", "中", "😀"].flatMap((letter) =>
    lengths(rules, cel).map(
      (length) =>
        prefix + middle + letter.repeat(Math.max(length - size(prefix + middle + suffix), 0)) + suffix,
    ),
  );
  return [
    ...new Set([
      ...["example", "const", "in"].flatMap((name) => texts(rules, name)),
      ...patternTexts(rules),
      ...ADDRESSES,
      ...sized,
      ...quoted.flatMap((text) => [text, `${text}example`, `example${text}`]),
      ...OTHER_FORMATS,
      "example",
    ]),
  ];
}

function bytes(rules: Options | undefined, cel: string): Uint8Array[] {
  const encode = (text: string) => new TextEncoder().encode(text);
  const [prefix = [], middle = [], suffix = []] = ["prefix", "contains", "suffix"].map((name) =>
    literalBytes(optionValue(rules, name)),
  );
  const fixed = prefix.length + middle.length + suffix.length;
  const sizes = [
    fixed,
    ...lengths(rules, cel),
    ...(["ip", "ipv6", "uuid"].some((name) => optionFlag(rules, name)) ? [16] : []),
  ];
  return [
    ...["example", "const", "in"].flatMap((name) =>
      optionValues(rules, name).flatMap((literal) => literalBytes(literal) ?? []),
    ),
    ...patternTexts(rules).map(encode),
    ...sizes.map((size) =>
      Uint8Array.from([...prefix, ...middle, ...encode("x".repeat(Math.max(size - fixed, 0))), ...suffix]),
    ),
    ...strings(undefined, cel).map(encode),
  ];
}
