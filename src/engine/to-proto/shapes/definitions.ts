import type { JsonNode } from "../../json/tree.ts";
import { ANY_KIND, KIND, kindsOf } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";
import { namedIntegers } from "./integer-enums.ts";
import { ownType } from "./scalars.ts";

/** Whether a named schema becomes a message or an enum by itself, instead of being written out where it is used. */
export function needsType(node: JsonNode, conversion: Conversion): boolean {
  const summary = conversion.summaries.of(node);
  const { owner, object, strings } = summary;
  if (ownType(summary)) return false;
  if (kindsOf(summary) === KIND.integer && namedIntegers(node))
    return conversion.style.declaresIntegerEnum(schemaName(node, conversion.index));
  if (owner === node) return conversion.style.makesOneofs && kindsOf(summary) !== ANY_KIND;
  return (
    (object?.owner === node && (object.properties.size > 0 || object.isClosed)) ||
    (strings?.owner === node && strings.values.size > 1)
  );
}
