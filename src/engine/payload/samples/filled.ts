import type { Summaries } from "../../json-schema/summaries.ts";
import type { ObjectFacet } from "../../json-schema/summary.ts";
import type { Term } from "../../json-schema/term.ts";

/** About how many properties a sample has beyond those that the schema demands. */
const BUDGET = 150;
/** Authors put the properties that matter first, so this many places down a list cost as much as one level deeper. */
const PLACES_TO_A_LEVEL = 4;
/** A list may hold itself. */
const MOST_WRAPPINGS = 4;

/** The object with properties that a value is, or that its lists and maps hold. */
export function objectIn(term: Term, summaries: Summaries): ObjectFacet | undefined {
  let inner: Term | undefined = term;
  for (let wrappings = 0; inner && wrappings < MOST_WRAPPINGS; wrappings++) {
    const { object, array } = summaries.of(inner);
    if (object?.properties.size) return object;
    inner = (array?.items ?? object?.extra)?.term;
  }
  return undefined;
}

/**
 * The objects that a sample fills in although they are optional: the nearest to the root, until the budget is spent.
 * A fixed depth would stop short of the content in a narrow schema, such as the spans of a trace, and swamp a wide one.
 */
export function objectsToFill(root: Term, summaries: Summaries): Set<ObjectFacet> {
  const chosen = new Set<ObjectFacet>();
  const waiting = [{ object: objectIn(root, summaries), distance: 0 }];
  let left = BUDGET;
  for (let next = waiting.pop(); next && left > 0; next = waiting.pop()) {
    const { object, distance } = next;
    if (!object) continue;
    // An object is paid for at each place where it stands.
    left -= object.properties.size;
    if (chosen.has(object)) continue;
    chosen.add(object);
    for (const [place, { term }] of [...object.properties.values()].slice(0, BUDGET).entries())
      waiting.push({ object: objectIn(term, summaries), distance: distance + 1 + place / PLACES_TO_A_LEVEL });
    waiting.sort((a, b) => b.distance - a.distance);
  }
  return chosen;
}
