import type { Place } from "../../../diagnostic.ts";
import type { Conversion } from "../../read/conversion.ts";
import type { ValueShape } from "../../shapes/shape.ts";
import { prefixedValue, valuePrefix } from "../../words.ts";
import type { OldEnum } from "../table.ts";
import { unnumbered } from "./pairing.ts";

/** Finds each named integer in an old enum by its number. Returns false if that enum cannot go on as this one. */
export function matchIntegers(
  values: readonly ValueShape[],
  old: OldEnum,
  place: Place | undefined,
  conversion: Conversion,
): boolean {
  const byNumber = new Map(old.values.map((value) => [value.number, value]));
  const nameOf = ({ text }: ValueShape) => prefixedValue(text, valuePrefix(old.name));
  const isSame = (value: ValueShape) => {
    const name = byNumber.get(value.number ?? 0)?.name ?? "";
    return name === nameOf(value) || unnumbered(name) === nameOf(value);
  };
  const others = values.filter((value) => !isSame(value));
  // An enum of strings has its numbers by chance.
  if (others.length === values.length) return false;
  const change = others.map((value) => changeOfMeaning(nameOf(value), value, old)).find(Boolean);
  if (change) {
    const message = `${change}, so this is a new enum in place of ${old.name}.`;
    conversion.warn("number-changed", message, place);
    return false;
  }
  for (const value of values) {
    const earlier = byNumber.get(value.number ?? 0);
    if (!earlier || (earlier.number === 0 && earlier.name.endsWith("_UNSPECIFIED") && !isSame(value)))
      continue;
    value.old = earlier;
    if (isSame(value)) continue;
    const message = `${earlier.number} is now called ${value.text}. It is taken for the same value, and keeps the name ${earlier.name}.`;
    conversion.warn("name-kept", message, place);
  }
  return true;
}

/** Why a value that the old enum does not have in this way cannot join it. */
function changeOfMeaning(name: string, { text, number = 0 }: ValueShape, old: OldEnum): string | undefined {
  const sameName = old.values.find((value) => value.name === name);
  if (sameName) return `${text} was ${sameName.number} and is now ${number}`;
  const isReserved = old.reservedNumbers.some(([from, to]) => from <= number && number <= to);
  const isBack = old.reservedNames.includes(name);
  return isReserved && !isBack ? `${text} has the number ${number}, which was another value's` : undefined;
}
