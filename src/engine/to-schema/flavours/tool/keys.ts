import { fieldBehaviours } from "../../../proto/features.ts";
import { type Declaration, type Field, placeOf } from "../../../proto/model.ts";
import type { Context } from "../../context.ts";

const SAFE_KEY = /^[a-zA-Z0-9_.-]{1,64}$/;

export const isWritable = (field: Field) => !fieldBehaviours(field).includes("OUTPUT_ONLY");

/** Parsers take a field's own name too, but an extension has only its key in brackets. */
export function safeKey(key: string, field: Declaration, context: Context): string | undefined {
  if (SAFE_KEY.test(key)) return key;
  const other = !key.startsWith("[") && SAFE_KEY.test(field.name) ? field.name : undefined;
  const outcome = other ? `the schema has ${other} instead` : "the field is left out";
  context.warn(
    "unsafe-key",
    `Anthropic refuses the key ${JSON.stringify(key)}, so ${outcome}.`,
    placeOf(field),
  );
  return other;
}
