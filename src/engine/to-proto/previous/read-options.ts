import type { Literal, Options } from "../../proto/literal.ts";
import { quote } from "../print/text.ts";

/** An option's value as proto text. */
export function textOf(literal: Literal): string {
  switch (literal.kind) {
    case "string":
      return quote(literal.value);
    case "number":
      return literal.text;
    case "identifier":
      return literal.name;
    case "message":
      return `{${entriesOf(literal.fields).join(", ")}}`;
  }
}

function entriesOf(fields: Options): string[] {
  return [...fields].flatMap(([name, values]) =>
    values.map((value) => `${name.replace(/^\((.*)\)$/, "[$1]")}: ${textOf(value)}`),
  );
}

/** The path to each value that is no message, with dots between its names. */
export function pathsIn(options: Options): string[] {
  return [...options].flatMap(([name, [value]]) =>
    value?.kind === "message" && value.fields.size > 0
      ? pathsIn(value.fields).map((path) => `${name}.${path}`)
      : name,
  );
}
