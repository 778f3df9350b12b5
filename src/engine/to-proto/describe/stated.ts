import { qualify } from "../../proto/names.ts";
import { allTypes, type Plan, type PlannedField, pathOf } from "../names/plan.ts";
import type { Conversion } from "../read/conversion.ts";
import { constraintTexts } from "./constraints.ts";
import { descriptionOf } from "./describe.ts";
import { oneWayOf } from "./one-way.ts";

/** What a field's schema states, whether or not the .proto can. */
export interface Stated {
  isRequired: boolean;
  constraints: string[];
  description?: string;
}

/** By the fields' full names. */
export function statedOfFields(plan: Plan, conversion: Conversion): Map<string, Stated> {
  const stated = new Map<string, Stated>();
  for (const type of allTypes(plan.top))
    for (const field of type.kind === "message" ? type.fields : [])
      stated.set(qualify(plan.package, `${pathOf(type)}.${field.name}`), statedOf(field, conversion));
  return stated;
}

function statedOf(field: PlannedField, conversion: Conversion): Stated {
  const { node, summary, isRequired = false } = field.shape;
  const marks = [oneWayOf(field)?.words.toLowerCase(), field.deprecated ? "deprecated" : undefined];
  return {
    // One sample of data cannot show what is required.
    isRequired: isRequired && !conversion.isInferred(field.shape.place),
    constraints: [
      ...new Set(constraintTexts(field, conversion)),
      ...marks.filter((mark) => mark !== undefined),
    ],
    description: descriptionOf([...(node ? [node] : []), ...summary.nodes], field.name)[0],
  };
}
