import type { Enum, EnumValue } from "../../../proto/model.ts";
import { stripEnumPrefix } from "../../../proto/names.ts";
import type { Conversion } from "../../read/conversion.ts";
import type { EnumShape } from "../../shapes/shape.ts";
import { plainValueNames, prefixedValue, valuePrefix } from "../../words.ts";
import { Pairing } from "./pairing.ts";

/** The JSON spelling that a value's `Was` comment gives, with its quotes. */
function quotedSpelling({ comments }: EnumValue): string | undefined {
  return /(?:^|\n) ?Was ("(?:[^"\\]|\\.)*")\.\s*$/s.exec(comments.leading)?.[1]?.replaceAll("\n ", " ");
}

/** A comment keeps neither control characters nor the spaces at which it was wrapped. */
const loosely = (text: string | undefined) => text?.replace(/[\s\p{Cc}\p{Cf}]+/gu, " ");

/** In capitals, since a name without a comment says no more. */
export function spellingsOf({ name, values }: Enum): string[] {
  return values
    .filter(({ number }) => number !== 0)
    .map((value) => (quotedSpelling(value)?.slice(1, -1) ?? stripEnumPrefix(name, value.name)).toUpperCase());
}

/** Finds each value in the previous .proto by its JSON spelling. */
export function matchValues({ values, former, orElse, place }: EnumShape, conversion: Conversion): void {
  if (!former) return;
  const prefix = valuePrefix(former.name);
  const plainName = (value: EnumValue) => (quotedSpelling(value) === undefined ? value.name : undefined);
  const pairing = new Pairing(values, former.values)
    .by(({ text }) => [JSON.stringify(text)], quotedSpelling)
    .by(
      ({ text }) => [loosely(JSON.stringify(text))],
      (value) => loosely(quotedSpelling(value)),
    );
  if (orElse) pairing.by(({ text }) => [text], plainName);
  pairing.by(({ text }) => plainValueNames(text, prefix), plainName);

  const unmatched = new Map([...pairing.olds].map(({ name, number }) => [name, number]));
  for (const { text } of pairing.news) {
    const name = prefixedValue(text, prefix);
    if (!unmatched.get(name)) continue;
    const message = `The previous .proto does not show that ${name} stood for ${JSON.stringify(text)}, so that value gets a new name and number. If it did, put the comment // Was ${JSON.stringify(text)}. above it there.`;
    conversion.warn("number-changed", message, place);
  }
}
