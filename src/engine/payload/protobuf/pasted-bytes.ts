import { type Diagnostic, groupRepeats, type Result } from "../../diagnostic.ts";
import type { Message } from "../../proto/model.ts";
import { fromBase64 } from "../../text/base64.ts";
import { Decoder, Undecodable } from "./decoder.ts";
import type { KeyOf } from "./faults.ts";
import type { Types } from "./messages.ts";

const MOST_WARNINGS = 50;
/** No decoded string is a lone surrogate, so this can stand for the one number that `JSON.stringify` gets wrong. */
const MINUS_ZERO = "\ud800";

/** Turns protobuf bytes, in hex or base64, into JSON, with a warning for all that it drops. */
export function decodeBytes(text: string, message: Message, types: Types, keyOf: KeyOf): Result<string> {
  let failure: string | undefined;
  for (const bytes of readBytes(text).slice(0, /\s/.test(text.trim()) ? 1 : 2)) {
    try {
      const decoder = new Decoder(types, keyOf);
      const json = decoder.message([bytes], message, "");
      const warnings = groupRepeats(
        decoder.losses.map((loss): Diagnostic => ({ severity: "warning", ...loss })),
      );
      return { value: print(json), diagnostics: capped(warnings) };
    } catch (error) {
      failure ??= `These bytes are not a ${message.name}: ${reasonOf(error)}.`;
    }
  }
  failure ??= "This is neither hex nor base64.";
  return { diagnostics: [{ severity: "error", code: "bad-bytes", message: failure }] };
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
  if (error instanceof Undecodable) return error.message;
  return error instanceof RangeError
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

function print(json: unknown): string {
  const text = JSON.stringify(json, (_, value) => (Object.is(value, -0) ? MINUS_ZERO : value), 2);
  return `${text.replaceAll(JSON.stringify(MINUS_ZERO), "-0.0")}\n`;
}
