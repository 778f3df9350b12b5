import type { Span } from "../../diagnostic.ts";
import { LIMITS } from "../../limits.ts";
import { nameFeatureValues } from "../check/standard-options.ts";
import { addLiteral, type Literal, NO_OPTIONS, type Options } from "../literal.ts";
import { parseString } from "./strings.ts";
import { integerValue, type Tokens } from "./tokens.ts";

type Fields = Map<string, Literal[]>;

/** Reads `option name = value;` into the options of `owner`. */
export function parseOptionStatement(tokens: Tokens, owner: { options: Options }): void {
  tokens.next();
  const options: Fields =
    owner.options instanceof Map && owner.options !== NO_OPTIONS ? owner.options : new Map();
  owner.options = options;
  parseAssignment(tokens, options);
  tokens.endStatement();
}

/** Reads `[name = value, ...]` if it is there. */
export function parseOptionList(tokens: Tokens): Options {
  if (!tokens.take("[")) return NO_OPTIONS;
  const options: Fields = new Map();
  do parseAssignment(tokens, options);
  while (tokens.take(","));
  tokens.expect("]", "to close the options");
  return options;
}

function parseAssignment(tokens: Tokens, options: Fields): void {
  let fields = options;
  for (let depth = 0; ; depth++) {
    const { start } = tokens;
    const key = tokens.take("(") ? parseExtensionName(tokens) : tokens.name("an option's name");
    const nameSpan = tokens.spanFrom(start);
    if (!tokens.take(".")) {
      tokens.expect("=", "after the option's name");
      const value = tokens.is("{") ? parseMessage(tokens, depth) : parseScalar(tokens, false);
      // Features are read before their declaration's options are linked.
      if (key === "features" && depth === 0 && value.kind === "message") nameFeatureValues(value.fields);
      addLiteral(fields, key, named(value, nameSpan));
      return;
    }
    checkDepth(tokens, depth);
    const last = fields.get(key)?.at(-1);
    const inner: Fields = last?.kind === "message" ? last.fields : new Map();
    if (last?.kind !== "message")
      addLiteral(fields, key, { kind: "message", fields: inner, span: nameSpan, nameSpan });
    fields = inner;
  }
}

function parseExtensionName(tokens: Tokens): string {
  const { name } = tokens.typeReference("an option's name");
  tokens.expect(")");
  return `(${name})`;
}

function named(literal: Literal, nameSpan: Span): Literal {
  literal.nameSpan = nameSpan;
  return literal;
}

function checkDepth(tokens: Tokens, depth: number): void {
  if (depth >= LIMITS.optionDepth)
    tokens.fail(`An option's value can nest ${LIMITS.optionDepth} levels deep at most.`);
}

function parseScalar(tokens: Tokens, inBraces: boolean): Literal {
  if (tokens.is("string")) return parseString(tokens, "a string");
  const { start } = tokens;
  const sign = tokens.take("-") ? "-" : "";
  const { kind, value } = tokens;
  const isSpecialFloat = (inBraces ? /^(inf|infinity|nan)$/i : /^(inf|nan)$/).test(value);
  if (kind !== "integer" && kind !== "float" && (kind !== "name" || (sign && !isSpecialFloat))) {
    tokens.expected(sign ? "a number" : "a value");
  }
  tokens.next();
  const span = tokens.spanFrom(start);
  if (kind === "name" && !sign) return { kind: "identifier", name: value, span };
  return {
    kind: "number",
    text: sign + (kind === "integer" && value[0] === "0" ? integerValue(value) : value),
    span,
  };
}

/** A message in the text format, between braces or angle brackets. */
function parseMessage(tokens: Tokens, depth: number): Literal {
  checkDepth(tokens, depth);
  const { start, inTextFormat: isInner } = tokens;
  const close = tokens.is("<") ? ">" : "}";
  tokens.inTextFormat = true;
  tokens.next();
  const fields: Fields = new Map();
  while (!tokens.is(close)) {
    const nameStart = tokens.start;
    const key = tokens.take("[") ? parseBracketedName(tokens) : tokens.name(`a field's name or "${close}"`);
    const nameSpan = tokens.spanFrom(nameStart);
    const hasColon = tokens.take(":");
    const parseValue = () => {
      const isMessage = tokens.is("{") || tokens.is("<");
      if (!isMessage && !hasColon) tokens.expected(`":" after "${key}"`);
      addLiteral(
        fields,
        key,
        named(isMessage ? parseMessage(tokens, depth + 1) : parseScalar(tokens, true), nameSpan),
      );
    };
    if (!tokens.take("[")) parseValue();
    else if (!tokens.take("]")) {
      do parseValue();
      while (tokens.take(","));
      tokens.expect("]", "to close the list");
    }
    if (!tokens.take(",")) tokens.take(";");
  }
  tokens.inTextFormat = isInner;
  tokens.next();
  return { kind: "message", fields, span: tokens.spanFrom(start) };
}

/** `[an.extension]`, or `[host/a.Type]` inside an Any. */
function parseBracketedName(tokens: Tokens): string {
  let name = tokens.dottedName("an extension's name");
  while (tokens.take("/")) name += `/${tokens.dottedName("a type's name")}`;
  tokens.expect("]");
  return `(${name})`;
}
