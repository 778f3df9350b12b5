import { feature } from "../features.ts";
import { optionFlag, optionValue } from "../literal.ts";
import { type Field, MAX_FIELD_NUMBER, type Message } from "../model.ts";
import { defaultJsonName } from "../names.ts";
import type { Report } from "../report.ts";
import { checkRanges } from "./ranges.ts";

export function checkMessage(message: Message, report: Report): void {
  checkNumbers(message, report);
  checkJsonNames(message, report);
  checkRanges(message, message.fields, report);
  const isMessageSet = optionFlag(message.options, "message_set_wire_format");
  for (const range of message.extensionRanges) {
    if (message.file.syntax === "proto3")
      report.error("extension", "proto3 has no extension ranges.", range.span);
    else if (range.to > MAX_FIELD_NUMBER && !isMessageSet)
      report.error("range", `Field numbers end at ${MAX_FIELD_NUMBER}.`, range.span);
  }
  if (isMessageSet && (message.fields.length > 0 || message.file.syntax === "proto3")) {
    report.error(
      "message-set",
      "A message set takes extensions only, and proto3 has none.",
      message.fields[0]?.nameSpan ?? message.nameSpan,
    );
  }
  if (optionFlag(message.options, "map_entry")) {
    report.error(
      "map-entry",
      "Do not set map_entry. Write map<Key, Value> instead.",
      optionValue(message.options, "map_entry")?.nameSpan,
    );
  }
}

function checkNumbers(message: Message, report: Report): void {
  const byNumber = new Map<number, Field>();
  let free: number | undefined;
  for (const field of message.fields) {
    const earlier = byNumber.get(field.number);
    if (!earlier) {
      byNumber.set(field.number, field);
      continue;
    }
    free = freeNumberAfter(
      message,
      free ?? message.fields.reduce((most, { number }) => Math.max(most, number), 0),
    );
    const fix = free <= MAX_FIELD_NUMBER ? report.respell(field.numberSpan, `${free}`) : undefined;
    report.error(
      "duplicate-number",
      `Field ${earlier.name} already has number ${field.number}.`,
      field.numberSpan,
      fix,
    );
  }
}

function freeNumberAfter(message: Message, number: number): number {
  const taken = [...message.reservedRanges, ...message.extensionRanges, { from: 19000, to: 19999 }].sort(
    (a, b) => a.from - b.from,
  );
  return taken.reduce(
    (free, range) => (range.from <= free && free <= range.to ? range.to + 1 : free),
    number + 1,
  );
}

/** proto2 only warns of clashes that the author did not spell out. */
function toleratesJsonClashes(type: Message): boolean {
  return type.file.syntax === "proto2" || feature(type, "json_format") === "LEGACY_BEST_EFFORT";
}

function checkJsonNames(message: Message, report: Report): void {
  if (message.fields.length < 2 || optionFlag(message.options, "deprecated_legacy_json_field_conflicts"))
    return;
  const usual = toleratesJsonClashes(message) ? "warning" : "error";
  const say = (severity: "warning" | "error", kind: string, { field, earlier, name }: Clash) =>
    report[severity](
      "json-name-clash",
      `${field.name} and ${earlier.name} have the same ${kind}, "${name}".`,
      field.nameSpan,
    );
  const hasCustom = message.fields.some(hasCustomJsonName);
  const defaultOf = (field: Field) => (hasCustom ? defaultJsonName(field.name) : field.jsonName);
  for (const clash of clashesIn(message, defaultOf))
    say(usual, clash.customs === 0 ? "JSON name" : "default JSON name", clash);
  for (const clash of hasCustom ? clashesIn(message, (field) => field.jsonName) : [])
    if (clash.customs > 0) say(clash.customs === 2 ? "error" : usual, "JSON name", clash);
}

interface Clash {
  field: Field;
  earlier: Field;
  name: string;
  /** How many of the two have a JSON name of their own. */
  customs: number;
}

function clashesIn({ fields }: Message, nameOf: (field: Field) => string): Clash[] {
  const clashes: Clash[] = [];
  const byName = new Map<string, Field>();
  for (const field of fields) {
    const name = nameOf(field);
    const earlier = byName.get(name);
    if (!earlier) byName.set(name, field);
    else if (earlier.name !== field.name)
      clashes.push({ field, earlier, name, customs: [earlier, field].filter(hasCustomJsonName).length });
  }
  return clashes;
}

function hasCustomJsonName(field: Field): boolean {
  return field.options.has("json_name") && field.jsonName !== defaultJsonName(field.name);
}
