// What each rule of protoc-gen-validate asks of one value.

import { RE2JS } from "@bufbuild/re2";
import { type Literal, literalBoolean, literalBytes, literalNumber } from "../../../proto/literal.ts";
import { type Enum, type Field, INTEGER_RANGES } from "../../../proto/model.ts";
import { customValueName } from "../../../proto/names.ts";
import { unwrap } from "../../../proto/well-known.ts";
import { ruleGroupName } from "../../../rules/in-force.ts";
import type { RuleReader } from "../../../rules/reader.ts";
import { nanosOf, parseDuration, parseTimestamp } from "../../../rules/times.ts";
import {
  BYTE_LENGTHS,
  floatIn,
  headerPattern,
  integerIn,
  passesBounds,
  readBounds,
} from "../../../rules/values.ts";
import { fromBase64 } from "../../../text/base64.ts";
import { FORMATS } from "./formats.ts";

/** A value in a form that compares with `===`. Bytes are a string with a character for each. */
export type Value = string | number | bigint | boolean;

/** By the name of a requirement. A test is true when its rule is absent. */
type Tests<T> = Record<string, (value: T) => boolean>;

/** The rules on a value of one type. */
export interface Tester {
  /** Takes JSON that protobuf takes. */
  decode(json: unknown): Value;
  zero: Value;
  /** The names of the requirements that this JSON fails. Nothing stands for the zero value. */
  failures(json: unknown): string[];
}

function tester<T extends Value>(zero: T, decode: (json: unknown) => T, tests: Tests<T>): Tester {
  const named = Object.entries(tests);
  return {
    zero,
    decode,
    failures(json) {
      const value = json === undefined ? zero : decode(json);
      return named.filter(([, holds]) => !holds(value)).map(([name]) => name);
    },
  };
}

/** Nothing for an ordinary message, on which there are no rules of this kind. */
export function testerFor(declared: Field["type"], rules: RuleReader): Tester | undefined {
  const type = unwrap(declared);
  const range = typeof type === "string" ? INTEGER_RANGES[type] : undefined;
  if (range)
    return tester(
      0n,
      (json) => BigInt(typeof json === "number" ? json : `${json}`),
      ordered(rules, integerIn(range)),
    );
  if (type === "double") return tester(0, Number, ordered(rules, floatIn(type)));
  if (type === "float") return tester(0, (json) => Math.fround(Number(json)), ordered(rules, floatOf));
  if (type === "bool") return tester(false, (json) => `${json}` === "true", listed(rules, literalBoolean));
  if (type === "string") return tester("", String, stringTests(rules));
  if (type === "bytes") return tester("", (json) => asText(fromBase64(`${json}`)) ?? "", bytesTests(rules));
  if (typeof type === "object" && type.kind === "enum") return enumTester(type, rules);
  const group = ruleGroupName(type);
  if (group === "any")
    return tester("", (json) => Reflect.get(Object(json), "@type") ?? "", listed(rules, textOf));
  if (group === "duration") return tester(0n, (json) => parseDuration(`${json}`), ordered(rules, timeOf));
  if (group !== "timestamp") return undefined;
  return tester(0n, (json) => parseTimestamp(`${json}`), { ...ordered(rules, timeOf), ...clockTests(rules) });
}

type Read<T> = (literal: Literal) => T | undefined;

const textOf: Read<string> = (literal) => (literal.kind === "string" ? literal.value : undefined);
const timeOf: Read<bigint> = (literal) => (literal.kind === "message" ? nanosOf(literal) : undefined);
const bytesOf: Read<string> = (literal) => asText(literalBytes(literal));
const floatOf: Read<number> = (literal) => {
  const value = literalNumber(literal);
  return value === undefined ? undefined : Math.fround(value);
};
const asText = (bytes: Uint8Array | undefined) =>
  bytes && Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

function listed<T>(rules: RuleReader, read: Read<T>): Tests<T> {
  const among = (name: string) => {
    const values = rules.values(name, read);
    return { isEmpty: values.length === 0, has: (value: T) => values.some((one) => one === value) };
  };
  const [constant, allowed, banned] = [among("const"), among("in"), among("not_in")];
  return {
    const: (value) => constant.isEmpty || constant.has(value),
    in: (value) => allowed.isEmpty || allowed.has(value),
    not_in: (value) => !banned.has(value),
  };
}

function ordered<T extends number | bigint>(rules: RuleReader, read: Read<T>): Tests<T> {
  const bounds = readBounds(rules, read);
  return { ...listed(rules, read), range: (value) => passesBounds(value, bounds, "pgv") };
}

/** The tests of the rules that are there, among those that take one value. */
function testsOf<Rule, T>(
  read: (name: string) => Rule | undefined,
  tests: Record<string, (value: T, rule: Rule) => boolean>,
): Tests<T> {
  const given = Object.entries(tests).flatMap(([name, holds]) => {
    const rule = read(name);
    return rule === undefined || rule === false ? [] : [[name, (value: T) => holds(value, rule)] as const];
  });
  return Object.fromEntries(given);
}

/** `names` are those of the rules for an exact, a least and a greatest size. */
export function sizeTests<T>(
  rules: RuleReader,
  [exact, least, most]: readonly [string | undefined, string, string],
  sizeOf: (value: T) => number,
): Tests<T> {
  return testsOf<number, T>((name) => rules.count(name), {
    ...(exact && { [exact]: (value: T, size: number) => sizeOf(value) === size }),
    [least]: (value, size) => sizeOf(value) >= size,
    [most]: (value, size) => sizeOf(value) <= size,
  });
}

function affixTests(rules: RuleReader, read: Read<string>): Tests<string> {
  return testsOf<string, string>((name) => rules.values(name, read).at(-1), {
    prefix: (value, text) => value.startsWith(text),
    suffix: (value, text) => value.endsWith(text),
    contains: (value, text) => value.includes(text),
    not_contains: (value, text) => !value.includes(text),
  });
}

function patternTest(
  rules: RuleReader,
  name: string,
  pattern: string | undefined,
  toText: (value: string) => string = String,
): Tests<string> {
  if (pattern === undefined) return {};
  try {
    const compiled = RE2JS.compile(pattern);
    return { [name]: (value) => compiled.test(toText(value)) };
  } catch {
    rules.warn(name, "is not an RE2 expression");
    return {};
  }
}

function stringTests(rules: RuleReader): Tests<string> {
  return {
    ...listed(rules, textOf),
    ...sizeTests(rules, ["len", "min_len", "max_len"], (text: string) => [...text].length),
    ...sizeTests(
      rules,
      ["len_bytes", "min_bytes", "max_bytes"],
      (text: string) => new TextEncoder().encode(text).length,
    ),
    ...affixTests(rules, textOf),
    ...patternTest(rules, "pattern", rules.strings("pattern").at(-1)),
    ...patternTest(rules, "well_known_regex", headerPattern(rules, "pgv")[0]),
    ...testsOf((name) => rules.flag(name), FORMATS),
  };
}

function bytesTests(rules: RuleReader): Tests<string> {
  const asUtf8 = (bytes: string) =>
    new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
    );
  const addresses = Object.entries(BYTE_LENGTHS).map(
    ([name, sizes]) => [name, (bytes: string) => sizes.includes(bytes.length)] as const,
  );
  return {
    ...listed(rules, bytesOf),
    ...sizeTests(rules, ["len", "min_len", "max_len"], (bytes: string) => bytes.length),
    ...affixTests(rules, bytesOf),
    ...patternTest(rules, "pattern", rules.strings("pattern").at(-1), asUtf8),
    ...testsOf((name) => rules.flag(name), Object.fromEntries(addresses)),
  };
}

function enumTester({ values }: Enum, rules: RuleReader): Tester {
  const numbers = new Map<unknown, number>(
    values.flatMap((value) =>
      [value.name, customValueName(value) ?? value.name].map((name) => [name, value.number] as const),
    ),
  );
  const declared = new Set(numbers.values());
  return tester(values[0]?.number ?? 0, (json) => numbers.get(json) ?? Number(json), {
    ...listed(rules, literalNumber),
    ...testsOf((name) => rules.flag(name), { defined_only: (number: number) => declared.has(number) }),
  });
}

function clockTests(rules: RuleReader): Tests<bigint> {
  const now = () => BigInt(Date.now()) * 1_000_000n;
  return {
    ...testsOf<boolean, bigint>((name) => rules.flag(name), {
      lt_now: (moment) => moment < now(),
      gt_now: (moment) => moment > now(),
    }),
    ...testsOf<bigint, bigint>((name) => rules.values(name, timeOf).at(-1), {
      within: (moment, span) => moment > now() - span && moment < now() + span,
    }),
  };
}
