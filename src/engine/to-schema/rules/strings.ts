import { ADDRESS_FORMS, DOMAIN, HEX, UUID_PATTERN } from "../../patterns/addresses.ts";
import { translateRe2 } from "../../patterns/from-re2.ts";
import { escapePattern } from "../../patterns/ranges.ts";
import { literalBytes } from "../../proto/literal.ts";
import type { Family } from "../../rules/in-force.ts";
import type { RuleReader } from "../../rules/reader.ts";
import { BYTE_LENGTHS, headerPattern, lengthRange, listedValues } from "../../rules/values.ts";
import { toBase64 } from "../../text/base64.ts";
import type { Context } from "../context.ts";
import { allOf, oneOfValues, type Schema } from "../schema.ts";
import { base64Length, lettersFor } from "./base64-length.ts";
import type { Checked } from "./checked.ts";
import { patternSchemas } from "./pattern.ts";

const FULL_NAME = "[A-Za-z_][A-Za-z_0-9]*(?:\\.[A-Za-z_][A-Za-z_0-9]*)*";
const HOSTNAME: Schema = { format: "hostname", not: { type: "string", pattern: "(?:^|\\.)[0-9]+\\.?$" } };
const IP: Schema = { anyOf: [{ format: "ipv4" }, { format: "ipv6" }] };
const UUID: Schema = { format: "uuid", pattern: UUID_PATTERN };

/** A pattern stands beside a format where validators read that format more loosely than protovalidate. */
const FORMATS: Record<string, Schema> = {
  email: { format: "email", pattern: `^[a-zA-Z0-9.!#$%&'*+/=?^_\`{|}~-]+@${DOMAIN}$` },
  hostname: HOSTNAME,
  ip: IP,
  ipv4: { format: "ipv4" },
  ipv6: { format: "ipv6" },
  address: { anyOf: [HOSTNAME, { format: "ipv4" }, { format: "ipv6" }] },
  uri: { format: "uri" },
  uri_ref: { format: "uri-reference" },
  uuid: UUID,
  tuuid: { pattern: `^${HEX}{32}$` },
  ulid: { pattern: "^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$" },
  protobuf_fqn: { pattern: `^${FULL_NAME}$` },
  protobuf_dot_fqn: { pattern: `^\\.${FULL_NAME}$` },
};

/** protoc-gen-validate asks Go's own parsers, which take more than the formats of JSON Schema do. */
const PGV_FORMATS: Record<string, Schema> = {
  email: { pattern: `[^@]@[ \\t]*${DOMAIN}\\.?(?:[ \\t>(;]|$)`, meaning: "an e-mail address" },
  hostname: { format: "hostname" },
  ip: IP,
  ipv4: { format: "ipv4" },
  ipv6: { format: "ipv6" },
  address: { anyOf: [{ format: "hostname" }, { format: "ipv6" }] },
  uri: { pattern: "^[A-Za-z][A-Za-z0-9+.-]*:" },
  uri_ref: {},
  uuid: UUID,
};
const LOOSE_PGV_FORMATS = ["email", "uri", "uri_ref"];

function formatsIn(rules: RuleReader, family: Family): [name: string, schema: Schema][] {
  const formats = Object.entries(family === "pgv" ? PGV_FORMATS : FORMATS).filter(([name]) =>
    rules.flag(name),
  );
  for (const [name] of family === "pgv" ? formats : [])
    if (LOOSE_PGV_FORMATS.includes(name))
      rules.note(
        name,
        "takes more in protoc-gen-validate than JSON Schema's format does, so it is checked only loosely",
      );
  return formats;
}

export function checkedString(
  rules: RuleReader,
  family: Family,
  nonEmpty: boolean,
  context: Context,
): Checked {
  const letters = lengthRange(rules, "len", "min_len", "max_len");
  const bytes = lengthRange(rules, "len_bytes", "min_bytes", "max_bytes");
  for (const name of ["len_bytes", "min_bytes", "max_bytes"]) {
    if (rules.one(name))
      rules.note(name, "counts bytes and JSON Schema counts characters, so it is checked only loosely");
  }
  const least = Math.max(letters.least, Math.ceil(bytes.least / 4), nonEmpty ? 1 : 0);
  const most = Math.min(letters.most, bytes.most);
  const written = rules.strings("pattern").flatMap((pattern) => translated(pattern, rules));
  const patterns = [
    ...rules.strings("prefix").map((text) => `^${escapePattern(text)}`),
    ...rules.strings("suffix").map((text) => `${escapePattern(text)}$`),
    ...rules.strings("contains").map(escapePattern),
    ...headerPattern(rules, family),
    ...(family === "pgv" ? [] : addressPatterns(rules)),
  ];
  const banned = rules.strings("not_contains");
  const formats = formatsIn(rules, family);
  const { only, except, allows } = listedValues((name) => rules.strings(name));
  const schema = allOf(
    { type: "string" },
    only && oneOfValues(only),
    { minLength: least || undefined, maxLength: most === Infinity ? undefined : most },
    ...written.flatMap((pattern) => patternSchemas(pattern, context, rules.placeOf("pattern"))),
    ...patterns.map((pattern) => ({ pattern })),
    ...formats.map(([, schema]) => schema),
    ...banned.map((text): Schema => ({ not: { type: "string", pattern: escapePattern(text) } })),
    !only && except.length > 0 ? { not: oneOfValues(except) } : undefined,
  );
  const allowsZero =
    least === 0 &&
    allows("") &&
    !banned.includes("") &&
    formats.every(([name]) => name === "uri_ref") &&
    [...written, ...patterns].every((pattern) => new RegExp(pattern, "u").test(""));
  return { schema, allowsZero };
}

function translated(pattern: string, rules: RuleReader): string[] {
  const result = translateRe2(pattern);
  if (result === undefined)
    rules.warn("pattern", "is not an RE2 expression that can be translated, so it is not checked");
  return result === undefined ? [] : [result];
}

function addressPatterns(rules: RuleReader): string[] {
  const forms = Object.entries(ADDRESS_FORMS).filter(([name]) => rules.flag(name));
  for (const [name, { misses }] of forms)
    if (misses) rules.note(name, `${misses}, which its pattern does not, so it is checked only loosely`);
  return forms.map(([, { pattern }]) => pattern);
}

export function checkedBytes(rules: RuleReader, plain: Schema, nonEmpty: boolean, context: Context): Checked {
  const { least: shortest, most } = lengthRange(rules, "len", "min_len", "max_len");
  const least = Math.max(shortest, nonEmpty ? 1 : 0);
  const lengths = Object.entries(BYTE_LENGTHS).flatMap(([name, sizes]) => (rules.flag(name) ? sizes : []));
  const { only, except, allows } = listedValues((name) => rules.values(name, literalBytes).map(toBase64));
  const spell = (values: string[]) => {
    if (!context.options.lenient_scalars) return oneOfValues(values);
    const padded = values.flatMap((text) => [text, text.replaceAll("+", "-").replaceAll("/", "_")]);
    return oneOfValues(padded.flatMap((text) => [text, text.replaceAll("=", "")]));
  };
  rules.decline("pattern", "prefix", "suffix", "contains");
  const needsContent = ["prefix", "suffix", "contains"].some((name) => literalBytes(rules.one(name))?.length);
  const schema = allOf(
    only ? spell(only) : plain,
    base64Length(least, most),
    lengths.length > 0
      ? { type: "string", pattern: `^(?:${lengths.map((size) => `[^=]{${lettersFor(size)}}`).join("|")})=*$` }
      : undefined,
    !only && except.length > 0 ? { not: spell(except) } : undefined,
  );
  return { schema, allowsZero: least === 0 && lengths.length === 0 && !needsContent && allows("") };
}
