import { enumValueKey, isIdentifier } from "../../proto/names.ts";
import type { Previous } from "../previous/table.ts";
import type { EnumShape, ValueShape } from "../shapes/shape.ts";
import { plainValueNames, prefixedValue, valuePrefix } from "../words.ts";
import { suitsCppValue } from "./cpp.ts";
import { suitsJavaValue } from "./java.ts";
import type { PlannedEnum, PlannedValue, Scope } from "./plan.ts";

/** Whether each value can be called as JSON spells it, in an enum of this name and scope. */
export function canKeepSpelling(
  shape: EnumShape,
  { scope, name }: { scope: Scope; name: string },
  previous: Previous,
): boolean {
  const texts = new Set(shape.values.map(({ text }) => text));
  const isLegal = (text: string) =>
    isIdentifier(text) && text !== "option" && text !== "reserved" && text !== name;
  const isInPlace = shape.old === previous.find(...scope.path, name);
  const isFree = ({ text, old }: ValueShape) =>
    !scope.has(text) &&
    ((isInPlace && old?.name === text) ||
      (suitsJavaValue(text, texts) &&
        suitsCppValue(text, name, scope) &&
        !previous.declares(scope.path, text)));
  return (
    shape.values.every((value) => isLegal(value.text) && isFree(value)) &&
    !hasTwins(name, shape) &&
    !hasTwins("", shape)
  );
}

/** Whether an enum of this name leaves its values their names. */
export function suitsValues(shape: EnumShape, name: string, scope: Scope, previous: Previous): boolean {
  const zero = `${valuePrefix(name)}UNSPECIFIED`;
  if (scope.has(zero) || previous.declares(scope.path, zero)) return false;
  return !shape.orElse || !(shape.values.some(({ text }) => text === name) || hasTwins(name, shape));
}

/** Whether protoc would take two of the values for one. */
function hasTwins(enumName: string, { values }: EnumShape): boolean {
  return new Set(values.map(({ text }) => enumValueKey(enumName, text))).size < values.length;
}

/** Names the values, and puts a zero value first. */
export function nameValues(planned: PlannedEnum, previous: Previous): void {
  const { shape } = planned;
  const names = new ValueNames(planned, previous);
  const zero = zeroOf(planned, names);
  const others = shape.values.filter((value) => value !== zero);
  // A zero value that is only added must not take the name of one that keeps its spelling.
  const early = zero || !names.keepsSpelling ? names.claim(zero) : undefined;
  // In a fixed order, so that reordering the schema renames nothing.
  const sorted = others.toSorted((a, b) => Number(!a.old) - Number(!b.old) || (a.text < b.text ? -1 : 1));
  const named = new Map(sorted.map((value) => [value, names.claim(value)]));
  const first = early ?? names.claim(undefined);
  planned.values = [{ ...first, number: 0 }, ...others.flatMap((value) => named.get(value) ?? [])];
}

function zeroOf({ shape, name }: PlannedEnum, names: ValueNames): ValueShape | undefined {
  return shape.values.find((value) => {
    if (shape.annotation ?? shape.numberedBy) return value.number === 0;
    if (shape.old) return value.old?.number === 0;
    if (value.number !== undefined) return value.number === 0;
    if (names.keepsSpelling) return /(^|_)unspecified$/i.test(value.text);
    return names.wanted(value) === `${valuePrefix(name)}UNSPECIFIED`;
  });
}

/** The names of one enum's values. */
class ValueNames {
  readonly keepsSpelling: boolean;
  private readonly planned: PlannedEnum;
  private readonly previous: Previous;
  private readonly reserved: Set<string>;
  private readonly names = new Set<string>();
  /** protoc refuses two values with one key. */
  private readonly keys = new Set<string>();

  constructor(planned: PlannedEnum, previous: Previous) {
    this.planned = planned;
    this.previous = previous;
    this.reserved = new Set(planned.keepsNameOf?.reservedNames);
    this.keepsSpelling = Boolean(planned.shape.orElse ?? planned.shape.annotation);
  }

  wanted(value: ValueShape | undefined): string {
    if (value && this.keepsSpelling) return value.text;
    return this.oldName(value) ?? prefixedValue(value?.text ?? "UNSPECIFIED", valuePrefix(this.planned.name));
  }

  /** Without a value, for the zero value that proto3 wants. */
  claim(value: ValueShape | undefined): PlannedValue {
    const { shape, name: enumName, parent: scope } = this.planned;
    // A value may come back, but its name must not pass to anything else.
    const own = plainValueNames(value?.text ?? "", valuePrefix(enumName));
    const isReserved = (name: string) => this.reserved.has(name) && !own.includes(name);
    const isNew = (name: string) =>
      !isReserved(name) &&
      suitsJavaValue(name, this.names) &&
      suitsCppValue(name, enumName, scope) &&
      !this.previous.declares(scope.path, name);
    const isOwn = (name: string) =>
      !this.keys.has(enumValueKey(enumName, name)) && (name === this.oldName(value) || isNew(name));
    const name = scope.claim(this.wanted(value), "_", shape.annotation ? undefined : isOwn);
    this.names.add(name);
    this.keys.add(enumValueKey(enumName, name));
    return { name, shape: value, comment: [] };
  }

  private oldName(value: ValueShape | undefined): string | undefined {
    const { keepsNameOf } = this.planned;
    if (keepsNameOf?.kind !== "enum") return undefined;
    return (value ? value.old : keepsNameOf.values.find(({ number }) => number === 0))?.name;
  }
}
