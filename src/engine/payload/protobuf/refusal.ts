import { wordsForType } from "../../json-schema/own-forms.ts";
import { isList } from "../../proto/features.ts";
import { type Field, INTEGER_RANGES, type Message, type NamedType, type Scalar } from "../../proto/model.ts";
import { hasOwnJson, holdsNull, unwrap, wellKnownName } from "../../proto/well-known.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { likelyKey, listOf, show } from "../../text/words.ts";
import type { Path } from "../finding.ts";
import { type Entry, forEachValue, isRecord, type Part } from "./parts.ts";

/** Why protobuf does not parse a payload. */
export interface Refusal {
  path: Path;
  reason: string;
  isOnKey?: boolean;
  suggestion?: string;
}

/** Whether protobufjs reads this JSON as this message. */
export type Reads = (message: Message, json: unknown) => boolean;

const OTHER_WORDS = new Map([
  ["bool", "true or false"],
  ["string", "a string of valid Unicode"],
  ["google.protobuf.Value", "a JSON value with finite numbers and valid Unicode"],
  ["google.protobuf.ListValue", "a list"],
  ["google.protobuf.NullValue", "null"],
]);

export function expected(declared: Scalar | NamedType): string {
  const type = unwrap(declared);
  const range = typeof type === "string" ? INTEGER_RANGES[type] : undefined;
  const name = typeof type === "string" ? type : type.fullName;
  const words =
    wordsForType(range ? `${range.min < 0n ? "" : "u"}int${range.bits}` : name) ?? OTHER_WORDS.get(name);
  if (words || typeof type === "string" || type.kind === "message")
    return `Expected ${words ?? "an object"}.`;
  return `Expected ${listOf(
    type.values.map((value) => show(value.name)),
    "or",
  )}.`;
}

/** protobufjs gives no position, so each value is tried alone until the one that fails is found. */
export function findRefusal(parts: readonly Part[], reads: Reads): Refusal | undefined {
  for (const part of parts) {
    const { message, value, path } = part;
    // What an Any holds is a part of its own.
    const isLeaf = hasOwnJson(message) && wellKnownName(message) !== "Any";
    if (isLeaf ? !reads(message, value) : !isRecord(value)) return { path, reason: expected(message) };
    for (const entry of part.entries) {
      const refusal = entryRefusal(message, entry, reads);
      if (refusal) return { ...refusal, path: [...path, ...refusal.path] };
    }
    const clash = findClash(part);
    if (clash) return clash;
  }
  return undefined;
}

function entryRefusal(message: Message, entry: Entry, reads: Reads): Refusal | undefined {
  const { key, value, field } = entry;
  if (!field) {
    const suggestion = likelyKey(
      key,
      message.fields.map(({ name, jsonName }) => (/[A-Z]/.test(key) ? jsonName : name)),
    );
    const reason = `${message.name} has no field ${show(key)}.${didYouMean(suggestion)}`;
    return { path: [key], reason, isOnKey: true, suggestion };
  }
  if (value === null) return undefined;
  if (isList(field) && !Array.isArray(value)) return { path: [key], reason: "Expected a list." };
  if (field.mapKey && !isRecord(value)) return { path: [key], reason: "Expected an object." };
  let refusal: Refusal | undefined;
  const keys = new Set<string>();
  forEachValue(entry, (item, path) => {
    refusal ??=
      (field.mapKey && keyRefusal(field.mapKey, path, keys)) ||
      valueRefusal(message, field, item, path, reads);
  });
  return refusal;
}

function keyRefusal(type: Scalar, path: Path, seen: Set<string>): Refusal | undefined {
  const key = path.at(-1) ?? "";
  const range = INTEGER_RANGES[type];
  const refusal = (reason: string) => ({ path, reason, isOnKey: true });
  if (type === "bool" && key !== "true" && key !== "false")
    return refusal('Expected the key "true" or "false".');
  if (!range) return undefined;
  if (!/^-?\d+$/.test(key) || BigInt(key) < range.min || BigInt(key) > range.max)
    return refusal(`Expected a key that is a whole number within ${type}.`);
  return seen.size === seen.add(`${BigInt(key)}`).size ? refusal("This key is here twice.") : undefined;
}

function valueRefusal(
  message: Message,
  field: Field,
  item: unknown,
  path: Path,
  reads: Reads,
): Refusal | undefined {
  const { type, mapKey } = field;
  if (!type || (typeof type === "object" && type.kind === "message")) return undefined;
  const [key = "", name = ""] = path;
  if (reads(message, { [key]: mapKey ? { [name]: item } : isList(field) ? [item] : item })) return undefined;
  const names = typeof type === "object" ? type.values.map((value) => value.name) : [];
  const suggestion = typeof item === "string" ? nearest(item, names) : undefined;
  return { path, reason: expected(type) + didYouMean(suggestion), suggestion };
}

function findClash({ entries, path }: Part): Refusal | undefined {
  const seen = new Map<object, string>();
  for (const { key, value, field } of entries) {
    if (!field) continue;
    const refusal = (other: object, what: string) => ({
      path: [...path, key],
      reason: `${show(seen.get(other))} and ${show(key)} are ${what}.`,
      isOnKey: true,
    });
    if (seen.has(field)) return refusal(field, "one field");
    seen.set(field, key);
    if (!field.oneof || (value === null && !holdsNull(field.type))) continue;
    if (seen.has(field.oneof)) return refusal(field.oneof, `both in oneof ${field.oneof.name}`);
    seen.set(field.oneof, key);
  }
  return undefined;
}
