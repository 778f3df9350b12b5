import { enumValueKey, isIdentifier } from "../../proto/names.ts";
import type { EnumShape, ValueShape } from "../shapes/shape.ts";
import { constantCase, valuePrefix } from "../words.ts";
import { suitsJavaValue } from "./java.ts";
import type { PlannedEnum, PlannedValue, Scope } from "./plan.ts";

/** Whether each value can be called as JSON spells it, in an enum of this name and scope. */
export function canKeepSpelling(shape: EnumShape, { scope, name }: { scope: Scope; name: string }): boolean {
  const texts = new Set(shape.values.map(({ text }) => text));
  const isLegal = ({ text, former }: ValueShape) =>
    isIdentifier(text) &&
    (former?.name === text || suitsJavaValue(text, texts)) &&
    text !== "option" &&
    text !== "reserved" &&
    text !== name &&
    !scope.has(text);
  return shape.values.every(isLegal) && !hasTwins(name, shape) && !hasTwins("", shape);
}

/** Whether an enum of this name leaves its values their names. */
export function suitsValues(shape: EnumShape, name: string, scope: Scope): boolean {
  if (scope.has(`${valuePrefix(name)}UNSPECIFIED`)) return false;
  return !shape.orElse || !(shape.values.some(({ text }) => text === name) || hasTwins(name, shape));
}

/** Whether protoc would take two of the values for one. */
function hasTwins(enumName: string, { values }: EnumShape): boolean {
  return new Set(values.map(({ text }) => enumValueKey(enumName, text))).size < values.length;
}

/** Names the values, and puts a zero value first. */
export function nameValues(planned: PlannedEnum): void {
  const { shape, name: enumName, parent: scope } = planned;
  const prefix = valuePrefix(enumName);
  const keepsSpelling = Boolean(shape.orElse ?? shape.annotation);
  const spell = ({ text }: ValueShape) => (keepsSpelling ? text : prefixed(text, prefix));
  const [keys, names] = [new Set<string>(), new Set<string>()];
  const claim = (wanted: string, value?: ValueShape): PlannedValue => {
    const isOwn = (name: string) =>
      shape.annotation !== undefined ||
      (!keys.has(enumValueKey(enumName, name)) &&
        (name === value?.former?.name || suitsJavaValue(name, names)));
    const name = scope.claim(wanted, "_", isOwn);
    names.add(name);
    keys.add(enumValueKey(enumName, name));
    return { name, shape: value, comment: [] };
  };
  const zero = shape.values.find((value) => {
    if (shape.annotation || value.number !== undefined) return value.number === 0;
    return keepsSpelling ? /(^|_)unspecified$/i.test(value.text) : spell(value) === `${prefix}UNSPECIFIED`;
  });
  const claimZero = () => (zero ? claim(spell(zero), zero) : claim(`${prefix}UNSPECIFIED`));
  // A zero value that is only added must not take the name of one that keeps its spelling.
  const early = zero || !keepsSpelling ? claimZero() : undefined;
  const others = shape.values.filter((value) => value !== zero);
  // In a fixed order, so that reordering the schema renames nothing.
  const sorted = others.toSorted((a, b) => (a.text < b.text ? -1 : 1));
  const named = new Map(sorted.map((value) => [value, claim(spell(value), value)]));
  planned.values = [
    { ...(early ?? claimZero()), number: 0 },
    ...others.flatMap((value) => named.get(value) ?? []),
  ];
}

function prefixed(text: string, prefix: string): string {
  const words = constantCase(text) || (text === "" ? "EMPTY" : "VALUE");
  return words.startsWith(prefix) ? words : prefix + words;
}
