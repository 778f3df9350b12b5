import type { ErrorObject } from "ajv";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { listOf, show } from "../words.ts";

const TYPE_WORDS: Record<string, string> = {
  null: "null",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  string: "a string",
  array: "a list",
  object: "an object",
};
const COMPARISONS: Record<string, string> = {
  ">=": "at least",
  "<=": "at most",
  ">": "greater than",
  "<": "less than",
};
const LONGEST_PATTERN = 80;

/** What Twinschema's own recurring definitions want, in words instead of their patterns. */
export const FORM_WORDS = new Map([
  ["int64", 'a 64-bit integer, written like "42"'],
  ["uint64", 'an unsigned 64-bit integer, written like "42"'],
  ["int32", "a whole number that fits in 32 bits"],
  ["uint32", "a whole number from 0 to 4294967295"],
  ["float", "a number that fits in a 32-bit float"],
  ["double", "a number"],
  ["bytes", "bytes in base64"],
  ...["int32", "int64", "uint32", "uint64"].map(
    (name) => [`${name}-key`, `a key that is a whole number within ${name}`] as const,
  ),
  ["google.protobuf.Timestamp", 'a timestamp such as "2024-01-15T09:30:00Z"'],
  ["google.protobuf.Duration", 'a duration such as "1.5s"'],
  ["google.protobuf.FieldMask", 'lowerCamelCase paths such as "name,address.zipCode"'],
  ["google.protobuf.Any", 'an object whose "@type" names its message'],
]);

export function kindInWords(value: unknown): string {
  if (typeof value === "number" || typeof value === "boolean" || value === null) return `${value}`;
  return TYPE_WORDS[Array.isArray(value) ? "array" : typeof value] ?? "";
}

/** What a `type`, `enum` or `const` error would have taken. */
export function wanted({ keyword, params }: ErrorObject): string[] {
  if (keyword === "type")
    return [params.type]
      .flat()
      .flatMap((names) => `${names}`.split(","))
      .map((name) => TYPE_WORDS[name] ?? name);
  return (keyword === "enum" ? params.allowedValues : [params.allowedValue]).map(show);
}

export function suggestionFor(errors: readonly ErrorObject[]): string | undefined {
  const data = errors[0]?.data;
  const allowed: unknown[] = errors.flatMap(({ params }) => params.allowedValues ?? [params.allowedValue]);
  const names = allowed.filter((value) => typeof value === "string");
  return typeof data === "string"
    ? (nearest(data, names) ?? names.find((name) => name.endsWith(`_${data.toUpperCase()}`)))
    : undefined;
}

const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function sentenceFor(error: ErrorObject): string {
  const { keyword, params, data } = error;
  const [, end, unit] = /^(min|max)(Length|Items|Properties)$/.exec(keyword) ?? [];
  if (unit)
    return `Expected ${end === "min" ? "at least" : "at most"} ${plural(params.limit, unit === "Length" ? "character" : unit === "Items" ? "item" : "key")}.`;
  if (params.comparison)
    return `Expected a number ${COMPARISONS[params.comparison]} ${params.limit}.`.replace(
      "number at",
      "number of at",
    );
  switch (keyword) {
    case "type":
      return `Expected ${listOf(wanted(error), "or")}, but this is ${kindInWords(data)}.`;
    case "enum":
    case "const":
      return `Expected ${listOf(wanted(error), "or")}.${didYouMean(suggestionFor([error]))}`;
    case "required":
      return `The key ${show(params.missingProperty)} is missing.`;
    case "dependencies":
    case "dependentRequired":
      return `The key ${show(params.property)} needs ${show(params.missingProperty)} beside it.`;
    case "pattern":
      return params.pattern.length > LONGEST_PATTERN
        ? "This string does not have the form that the schema's pattern wants."
        : `Expected a string that matches ${params.pattern}.`;
    case "format":
      return `This does not have the format "${params.format}".`;
    case "multipleOf":
      return `Expected a multiple of ${params.multipleOf}.`;
    case "uniqueItems":
      return `Items ${Math.min(params.i, params.j) + 1} and ${Math.max(params.i, params.j) + 1} are equal, but all must differ.`;
    case "items":
    case "additionalItems":
    case "unevaluatedItems":
      return `Expected at most ${plural(params.limit, "item")}.`;
    case "contains":
      return "The list does not have the right number of items of the kind that it must contain.";
    case "false schema":
      return "The schema allows no value here.";
    default:
      return "The schema rules this value out.";
  }
}
