// An editor makes up its message from the keyword that failed. For `not` it says only that something is
// not allowed, and for `anyOf` it reports one branch as if there were no other.

import { asSentence } from "../../rules/requirements.ts";
import { allOf, mapSchema, type Schema } from "../schema.ts";

/** An editor shows a shorter pattern as it is, and people can read that. */
const LONGEST_PATTERN = 40;

export const hasLongPattern = ({ pattern = "" }: Schema) => pattern.length > LONGEST_PATTERN;

/** Whether an editor's own message could fail to say what is wrong. */
export function isObscure(schema: Schema): boolean {
  let found = false;
  mapSchema(schema, (part) => {
    const isUnreadable = !part.meaning && (hasLongPattern(part) || Boolean(part.pattern?.includes("\\x")));
    found ||= part.not !== undefined || part.anyOf !== undefined || isUnreadable;
    return part;
  });
  return found;
}

/** `plain` is the value's schema without rules, and each part is the same under one rule. */
export function withNamedRules(plain: Schema, parts: readonly { schema: Schema; words: string }[]): Schema {
  const clear = parts.map(({ schema }) => schema).filter((schema) => !isObscure(schema));
  // A value of the wrong type fails `plain`, and gets that message alone.
  const named = parts
    .filter(({ schema }) => isObscure(schema))
    .map(
      ({ schema, words }): Schema => ({ if: schema, else: { not: plain, errorMessage: asSentence(words) } }),
    );
  const whole = allOf(plain, ...clear);
  return { ...whole, allOf: [...(whole.allOf ?? []), ...named] };
}
