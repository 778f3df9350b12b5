// Rules in words, for a verdict's findings, an editor's messages and a tool's descriptions.

import {
  type Literal,
  literalBoolean,
  literalBytes,
  literalNumber,
  type Options,
  optionString,
  optionValues,
} from "../proto/literal.ts";
import type { Field } from "../proto/model.ts";
import { defaultJsonName } from "../proto/names.ts";
import { toBase64 } from "../text/base64.ts";
import { plural } from "../text/words.ts";
import { ruleGroupName } from "./in-force.ts";
import { durationText, nanosOf, timestampText } from "./times.ts";

/** One thing that a value must satisfy. */
export interface Requirement {
  /** The name of its rule, or "range" for the bounds, which count together. */
  name: string;
  /** All the rules that it is made of. */
  rules: string[];
  /** As in "must be at least 3 characters long". */
  words: string;
}

/** What `required` asks of a field without presence. */
export const NOT_ZERO = "must not be zero or empty";

const BOUNDS = new Map([
  ["gt", "greater than"],
  ["gte", "at least"],
  ["lt", "less than"],
  ["lte", "at most"],
]);

/** The rules that are switched on with `true`. */
const FLAGS = new Map(
  Object.entries({
    email: "be an e-mail address",
    hostname: "be a host name",
    ip: "be an IP address",
    ipv4: "be an IPv4 address",
    ipv6: "be an IPv6 address",
    address: "be a host name or an IP address",
    uri: "be an absolute URI",
    uri_ref: "be a URI reference",
    uuid: "be a UUID",
    tuuid: "be a UUID without hyphens",
    ulid: "be a ULID",
    protobuf_fqn: "be a full protobuf name",
    protobuf_dot_fqn: "be a full protobuf name with a leading dot",
    ip_with_prefixlen: "be an IP address with a prefix length",
    ipv4_with_prefixlen: "be an IPv4 address with a prefix length",
    ipv6_with_prefixlen: "be an IPv6 address with a prefix length",
    ip_prefix: "be an IP prefix",
    ipv4_prefix: "be an IPv4 prefix",
    ipv6_prefix: "be an IPv6 prefix",
    host_and_port: "be a host and a port",
    finite: "be finite",
    defined_only: "be a value that its enum declares",
    unique: "not have an item twice",
    lt_now: "be in the past",
    gt_now: "be in the future",
  }),
);

/** The rules whose value is one of the field's own type. */
const RELATIONS = new Map(
  Object.entries({
    const: "equal",
    in: "be one of",
    not_in: "not be",
    prefix: "start with",
    suffix: "end with",
    contains: "contain",
    not_contains: "not contain",
  }),
);

const COUNT = /^(?:(min|max)_)?(len|len_bytes|bytes|items|pairs)$/;

/** What the rules for a type, such as those under `string`, ask of a value. */
export function requirementsIn(rules: Options, type: Field["type"]): Requirement[] {
  const single = [...rules].flatMap(([name, values]): Requirement[] => {
    const words = wordsFor(name, values, type);
    const names = name === "well_known_regex" ? [name, "strict"] : [name];
    return words ? [{ name, rules: names, words: `must ${words}` }] : [];
  });
  return [...rangeIn(rules, type), ...single];
}

function wordsFor(name: string, values: readonly Literal[], type: Field["type"]): string | undefined {
  const value = values.at(-1);
  if (!value) return undefined;
  if (FLAGS.has(name)) return literalBoolean(value) ? FLAGS.get(name) : undefined;
  const relation = RELATIONS.get(name);
  if (relation)
    return `${relation} ${values.map((one) => shown(one, type)).join(name === "in" ? ", " : " or ")}`;
  if (name === "pattern") return `match the pattern ${shown(value, "string")}`;
  if (name === "within") return `be within ${durationText(nanosOf(value))} of now`;
  if (name === "well_known_regex")
    return `be an HTTP header ${/NAME$|^1$/.test(shown(value, "string")) ? "name" : "value"}`;
  const [, limit, what] = COUNT.exec(name) ?? [];
  // `items` alone is no count: it holds the rules for each item.
  if (!what || value.kind !== "number") return undefined;
  const unit =
    what === "len" && ruleGroupName(type) === "string" ? "character" : { items: "item", pairs: "key" }[what];
  const amount = limit ? `at ${limit === "min" ? "least" : "most"}` : "exactly";
  return `have ${amount} ${plural(literalNumber(value) ?? 0, unit ?? "byte")}`;
}

function rangeIn(rules: Options, type: Field["type"]): Requirement[] {
  const bounds = [...BOUNDS].flatMap(([name, words]) =>
    optionValues(rules, name).map((value) => ({
      name,
      words: `${words} ${shown(value, type)}`,
      size: value.kind === "message" ? nanosOf(value) : (literalNumber(value) ?? 0),
    })),
  );
  const [low, high] = bounds;
  if (!low) return [];
  // A lower bound above the upper one means "outside".
  const words = bounds.map((bound) => bound.words).join(high && low.size > high.size ? " or " : " and ");
  return [{ name: "range", rules: bounds.map(({ name }) => name), words: `must be ${words}` }];
}

/** A rule's value as a payload would have it. */
function shown(literal: Literal, type: Field["type"]): string {
  const group = ruleGroupName(type);
  if (literal.kind === "identifier") return literal.name;
  if (literal.kind === "number") {
    const values = typeof type === "object" && type.kind === "enum" ? type.values : [];
    return values.find(({ number }) => `${number}` === literal.text)?.name ?? literal.text;
  }
  if (literal.kind === "string")
    return group === "bytes" && (literal.bytes || /\p{Cc}/u.test(literal.value))
      ? `the bytes of the base64 "${toBase64(literalBytes(literal) ?? new Uint8Array())}"`
      : JSON.stringify(literal.value);
  if (group === "duration") return durationText(nanosOf(literal));
  if (group === "timestamp") return timestampText(nanosOf(literal)) ?? "a moment outside the years 1 to 9999";
  const paths = optionValues(literal.fields, "paths");
  return JSON.stringify(
    paths.map((path) => (path.kind === "string" ? defaultJsonName(path.value) : "")).join(),
  );
}

/** What the CEL of a field or a message asks, in its author's words where there are any. */
export function celIn(rules: Options | undefined): string[] {
  return [...optionValues(rules, "cel"), ...optionValues(rules, "cel_expression")].flatMap((rule) => {
    const fields = rule.kind === "message" ? rule.fields : undefined;
    const expression = rule.kind === "string" ? rule.value : optionString(fields, "expression");
    return optionString(fields, "message") || (expression ? `must satisfy the CEL ${expression}` : []);
  });
}

export const asSentence = (words: string) =>
  words.replace(/^must/, "Must") + (/[.!?]$/.test(words) ? "" : ".");
