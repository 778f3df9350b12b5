import { MAX_FIELD_NUMBER, type NamedType } from "../../proto/model.ts";

/** Protobuf keeps these field numbers for itself. */
const FOR_PROTOBUF = { from: 19_000, to: 19_999 };

/** The first number above those in use that is not reserved. A gap is never offered, since a removed field may have had it. */
export function nextFreeNumber(type: NamedType): number | undefined {
  const isEnum = type.kind === "enum";
  const members: readonly { number: number }[] = isEnum ? type.values : type.fields;
  const taken = [...type.reservedRanges, ...(isEnum ? [] : [...type.extensionRanges, FOR_PROTOBUF])];
  let next = members.reduce((most, { number }) => Math.max(most, number + 1), isEnum ? 0 : 1);
  for (const { from, to } of taken.sort((a, b) => a.from - b.from))
    if (from <= next && next <= to) next = to + 1;
  return next <= MAX_FIELD_NUMBER ? next : undefined;
}
