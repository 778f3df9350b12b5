import { printParseErrorCode, visit } from "jsonc-parser";
import type { Span } from "../diagnostic.ts";
import type { Findings } from "./findings.ts";
import type { JsonArray, JsonNode, JsonObject } from "./tree.ts";

const MESSAGES: Record<string, string> = {
  InvalidSymbol: "This is not JSON. Strings and keys need double quotes.",
  InvalidNumberFormat: "This is not a valid number.",
  PropertyNameExpected: "Expected a key in double quotes.",
  ValueExpected: "Expected a value.",
  ColonExpected: 'Expected ":" after the key.',
  CommaExpected: 'Expected "," before this.',
  CloseBraceExpected: 'A "}" is missing.',
  CloseBracketExpected: 'A "]" is missing.',
  EndOfFileExpected: "Nothing can follow the end of the value.",
  UnexpectedEndOfComment: "This comment is never closed.",
  UnexpectedEndOfString: "This string is not closed on its line.",
  UnexpectedEndOfNumber: "This number is cut short.",
  InvalidUnicode: 'A "\\u" escape needs four hex digits.',
  InvalidEscapeCharacter: 'This string has a bad escape. Write "\\\\" for a backslash.',
  InvalidCharacter: "A string cannot hold a raw tab or control character.",
};

function describeSymbol(symbol: string): string | undefined {
  if (/^-?(NaN|Infinity)$/.test(symbol)) return `JSON has no ${symbol}. ProtoJSON writes it in quotes.`;
  return /^[“”„\u00a0]/.test(symbol)
    ? "JSON does not take curly quotes or non-breaking spaces. Replace them with plain ones."
    : undefined;
}

const NEXT_VALUE = Symbol("another value follows");

/** Reads JSON with comments and trailing commas. Values that each start a line, as in JSON Lines, are read in turn. */
export function readJson(text: string, findings: Findings): JsonNode[] {
  const values: JsonNode[] = [];
  for (let from: number | undefined = 0; from !== undefined; ) from = readValue(text, from, values, findings);
  return values;
}

/** Reads what lies in one span of a text, as if the text ended there. */
export function readJsonIn(text: string, { start, end }: Span, findings: Findings): JsonNode[] {
  const values: JsonNode[] = [];
  readValue(text.slice(0, end), start, values, findings);
  return values;
}

/** Returns where the next value starts, if one does. */
function readValue(text: string, from: number, values: JsonNode[], findings: Findings): number | undefined {
  const open: (JsonObject | JsonArray)[] = [];
  let key = { name: "", span: { start: 0, end: 0 } };
  let comma: Span | undefined;
  let next: number | undefined;
  const at = (offset: number, length: number) => ({
    start: from + offset,
    end: Math.min(from + offset + length, text.length),
  });
  const add = (value: JsonNode) => {
    findings.countValue(value);
    const parent = open.at(-1);
    comma = undefined;
    if (parent?.kind === "object") findings.setMember(parent, key.name, { keySpan: key.span, value });
    else (parent?.items ?? values).push(value);
  };
  const begin = (node: JsonObject | JsonArray) => {
    add(node);
    findings.checkDepth(open.push(node), { start: node.start, end: node.end });
  };
  const end = (offset: number, length: number) => {
    if (comma)
      findings.add("warning", "not-strict-json", "Strict JSON parsers reject a trailing comma.", comma);
    comma = undefined;
    const node = open.pop();
    if (node) node.end = at(offset, length).end;
  };
  try {
    visit(
      text.slice(from),
      {
        onObjectBegin: (offset) =>
          begin({ kind: "object", start: from + offset, end: from + offset + 1, members: new Map() }),
        onArrayBegin: (offset) =>
          begin({ kind: "array", start: from + offset, end: from + offset + 1, items: [] }),
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty: (name, offset, length) => {
          key = { name, span: at(offset, length) };
        },
        onLiteralValue: (value, offset, length) => {
          const { start, end } = at(offset, length);
          add({
            kind: "scalar",
            start,
            end,
            value,
            text: typeof value === "number" ? text.slice(start, end) : undefined,
          });
        },
        onSeparator: (character, offset) => {
          comma = character === "," ? at(offset, 1) : undefined;
        },
        onComment: (offset, length) =>
          findings.add(
            "warning",
            "not-strict-json",
            "Strict JSON parsers reject comments.",
            at(offset, length),
          ),
        onError: (code, offset, length) => {
          const name = printParseErrorCode(code);
          const span = at(offset, length);
          if (name !== "EndOfFileExpected" || !/\n/.test(text.slice(values.at(-1)?.end, span.start)))
            findings.stop(
              "syntax",
              (name === "InvalidSymbol" && describeSymbol(text.slice(span.start, span.end))) ||
                (MESSAGES[name] ?? name),
              span,
            );
          next = span.start;
          throw NEXT_VALUE;
        },
      },
      { allowTrailingComma: true },
    );
  } catch (thrown) {
    if (thrown !== NEXT_VALUE) throw thrown;
  }
  return next;
}
