import type { Literal } from "../literal.ts";
import type { Tokens } from "./tokens.ts";

type StringLiteral = Extract<Literal, { kind: "string" }>;

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11, "\\": 92, "?": 63, "'": 39, '"': 34 }),
);
const PIECE =
  /[^\\]+|\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|(u[\da-fA-F]{4}(?:\\u[\da-fA-F]{4})*)|U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.?))/gs;

/** Reads one string, or several in a row, which join. */
export function parseString(tokens: Tokens, what: string): StringLiteral {
  if (!tokens.is("string")) tokens.expected(what);
  const { start } = tokens;
  const parts: { text: string; start: number }[] = [];
  for (; tokens.is("string"); tokens.next()) parts.push({ text: tokens.value, start: tokens.start + 1 });
  const span = tokens.spanFrom(start);
  if (!parts.some((part) => part.text.includes("\\"))) {
    return { kind: "string", value: parts.map((part) => part.text).join(""), span };
  }
  // Escapes stand for bytes, and one character's bytes may be spread over several strings.
  return {
    ...stringFromBytes(
      Uint8Array.from(parts.flatMap((part) => unescapeBytes(tokens, part.text, part.start))),
    ),
    span,
  };
}

export function stringFromBytes(bytes: Uint8Array): StringLiteral {
  const value = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return value.includes("\ufffd") ? { kind: "string", value, bytes } : { kind: "string", value };
}

function unescapeBytes(tokens: Tokens, text: string, offset: number): number[] {
  const encoder = new TextEncoder();
  return [...text.matchAll(PIECE)].flatMap(
    ({ 0: piece, 1: octal, 2: hex, 3: units, 4: point, 5: other, index }) => {
      if (octal) return Number.parseInt(octal, 8) & 0xff;
      if (hex) return Number.parseInt(hex, 16);
      // A run of \u escapes is decoded together, so that surrogate pairs meet.
      if (units) return [...encoder.encode(JSON.parse(`"${piece}"`))];
      if (point) return [...encoder.encode(String.fromCodePoint(Number.parseInt(point, 16)))];
      if (other === undefined) return [...encoder.encode(piece)];
      const simple = SIMPLE_ESCAPES.get(other);
      if (simple !== undefined) return simple;
      const span = { start: offset + index, end: offset + index + piece.length };
      const fix = tokens.report.replace("Double the backslash", span, `\\${piece}`);
      tokens.report.error(
        "syntax",
        `"${piece}" is not a valid escape here. Write "\\\\" for a backslash.`,
        span,
        fix,
      );
      return [];
    },
  );
}
