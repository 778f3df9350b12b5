import { isList } from "../proto/features.ts";
import {
  type EnumValue,
  type Field,
  INTEGER_RANGES,
  MAX_FIELD_NUMBER,
  type NamedType,
} from "../proto/model.ts";
import { allTypes, type PlannedField, type PlannedType, type PlannedValue, pathOf } from "./plan.ts";
import type { Planning } from "./planning.ts";
import type { Previous } from "./previous.ts";

/** Numbers every field and enum value: as annotated, else as before, else with a number never used. */
export function assignNumbers(planning: Planning): void {
  const types = allTypes(planning.top);
  for (const type of types) {
    const before = planning.previous.find(pathOf(type));
    numberMembers(type, before?.kind === type.kind ? before : undefined, planning);
  }
  const { file } = planning.previous;
  if (file && !types.some((type) => planning.previous.find(pathOf(type)))) {
    planning.warn(
      "previous-unused",
      "No message or enum here has a name from the previous .proto, so no number is kept. root_name can name the root as it was.",
      { file: file.path },
    );
  }
}

function numberMembers(type: PlannedType, before: NamedType | undefined, planning: Planning): void {
  const members: (PlannedField | PlannedValue)[] = type.kind === "message" ? type.fields : type.values;
  const old: (Field | EnumValue)[] = before
    ? before.kind === "message"
      ? before.fields
      : before.values
    : [];
  const oldByName = new Map(old.map((member) => [member.name, member]));
  const used = new Set(members.map(({ number }) => number));
  const ranges = [
    ...type.reservedNumbers,
    ...(before?.reservedRanges ?? []).map(({ from, to }): [number, number] => [from, to]),
  ];
  const oldZero = type.kind === "enum" ? old.find(({ number }) => number === 0) : undefined;
  for (const member of members) {
    const former = oldByName.get(member.name);
    if (!former || member.number !== undefined || used.has(former.number)) continue;
    if ("type" in member && "typeReference" in former && !isCompatible(former, member, planning.previous)) {
      planning.warn(
        "number-changed",
        `${member.name} has a type that old data cannot be read as, so it gets a new number and ${former.number} is reserved.`,
        member.origin,
      );
      continue;
    }
    member.number = former.number;
    used.add(former.number);
  }
  for (const { number } of old) if (!used.has(number)) ranges.push([number, number]);
  type.reservedNumbers = mergeRanges(ranges.flatMap((range) => without(range, used)));

  const names = new Set(members.map(({ name }) => name));
  const wasReserved = new Set([
    ...type.reservedNames,
    ...(before?.reservedNames ?? []).map(({ name }) => name),
  ]);
  for (const { name, origin } of members.filter((member) => wasReserved.has(member.name))) {
    planning.warn(
      "name-reused",
      `${name} was reserved. It is back under a new number, and old JSON with this key will be read into it.`,
      origin,
    );
  }
  type.reservedNames = [
    ...new Set([...wasReserved, ...old.filter((member) => member !== oldZero).map(({ name }) => name)]),
  ].filter((name) => !names.has(name));

  // Counting on from the highest number leaves gaps alone: they may once have been used.
  const blocked = mergeRanges([
    ...type.reservedNumbers,
    ...(type.kind === "message" ? [[19000, 19999] as [number, number]] : []),
  ]);
  let next = [...used].reduce((most: number, number) => Math.max(most, number ?? 0), 0);
  for (const member of members.filter(({ number }) => number === undefined)) {
    for (let hasWrapped = false; ; ) {
      next = blocked.reduce((free, [from, to]) => (from <= free && free <= to ? to + 1 : free), next + 1);
      if (next > MAX_FIELD_NUMBER && !hasWrapped) [next, hasWrapped] = [0, true];
      else if (!used.has(next)) break;
    }
    member.number = next;
    used.add(next);
  }
}

/** Integers of one encoding read each other's bytes; other types must stay what they were. */
function isCompatible(former: Field, field: PlannedField, previous: Previous): boolean {
  const family = (name: string) =>
    /^(u?int\d+|bool)$/.test(name)
      ? "varint"
      : name in INTEGER_RANGES
        ? name.replace(/^s(?=f)|(?<=sint)\d+/g, "")
        : name;
  const was =
    typeof former.type === "object"
      ? previous.pathOf(former.type)
      : (former.type ?? former.typeReference.name);
  const is =
    typeof field.type === "string"
      ? field.type
      : field.type.kind === "imported"
        ? `.${field.type.fullName}`
        : pathOf(field.type);
  const isSameShape = isList(former) === (field.isList ?? false) && former.mapKey === field.mapKey;
  return isSameShape && (family(was) === family(is) || (was === "string" && is === "bytes"));
}

/** An annotation may use a number that the previous .proto had reserved. */
function without([from, to]: [number, number], used: ReadonlySet<number | undefined>): [number, number][] {
  if (from === to) return used.has(from) ? [] : [[from, to]];
  const inside = [...used]
    .filter((number): number is number => number !== undefined && number >= from && number <= to)
    .sort((a, b) => a - b);
  return [from - 1, ...inside]
    .map((after, index): [number, number] => [after + 1, (inside[index] ?? to + 1) - 1])
    .filter(([start, end]) => start <= end);
}

function mergeRanges(ranges: [number, number][]): [number, number][] {
  const merged: [number, number][] = [];
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}
