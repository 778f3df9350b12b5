import type { Place } from "../../../diagnostic.ts";
import type { Enum } from "../../../proto/model.ts";
import type { Conversion } from "../../read/conversion.ts";
import type { ValueShape } from "../../shapes/shape.ts";
import { prefixedValue, valuePrefix } from "../../words.ts";
import { unnumbered } from "./pairing.ts";

/** Finds each named integer in a former enum by its number. Returns false if that enum cannot go on as this one. */
export function matchIntegers(
  values: readonly ValueShape[],
  former: Enum,
  place: Place | undefined,
  conversion: Conversion,
): boolean {
  const byNumber = new Map(former.values.map((value) => [value.number, value]));
  const nameOf = ({ text }: ValueShape) => prefixedValue(text, valuePrefix(former.name));
  const isSame = (value: ValueShape) => {
    const name = byNumber.get(value.number ?? 0)?.name ?? "";
    return name === nameOf(value) || unnumbered(name) === nameOf(value);
  };
  const others = values.filter((value) => !isSame(value));
  // An enum of strings has its numbers by chance.
  if (others.length === values.length) return false;
  const change = others.map((value) => changeOfMeaning(nameOf(value), value, former)).find(Boolean);
  if (change) {
    const message = `${change}, so this is a new enum in place of ${former.name}.`;
    conversion.warn("number-changed", message, place);
    return false;
  }
  for (const value of values) {
    const old = byNumber.get(value.number ?? 0);
    if (!old || (old.number === 0 && old.name.endsWith("_UNSPECIFIED") && !isSame(value))) continue;
    value.former = old;
    if (isSame(value)) continue;
    const message = `${old.number} is now called ${value.text}. It is taken for the same value, and keeps the name ${old.name}.`;
    conversion.warn("name-kept", message, place);
  }
  return true;
}

/** Why a value that the former enum does not have in this way cannot join it. */
function changeOfMeaning(name: string, { text, number = 0 }: ValueShape, former: Enum): string | undefined {
  const sameName = former.values.find((value) => value.name === name);
  if (sameName) return `${text} was ${sameName.number} and is now ${number}`;
  const isReserved = former.reservedRanges.some(({ from, to }) => from <= number && number <= to);
  const isBack = former.reservedNames.some((reserved) => reserved.name === name);
  return isReserved && !isBack ? `${text} has the number ${number}, which was another value's` : undefined;
}
