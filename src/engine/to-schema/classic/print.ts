import type { Declaration, Message } from "../../proto/model.ts";
import type { Shape } from "./shape.ts";

const KEY_ORDER = [
  "$schema",
  "$ref",
  "maxLength",
  "minLength",
  "pattern",
  "items",
  "maxItems",
  "minItems",
  "required",
  "properties",
  "additionalProperties",
  "enum",
  "type",
  "allOf",
  "anyOf",
  "oneOf",
  "not",
  "title",
  "description",
  "format",
  "binaryEncoding",
  "const",
] as const;

/** Text, and what is only settled file by file: a definition's name, and where a declaration's text lies. */
export type Piece = string | { reference: Message } | { opens: Declaration } | { closes: Declaration };

/** A string as Go's encoding/json writes it. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/\\[\\bf]|[<>&\u2028\u2029]/g, (found) => {
    if (found === "\\\\") return found;
    const code = found === "\\b" ? 8 : found === "\\f" ? 12 : found.charCodeAt(0);
    return `\\u${code.toString(16).padStart(4, "0")}`;
  });
}

export function printShape(shape: Shape, outerIndent: string): Piece[] {
  const pieces: Piece[] = [];
  let text = "";
  const mark = (piece: Piece) => {
    pieces.push(text, piece);
    text = "";
  };
  const members = (
    entries: [key: string | undefined, value: unknown][],
    brackets: string,
    indent: string,
    isProperties = false,
  ) => {
    text += brackets[0];
    for (const [index, [key, value]] of entries.entries()) {
      text += `${index > 0 ? "," : ""}\n${indent}    `;
      const source = isProperties ? (value as Shape).source : undefined;
      if (source) mark({ opens: source });
      if (key !== undefined) text += `${quote(key)}: `;
      if (key === "$ref" && !isProperties) mark({ reference: value as Message });
      else write(value, `${indent}    `);
      if (source) mark({ closes: source });
    }
    text += `${entries.length > 0 ? `\n${indent}` : ""}${brackets[1]}`;
  };
  const write = (value: unknown, indent: string): void => {
    if (Array.isArray(value))
      members(
        value.map((item) => [undefined, item]),
        "[]",
        indent,
      );
    else if (value instanceof Map) members([...value], "{}", indent, true);
    else if (typeof value === "object" && value) members(presentKeys(value), "{}", indent);
    else text += typeof value === "string" ? quote(value) : value;
  };
  write(shape, outerIndent);
  return [...pieces, text];
}

/** Empty lists and strings and zero bounds are left out. */
function presentKeys(shape: Shape): [string, unknown][] {
  const entries: [string, unknown][] = [];
  for (const key of KEY_ORDER) {
    const value = shape[key];
    const isEmpty = value === "" || value === 0 || (Array.isArray(value) && value.length === 0);
    if (value !== undefined && (key === "const" || !isEmpty)) entries.push([key, value]);
  }
  return entries;
}
