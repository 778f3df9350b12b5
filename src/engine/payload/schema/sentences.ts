import type { ErrorObject } from "ajv";
import { expectedOneOf, likelyValue, listOf, plural, show } from "../../text/words.ts";
import { firstRepeat } from "./equality.ts";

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

export const FORMAT_WORDS = new Map(
  Object.entries({
    email: "an e-mail address",
    hostname: "a host name",
    "idn-email": "an e-mail address",
    "idn-hostname": "a host name",
    iri: 'an IRI such as "https://example.com/docs"',
    "iri-reference": "an IRI or a relative reference",
    ipv4: "an IPv4 address",
    ipv6: "an IPv6 address",
    uri: 'a URI such as "https://example.com/docs"',
    "uri-reference": "a URI or a relative reference",
    uuid: "a UUID",
    date: 'a date such as "2024-01-15"',
    time: 'a time such as "09:30:00Z"',
    "date-time": 'a date and time such as "2024-01-15T09:30:00Z"',
    duration: 'a duration such as "PT1H30M"',
    regex: "a regular expression",
    "json-pointer": 'a JSON pointer such as "/items/0"',
    byte: "bytes in base64",
    int32: "a whole number that fits in 32 bits",
    int64: "a whole number that fits in 64 bits",
  }),
);

export function kindInWords(value: unknown): string {
  if (typeof value === "number" || typeof value === "boolean" || value === null) return `${value}`;
  return TYPE_WORDS[Array.isArray(value) ? "array" : typeof value] ?? "";
}

/** What a `type`, `enum` or `const` error would have taken. */
export function wanted({ keyword, params, schema }: ErrorObject): string[] {
  if (keyword === "type") return `${params.type}`.split(",").map((name) => TYPE_WORDS[name] ?? name);
  return allowedBy(keyword, schema).map(show);
}

const allowedBy = (keyword: string, schema: unknown) =>
  keyword === "enum" && Array.isArray(schema) ? schema : keyword === "const" ? [schema] : [];

export function suggestionFor(errors: readonly ErrorObject[]): string | undefined {
  const data = errors[0]?.data;
  const allowed: unknown[] = errors.flatMap(({ keyword, schema }) => allowedBy(keyword, schema));
  const names = allowed.filter((value) => typeof value === "string");
  return likelyValue(data, names);
}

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
      if (wanted(error).length === 0) return "The schema allows no value here.";
      return expectedOneOf(wanted(error), suggestionFor([error]));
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
      return `Expected ${FORMAT_WORDS.get(params.format) ?? `a value in the format ${show(params.format)}`}.`;
    case "multipleOf":
      return `Expected a multiple of ${error.schema}.`;
    case "uniqueItems":
      return `Items ${firstRepeat(Array.isArray(data) ? data : [])
        ?.map((index) => index + 1)
        .join(" and ")} are equal, but all must differ.`;
    case "items":
    case "additionalItems":
      return `Expected at most ${plural(params.limit, "item")}.`;
    case "unevaluatedItems":
      return "The schema allows no item here.";
    case "contains":
      return "The list does not have the right number of items of the kind that it must contain.";
    case "false schema":
      return "The schema allows no value here.";
    default:
      return "The schema rules this value out.";
  }
}
