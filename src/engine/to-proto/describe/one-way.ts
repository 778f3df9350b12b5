import { child, primitive } from "../../json/tree.ts";
import type { PlannedField } from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";

const WAYS = [
  { keyword: "readOnly", words: "Output only", sentIn: "responses" },
  { keyword: "writeOnly", words: "Input only", sentIn: "requests" },
];

/** A property that only one side of an API sends. */
export type OneWay = (typeof WAYS)[number];

export function oneWayOf({ shape: { role, summary } }: PlannedField): OneWay | undefined {
  if (role !== "property") return undefined;
  return WAYS.find(({ keyword }) => summary.nodes.some((node) => primitive(child(node, keyword)) === true));
}

export function sayOneWay({ comment }: PlannedField, { words }: OneWay, { style }: Conversion): void {
  const isSaid = comment.some((text) => text.toLowerCase().includes(words.toLowerCase()));
  if (style.followsApiStyle && !isSaid) comment.push(`${words}.`);
}

/** One message serves both directions, so its rules must let a required field be left out in the other one. */
export function excuseAbsence(
  field: PlannedField,
  { keyword, sentIn }: OneWay,
  conversion: Conversion,
): void {
  // Without presence, the rules of a field that is left out would judge its zero value.
  if (!field.isOptional && !field.isList && !field.mapKey && field.rules.length > 0)
    field.rules.push(["ignore", "IGNORE_IF_ZERO_VALUE"]);
  const message = `A ${keyword} property is required only in ${sentIn}, so no rule demands this one.`;
  conversion.note("constraint-dropped", message, field.origin);
}
