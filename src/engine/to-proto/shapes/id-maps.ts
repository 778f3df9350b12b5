import type { Summary } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import { NO_PROPERTIES, type Use } from "./shape.ts";

const ID_OR_DATE =
  /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|(?=.*\d)[\da-f]{12,}|\d{4}-\d\d(-\d\d([T ][\d:.]+(Z|[+-][\d:]+)?)?)?|[a-z]{1,8}[_-](?=.*\d.*\d)[a-z\d]{8,})$/i;

/** In plain data, keys that are all ids or dates are no fields. This gives their object as a dictionary. */
export function withIdsAsMap(summary: Summary, use: Use, conversion: Conversion): Summary {
  const { object } = summary;
  const { summaries } = conversion;
  if (!object?.properties.size || !conversion.isInferred(use.place)) return summary;
  if (
    !conversion.style.idsAreMap(use.old) ||
    ![...object.properties.keys()].every((key) => ID_OR_DATE.test(key))
  )
    return summary;
  const terms = [...object.properties.values()].map(({ term }) => term);
  const term = summaries.terms.combine("any", terms);
  conversion.note("inferred-schema", "These keys all look like ids or dates, so this is a map.", use.place);
  const extra = { term, isConditional: false };
  return { ...summary, object: { ...NO_PROPERTIES, extra } };
}
