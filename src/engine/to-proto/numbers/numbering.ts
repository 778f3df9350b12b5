import type { Place } from "../../diagnostic.ts";
import { MAX_FIELD_NUMBER } from "../../proto/model.ts";
import {
  allTypes,
  type Plan,
  type PlannedField,
  type PlannedType,
  type PlannedValue,
} from "../names/plan.ts";
import type { OldField, OldValue } from "../previous/table.ts";
import { membersOf } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { isCompatible } from "./compatible.ts";
import { givenNumber } from "./given.ts";
import { KEPT_FOR_PROTOBUF, mergeRanges, type Range, without } from "./ranges.ts";

type Member = PlannedField | PlannedValue;

/** Numbers every field and enum value: as annotated, else as before, else as the schema asks, else with a number never used. */
export function assignNumbers({ top }: Plan, conversion: Conversion): void {
  const types = allTypes(top);
  for (const type of types) {
    const members: Member[] = type.kind === "message" ? type.fields : type.values;
    const { old } = type.shape;
    const oldMembers = old ? membersOf(old) : [];
    fixNumbers(type);
    keepNumbers(members, conversion);
    reserveNumbers(type, members, oldMembers);
    reserveNames(type, members, oldMembers, conversion);
    grantNumbers(type, members, conversion);
    numberTheRest(type, members);
  }
  const [file] = conversion.previous.files;
  if (file && !types.some(({ keepsNameOf }) => keepsNameOf)) {
    conversion.warn(
      "previous-unused",
      "No message or enum here has a name from the previous .proto, so no number is kept. root_name can name the root as it was.",
      { file: file.path },
    );
  }
}

function fixNumbers(type: PlannedType): void {
  if (type.kind === "message") for (const field of type.fields) field.number = field.shape.annotation?.number;
  else if (type.shape.annotation ?? type.shape.numberedBy)
    for (const value of type.values) value.number ??= value.shape?.number;
}

function keepNumbers(members: readonly Member[], conversion: Conversion): void {
  const used = new Set(members.map(({ number }) => number));
  for (const member of members) {
    const old = member.shape?.old;
    if (!old || member.number !== undefined || used.has(old.number)) continue;
    if ("type" in member && "jsonName" in old && !isCompatible(old, member)) {
      conversion.warn(
        "number-changed",
        `${member.name} has a type that old data cannot be read as, so it gets a new number and ${old.number} is reserved.`,
        member.origin,
      );
      continue;
    }
    member.number = old.number;
    used.add(old.number);
  }
}

function reserveNumbers(
  type: PlannedType,
  members: readonly Member[],
  oldMembers: readonly (OldField | OldValue)[],
): void {
  const used = new Set(members.map(({ number }) => number));
  const ranges = [
    ...type.reservedNumbers,
    ...(type.shape.old?.reservedNumbers ?? []),
    ...oldMembers.map(({ number }): Range => [number, number]),
  ];
  type.reservedNumbers = mergeRanges(ranges.flatMap((range) => without(range, used)));
}

function reserveNames(
  type: PlannedType,
  members: readonly Member[],
  oldMembers: readonly (OldField | OldValue)[],
  conversion: Conversion,
): void {
  // The values of an enum under a new name have a new prefix.
  if (type.kind === "enum" && !type.keepsNameOf && !type.shape.annotation) return;
  const wasReserved = new Set([...type.reservedNames, ...(type.shape.old?.reservedNames ?? [])]);
  for (const { name, origin } of members.filter((member) => wasReserved.has(member.name))) {
    const message = `${name} was reserved. It is back under a new number, and old JSON with this key will be read into it.`;
    conversion.warn("name-reused", message, origin);
  }
  const names = new Set(members.map(({ name }) => name));
  const oldNames = oldMembers.filter(({ number }) => number !== 0).map(({ name }) => name);
  type.reservedNames = [...new Set([...wasReserved, ...oldNames])].filter((name) => !names.has(name));
}

function grantNumbers(type: PlannedType, members: readonly Member[], conversion: Conversion): void {
  const holders = new Map(members.map(({ number, name }) => [number, name]));
  for (const member of members) {
    const given = "type" in member ? givenNumber(member, conversion) : { number: member.shape?.number };
    const { number, place = member.origin ?? type.origin }: { number?: number; place?: Place } = given ?? {};
    if (number === undefined || number === member.number) continue;
    const isReserved = type.reservedNumbers.some(([from, to]) => from <= number && number <= to);
    const obstacle =
      (member.number !== undefined && `it keeps its earlier number, ${member.number}`) ||
      (holders.has(number) && `${holders.get(number)} has that`) ||
      (isReserved && "that was in use before, and is reserved");
    if (obstacle)
      conversion.warn(
        "number-clash",
        `${member.name} does not get the number ${number}: ${obstacle}.`,
        place,
      );
    else {
      member.number = number;
      holders.set(number, member.name);
    }
  }
}

/** Counting on from the highest number leaves gaps alone: they may once have been used. */
function numberTheRest(type: PlannedType, members: readonly Member[]): void {
  const used = new Set(members.map(({ number }) => number));
  const blocked = mergeRanges([
    ...type.reservedNumbers,
    ...(type.kind === "message" ? [KEPT_FOR_PROTOBUF] : []),
  ]);
  let next = members.reduce((most, { number = 0 }) => Math.max(most, number), 0);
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
