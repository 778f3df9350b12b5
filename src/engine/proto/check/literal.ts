import { didYouMean, nearest } from "../../text/suggest.ts";
import { isList } from "../features.ts";
import { type Literal, literalBoolean, literalInteger, literalNumber } from "../literal.ts";
import { type Enum, type Field, INTEGER_RANGES, type Message, type Scalar } from "../model.ts";
import type { Report } from "../report.ts";

/** Checks what was given for a custom option, or for a field inside one, against its declaration. */
export function checkOptionValues(
  name: string,
  field: Field,
  values: readonly Literal[],
  report: Report,
  nested = false,
): void {
  const { type } = field;
  const [, second] = values;
  if (second && !isList(field) && !field.mapKey)
    report.error("option-twice", `${name} is set twice.`, second.nameSpan);
  if (type === undefined || field.mapKey) return;
  for (const value of values) {
    if (typeof type === "string" || type.kind === "enum") checkPlainValue(name, type, value, report, nested);
    else checkMessageValue(name, type, value, report);
  }
}

function checkMessageValue(name: string, type: Message, value: Literal, report: Report): void {
  if (value.kind !== "message") {
    report.error(
      "option-value",
      `${name} is a message: set one of its fields, or give it a value in braces.`,
      value.span,
    );
    return;
  }
  for (const [key, values] of value.fields) {
    if (key[0] === "(") continue;
    const field = type.fields.find(
      (candidate) => candidate.name === key || (candidate.group && candidate.typeReference.name === key),
    );
    if (field) checkOptionValues(key, field, values, report, true);
    else {
      const suggestion = nearest(
        key,
        type.fields.map((candidate) => candidate.name),
      );
      const span = values[0]?.nameSpan;
      report.error(
        "unknown-option",
        `${type.fullName} has no field "${key}".${didYouMean(suggestion)}`,
        span,
        report.respell(span, suggestion),
      );
    }
  }
}

/** `nested` allows the further spellings of the text format. */
export function checkPlainValue(
  name: string,
  type: Scalar | Enum,
  value: Literal,
  report: Report,
  nested: boolean,
): void {
  if (typeof type === "object") {
    if (nested && literalInteger(value) !== undefined) return;
    checkChoice(
      name,
      type.values.map((declared) => declared.name),
      value,
      report,
    );
    return;
  }
  const expected = expectation(type, value, nested);
  if (expected) report.error("option-value", `${name} takes ${expected}.`, value.span);
}

export function checkChoice(name: string, choices: readonly string[], value: Literal, report: Report): void {
  if (value.kind === "identifier" && choices.includes(value.name)) return;
  const written = value.kind === "identifier" ? value.name : value.kind === "string" ? value.value : "";
  const suggestion = choices.includes(written) ? written : nearest(written, choices);
  const listed = choices.slice(0, 8).join(", ") + (choices.length > 8 ? ", …" : "");
  report.error(
    "option-value",
    `${name} takes one of ${listed}.`,
    value.span,
    report.respell(value.span, suggestion),
  );
}

function expectation(type: Scalar, value: Literal, nested: boolean): string | undefined {
  const range = INTEGER_RANGES[type];
  if (range) {
    const integer = literalInteger(value);
    const fits = integer !== undefined && integer >= range.min && integer <= range.max;
    return fits ? undefined : `a whole number from ${range.min} to ${range.max}`;
  }
  if (type === "string" || type === "bytes")
    return value.kind === "string" ? undefined : "a string in quotes";
  if (type !== "bool") return literalNumber(value) === undefined ? "a number" : undefined;
  const fits = nested
    ? literalBoolean(value) !== undefined
    : value.kind === "identifier" && /^(true|false)$/.test(value.name);
  return fits ? undefined : "true or false";
}
