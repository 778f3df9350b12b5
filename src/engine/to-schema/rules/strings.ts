import { ADDRESS_FORMS, DOMAIN, HEX } from "../../patterns/addresses.ts";
import { translateRe2 } from "../../patterns/from-re2.ts";
import { escapePattern } from "../../patterns/ranges.ts";
import { literalBoolean, literalBytes } from "../../proto/literal.ts";
import { toBase64 } from "../../text/base64.ts";
import { allOf, oneOfValues, type Schema } from "../schema.ts";
import { base64Length, lettersFor } from "./base64-length.ts";
import { type Checked, lengthRange, listedValues } from "./checked.ts";
import { patternSchemas } from "./pattern.ts";
import type { Rules } from "./read.ts";

const FULL_NAME = "[A-Za-z_][A-Za-z_0-9]*(?:\\.[A-Za-z_][A-Za-z_0-9]*)*";
const HOSTNAME: Schema = { format: "hostname", not: { type: "string", pattern: "(?:^|\\.)[0-9]+\\.?$" } };

/** A pattern stands beside a format where validators read that format more loosely than protovalidate. */
const FORMATS: Record<string, Schema> = {
  email: { format: "email", pattern: `^[a-zA-Z0-9.!#$%&'*+/=?^_\`{|}~-]+@${DOMAIN}$` },
  hostname: HOSTNAME,
  ip: { anyOf: [{ format: "ipv4" }, { format: "ipv6" }] },
  ipv4: { format: "ipv4" },
  ipv6: { format: "ipv6" },
  address: { anyOf: [HOSTNAME, { format: "ipv4" }, { format: "ipv6" }] },
  uri: { format: "uri" },
  uri_ref: { format: "uri-reference" },
  uuid: { format: "uuid", pattern: `^${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}$` },
  tuuid: { pattern: `^${HEX}{32}$` },
  ulid: { pattern: "^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$" },
  protobuf_fqn: { pattern: `^${FULL_NAME}$` },
  protobuf_dot_fqn: { pattern: `^\\.${FULL_NAME}$` },
};

export function checkedString(rules: Rules, nonEmpty: boolean): Checked {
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
    ...headerPattern(rules),
    ...addressPatterns(rules),
  ];
  const banned = rules.strings("not_contains");
  const formats = Object.keys(FORMATS).filter((name) => rules.flag(name));
  const { only, except, allows } = listedValues((name) => rules.strings(name));
  const schema = allOf(
    { type: "string" },
    only && oneOfValues(only),
    { minLength: least || undefined, maxLength: most === Infinity ? undefined : most },
    ...written.flatMap((pattern) => patternSchemas(pattern, rules.context, rules.placeOf("pattern"))),
    ...patterns.map((pattern) => ({ pattern })),
    ...formats.map((name) => FORMATS[name]),
    ...banned.map((text): Schema => ({ not: { type: "string", pattern: escapePattern(text) } })),
    !only && except.length > 0 ? { not: oneOfValues(except) } : undefined,
  );
  const allowsZero =
    least === 0 &&
    allows("") &&
    !banned.includes("") &&
    formats.every((name) => name === "uri_ref") &&
    [...written, ...patterns].every((pattern) => new RegExp(pattern, "u").test(""));
  return { schema, allowsZero };
}

function translated(pattern: string, rules: Rules): string[] {
  const result = translateRe2(pattern);
  if (result === undefined)
    rules.warn("pattern", "is not an RE2 expression that can be translated, so it is not checked");
  return result === undefined ? [] : [result];
}

function addressPatterns(rules: Rules): string[] {
  const forms = Object.entries(ADDRESS_FORMS).filter(([name]) => rules.flag(name));
  for (const [name, { misses }] of forms)
    if (misses) rules.note(name, `${misses}, which its pattern does not, so it is checked only loosely`);
  return forms.map(([, { pattern }]) => pattern);
}

function headerPattern(rules: Rules): string[] {
  const kind = rules.choice("well_known_regex") ?? "";
  const isStrict = literalBoolean(rules.one("strict")) ?? true;
  if (/HEADER_NAME$|^1$/.test(kind))
    return [isStrict ? "^:?[0-9a-zA-Z!#$%&'*+,.^_|~`-]+$" : "^[^\\x00\\n\\r]+$"];
  if (/HEADER_VALUE$|^2$/.test(kind))
    return [isStrict ? "^[^\\x00-\\x08\\n-\\x1f\\x7f]*$" : "^[^\\x00\\n\\r]*$"];
  return [];
}

const BYTE_LENGTHS = { ip: [4, 16], ipv4: [4], ipv6: [16], uuid: [16] };

export function checkedBytes(rules: Rules, plain: Schema, nonEmpty: boolean): Checked {
  const { least: shortest, most } = lengthRange(rules, "len", "min_len", "max_len");
  const least = Math.max(shortest, nonEmpty ? 1 : 0);
  const lengths = Object.entries(BYTE_LENGTHS).flatMap(([name, sizes]) => (rules.flag(name) ? sizes : []));
  const { only, except, allows } = listedValues((name) => rules.values(name, literalBytes).map(toBase64));
  const spell = (values: string[]) => {
    if (!rules.context.options.lenient_scalars) return oneOfValues(values);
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
