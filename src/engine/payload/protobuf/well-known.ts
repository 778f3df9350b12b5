// The well-known types that JSON writes in a form of their own, to and from an object of their fields.

import { LONGEST_DURATION } from "../../patterns/protojson.ts";
import { defaultJsonName } from "../../proto/names.ts";
import { WRAPPERS } from "../../proto/well-known.ts";
import { durationText, parseDuration, parseTimestamp, SECOND, timestampText } from "../../rules/times.ts";
import { isRecord, type JsonRecord } from "./messages.ts";

const VALUE_KEYS: Record<string, string> = {
  number: "numberValue",
  string: "stringValue",
  boolean: "boolValue",
};
const ZEROS: Record<string, unknown> = { bool: false, string: "", bytes: "", int64: "0", uint64: "0" };

const snakeCase = (path: string) => path.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** Takes JSON that protobuf takes, for any such type but Any. */
export function toFields(name: string, json: unknown): JsonRecord {
  if (name === "Timestamp" || name === "Duration") {
    const time = (name === "Duration" ? parseDuration : parseTimestamp)(`${json}`);
    // The nanos of a Timestamp count forward, also before 1970.
    const nanos = name === "Duration" ? time % SECOND : ((time % SECOND) + SECOND) % SECOND;
    return { seconds: `${(time - nanos) / SECOND}`, nanos: Number(nanos) };
  }
  if (name === "FieldMask") return { paths: json === "" ? [] : snakeCase(`${json}`).split(",") };
  if (name === "Struct") return { fields: json };
  if (name === "ListValue") return { values: json };
  if (name !== "Value") return { value: json };
  const container = Array.isArray(json) ? "listValue" : isRecord(json) ? "structValue" : "nullValue";
  return { [VALUE_KEYS[typeof json] ?? container]: json };
}

/** The reverse, from fields under their JSON names. Nothing where JSON has no form for them. */
export function fromFields(name: string, fields: JsonRecord): unknown {
  if (name === "Timestamp" || name === "Duration") return timeText(name, fields);
  if (name === "FieldMask") {
    const paths: string[] = Array.isArray(fields.paths) ? fields.paths : [];
    const camelCased = paths.map(defaultJsonName);
    return camelCased.every((path, index) => snakeCase(path) === paths[index])
      ? camelCased.join()
      : undefined;
  }
  if (name === "Struct") return fields.fields ?? {};
  if (name === "ListValue") return fields.values ?? [];
  if (name !== "Value") return fields.value ?? ZEROS[WRAPPERS.get(name) ?? ""] ?? 0;
  return typeof fields.numberValue === "string" ? undefined : (Object.values(fields)[0] ?? null);
}

function timeText(name: string, fields: JsonRecord): string | undefined {
  const [seconds, nanos] = [BigInt(`${fields.seconds ?? 0}`), BigInt(`${fields.nanos ?? 0}`)];
  const time = seconds * SECOND + nanos;
  if (nanos <= -SECOND || nanos >= SECOND) return undefined;
  const isDuration = seconds * nanos >= 0n && Math.abs(Number(seconds)) <= LONGEST_DURATION;
  const text = name === "Duration" ? isDuration && durationText(time) : nanos >= 0n && timestampText(time);
  // Protobuf prints 3, 6 or 9 digits.
  return (text || undefined)?.replace(/(?<=\.)\d+/, (digits) =>
    digits.padEnd(Math.ceil(digits.length / 3) * 3, "0"),
  );
}
