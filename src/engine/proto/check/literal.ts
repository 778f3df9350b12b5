import type { Span } from "../../diagnostic.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { isDelimited, isList } from "../features.ts";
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
    const span = values[0]?.nameSpan;
    const isText = values.every((inner) => standsInBraces(inner, value));
    const field = type.fields.find((one) => one.name === key || (isText && groupName(one) === key));
    if (field) {
      const underOwnName = field.name === key ? [] : (value.fields.get(field.name) ?? []);
      checkOptionValues(key, field, [...underOwnName, ...values], report, true);
    } else if (isText && type.reservedNames.some((reserved) => reserved.name === key)) {
      report.warning("reserved", `${type.fullName} reserves "${key}", so this value is ignored.`, span);
      // As in protoc's descriptors, or a rule that is no more would still shape the schema.
      value.fields.delete(key);
    } else reportUnknownField(type, key, span, report);
  }
}

/** Whether a part was written in the text format, and not set by a path such as `(a).b`. */
function standsInBraces({ nameSpan }: Literal, { span }: Literal): boolean {
  return !nameSpan || !span || (span.start < nameSpan.start && nameSpan.end < span.end);
}

/** The text format may call a group by its type's name, and so any field of an edition that looks like one. */
function groupName(field: Field): string | undefined {
  const { type } = field;
  if (typeof type !== "object" || !isDelimited(field)) return undefined;
  return type.parent === field.parent && type.name.toLowerCase() === field.name ? type.name : undefined;
}

function reportUnknownField(type: Message, key: string, span: Span | undefined, report: Report): void {
  const suggestion = nearest(
    key,
    type.fields.map(({ name }) => name),
  );
  const message = `${type.fullName} has no field "${key}".${didYouMean(suggestion)}`;
  report.error("unknown-option", message, span, report.respell(span, suggestion));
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
