import { type Diagnostic, groupRepeats, type Result } from "../../diagnostic.ts";
import { shortestFloat } from "../../proto/literal.ts";
import type { Field } from "../../proto/model.ts";
import { fromBase64 } from "../../text/base64.ts";
import { messageOf } from "../../text/words.ts";
import { type Patch, patched } from "../patched.ts";
import type { ProtobufCodec } from "./codec.ts";
import { Losses } from "./losses.ts";
import { forEachScalar, isRecord, type Part } from "./parts.ts";

const MOST_WARNINGS = 50;
/** No decoded string is a lone surrogate, so this can stand for the one number that `JSON.stringify` gets wrong. */
const MINUS_ZERO = "\ud800";

/** The key to print a field under. */
export type KeyOf = (field: Field) => string;

/** Turns protobuf bytes, in hex or base64, into JSON, with a warning for all that it drops. */
export function decodeBytes(text: string, codec: ProtobufCodec, keyOf: KeyOf): Result<string> {
  let failure: string | undefined;
  for (const bytes of readBytes(text).slice(0, /\s/.test(text.trim()) ? 1 : 2)) {
    try {
      const { found } = new Losses(bytes, codec.message, codec.loaded.types);
      const warnings = groupRepeats(found.map((loss): Diagnostic => ({ severity: "warning", ...loss })));
      return { value: print(codec.decode(bytes), codec, keyOf), diagnostics: capped(warnings) };
    } catch (error) {
      failure ??= `These bytes are not a ${codec.message.name}: ${reasonOf(error)}.`;
    }
  }
  const message = failure ?? "This is neither hex nor base64.";
  return { diagnostics: [{ severity: "error", code: "bad-bytes", message }] };
}

/** The readings of pasted text: as hex, as base64, or both where it could be either. */
function readBytes(text: string): Uint8Array[] {
  const digits = text.replace(/0x|\\x|[\s,:]/gi, "");
  const hex =
    /^[\da-f]*$/i.test(digits) && digits.length % 2 === 0
      ? Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
      : undefined;
  return [hex, fromBase64(text.replace(/\s/g, ""))].filter((bytes) => bytes !== undefined);
}

function reasonOf(error: unknown): string {
  const text = messageOf(error);
  const wellKnown = /^google\.protobuf\.(\w+)/.exec(text)?.[1];
  if (wellKnown) return `they hold a ${wellKnown} that JSON has no form for`;
  if (/deep|depth/.test(text)) return "they nest more than 100 levels deep";
  if (/utf-?8/i.test(text)) return "a string in them is not valid UTF-8";
  return /index out of range/.test(text)
    ? "they end in the middle of a field"
    : "they are not in protobuf's wire format";
}

function capped(warnings: Diagnostic[]): Diagnostic[] {
  const rest = warnings.length - MOST_WARNINGS;
  if (rest <= 0) return warnings;
  const more: Diagnostic = {
    severity: "warning",
    code: "dropped-value",
    message: `And ${rest} more like these.`,
  };
  return [...warnings.slice(0, MOST_WARNINGS), more];
}

function print(json: unknown, { finder, message }: ProtobufCodec, keyOf: KeyOf): string {
  const parts = finder.partsOf(json, message);
  const floats: Patch[] = [];
  for (const part of parts) {
    forEachScalar(part, (type, value, steps) => {
      if (type === "float" && typeof value === "number" && value !== 0)
        floats.push([[...part.path, ...steps], shortestFloat(value)]);
    });
  }
  const shortened = patched(json, floats);
  const respelt = new Map<unknown, unknown>(
    finder
      .partsOf(shortened, message)
      .flatMap((part) => (part.entries.length > 0 ? [[part.value, respell(part, keyOf)]] : [])),
  );
  const replace = (_: string, value: unknown) =>
    Object.is(value, -0) ? MINUS_ZERO : (respelt.get(value) ?? value);
  return `${JSON.stringify(shortened, replace, 2).replaceAll(JSON.stringify(MINUS_ZERO), "-0.0")}\n`;
}

/** Fields of a type that is missing were read as bytes, and are left out here. */
function respell({ value, entries }: Part, keyOf: KeyOf): object {
  const typeUrl = isRecord(value) && "@type" in value ? [["@type", value["@type"]]] : [];
  const fields = entries.flatMap(({ field, value: inner }) => (field?.type ? [[keyOf(field), inner]] : []));
  return Object.fromEntries([...typeUrl, ...fields]);
}
