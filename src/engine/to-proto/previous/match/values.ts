import { stripEnumPrefix } from "../../../proto/names.ts";
import { spellingComment } from "../../describe/comment-forms.ts";
import type { Conversion } from "../../read/conversion.ts";
import type { EnumShape } from "../../shapes/shape.ts";
import { plainValueNames, prefixedValue, valuePrefix } from "../../words.ts";
import type { OldEnum, OldValue } from "../table.ts";
import { Pairing } from "./pairing.ts";

/** A comment keeps neither control characters nor the spaces at which it was wrapped. */
const loosely = (text: string | undefined) => text?.replace(/[\s\p{Cc}\p{Cf}]+/gu, " ");

/** In capitals, since a name without a comment says no more. */
export function spellingsOf({ name, values }: OldEnum): string[] {
  return values
    .filter(({ number }) => number !== 0)
    .map((value) => (value.spelling?.slice(1, -1) ?? stripEnumPrefix(name, value.name)).toUpperCase());
}

/** Finds each value in the previous .proto by its JSON spelling. */
export function matchValues({ values, old, place }: EnumShape, conversion: Conversion): void {
  if (!old) return;
  const prefix = valuePrefix(old.name);
  const plainName = (value: OldValue) => (value.spelling === undefined ? value.name : undefined);
  const pairing = new Pairing(values, old.values)
    .by(
      ({ text }) => [JSON.stringify(text)],
      ({ spelling }) => spelling,
    )
    .by(
      ({ text }) => [loosely(JSON.stringify(text))],
      (value) => loosely(value.spelling),
    );
  pairing.by(({ text }) => plainValueNames(text, prefix), plainName);

  const unmatched = new Map([...pairing.olds].map(({ name, number }) => [name, number]));
  for (const { text } of pairing.news) {
    const name = prefixedValue(text, prefix);
    if (!unmatched.get(name)) continue;
    const message = `The previous .proto does not show that ${name} stood for ${JSON.stringify(text)}, so that value gets a new name and number. If it did, put the comment // ${spellingComment(text)} above it there.`;
    conversion.warn("number-changed", message, place);
  }
}
