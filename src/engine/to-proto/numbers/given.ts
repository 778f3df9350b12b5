import type { Place } from "../../diagnostic.ts";
import { child, itemsAt, primitive } from "../../json/tree.ts";
import { MAX_FIELD_NUMBER } from "../../proto/model.ts";
import type { PlannedField } from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import { KEPT_FOR_PROTOBUF } from "./ranges.ts";

/** How other generators let a schema choose a field's number. */
const KEYWORDS = ["x-protobuf-index", "x-proto-tag", "x-field-number"];
const MAY_HOLD_ONE = [...KEYWORDS, "allOf"];

export interface GivenNumber {
  number: number;
  place?: Place;
}

/** The number that a field's own schema asks for. What it refers to is shared, and so has no say. */
export function givenNumber(
  { name, shape: { node } }: PlannedField,
  conversion: Conversion,
): GivenNumber | undefined {
  if (node?.kind !== "object" || !MAY_HOLD_ONE.some((keyword) => node.members.has(keyword))) return undefined;
  const found = [node, ...itemsAt(node, "allOf")].flatMap((part) =>
    KEYWORDS.filter((keyword) => child(part, keyword)).map((keyword) => ({
      keyword,
      number: /^\d+$/.test(`${primitive(child(part, keyword))}`)
        ? Number(primitive(child(part, keyword)))
        : 0,
      place: conversion.index.placeOf(part, keyword),
    })),
  );
  const [first] = found.filter(({ number }) => isFieldNumber(number));
  for (const { keyword, number, place } of found.filter(({ number }) => number !== first?.number)) {
    const message = isFieldNumber(number)
      ? `${keyword} is ignored, because ${first?.keyword} gives ${name} another number.`
      : `${keyword} is ignored. A field number is a whole number from 1 to 536,870,911, outside 19,000 to 19,999.`;
    conversion.warn("number-clash", message, place);
  }
  return first;
}

function isFieldNumber(number: number): boolean {
  const [from, to] = KEPT_FOR_PROTOBUF;
  return number >= 1 && number <= MAX_FIELD_NUMBER && (number < from || number > to);
}
