import type { Span } from "../diagnostic.ts";

/** An option's value as written. Numbers keep their text, so 64-bit values stay exact. */
export type Literal = { span?: Span /** The name that it was assigned to. */; nameSpan?: Span } & (
  | { kind: "string"; value: string /** Set when the escapes are not valid UTF-8. */; bytes?: Uint8Array }
  | {
      kind: "number" /** Decimal with its sign, or `inf`, `-inf` or `nan` where a sign showed it to be a number. */;
      text: string;
    }
  | { kind: "identifier"; name: string }
  | { kind: "message"; fields: Map<string, Literal[]> }
);

/**
 * The options of one declaration as a tree: `(a.b).c = 1` and `(a.b) = { c: 1 }` read alike.
 * After linking, a custom option's key is its full name in parentheses. A field's `default` is here too.
 */
export type Options = ReadonlyMap<string, readonly Literal[]>;

export const NO_OPTIONS: Options = new Map();

/** Every value at a path; a repeated option has several. */
export function optionValues(options: Options | undefined, ...path: string[]): readonly Literal[] {
  if (!options?.size) return [];
  const [key = "", ...rest] = path;
  const values = options.get(key) ?? [];
  if (rest.length === 0) return values;
  return values.flatMap((value) => (value.kind === "message" ? optionValues(value.fields, ...rest) : []));
}

export function optionValue(options: Options | undefined, ...path: string[]): Literal | undefined {
  const values = options?.get(path[0] ?? "");
  return values && (path.length === 1 ? values : optionValues(options, ...path)).at(-1);
}

export function optionMessage(options: Options | undefined, ...path: string[]): Options | undefined {
  const value = optionValue(options, ...path);
  return value?.kind === "message" ? value.fields : undefined;
}

export function optionString(options: Options | undefined, ...path: string[]): string | undefined {
  const value = optionValue(options, ...path);
  return value?.kind === "string" ? value.value : undefined;
}

export function optionIdentifier(options: Options | undefined, ...path: string[]): string | undefined {
  const value = optionValue(options, ...path);
  return value?.kind === "identifier" ? value.name : undefined;
}

export function optionNumber(options: Options | undefined, ...path: string[]): number | undefined {
  return literalNumber(optionValue(options, ...path));
}

export function optionFlag(options: Options | undefined, ...path: string[]): boolean {
  return literalBoolean(optionValue(options, ...path)) === true;
}

/** Inside braces the text format has more spellings than `true` and `false`. */
export function literalBoolean(literal: Literal | undefined): boolean | undefined {
  const text = literal?.kind === "identifier" ? literal.name : literal?.kind === "number" ? literal.text : "";
  if (/^(true|True|t|1)$/.test(text)) return true;
  return /^(false|False|f|0)$/.test(text) ? false : undefined;
}

export function literalNumber(literal: Literal | undefined): number | undefined {
  const text = literal?.kind === "number" ? literal.text : literal?.kind === "identifier" ? literal.name : "";
  if (/^-?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^-?nan$/i.test(text)) return Number.NaN;
  return literal?.kind === "number" ? Number(text) : undefined;
}

export function literalInteger(literal: Literal | undefined): bigint | undefined {
  return literal?.kind === "number" && /^-?\d+$/.test(literal.text) ? BigInt(literal.text) : undefined;
}

export function literalBytes(literal: Literal | undefined): Uint8Array | undefined {
  return literal?.kind === "string" ? (literal.bytes ?? new TextEncoder().encode(literal.value)) : undefined;
}

export function addLiteral(fields: Map<string, Literal[]>, key: string, literal: Literal): void {
  const values = fields.get(key);
  if (values) values.push(literal);
  else fields.set(key, [literal]);
}

/** The shortest decimal that stands for the same 32-bit float, which is how protobuf prints one. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  for (let digits = 1; digits < 10 && Number.isFinite(float); digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}
