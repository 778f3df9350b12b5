import type { Place } from "../../diagnostic.ts";
import { portable } from "../../patterns/portable.ts";
import type { Context } from "../context.ts";
import type { Schema } from "../schema.ts";

/** What a string must satisfy to match a user's pattern. One pattern that a validator refuses costs it the whole schema. */
export function patternSchemas(pattern: string, context: Context, place: Place): Schema[] {
  const { wanted, banned, refusedBy } = portable(pattern);
  if (refusedBy.length > 0)
    context.note(
      "pattern-not-portable",
      `This pattern works in JavaScript, but validators that use ${refusedBy.join(" or ")} will refuse it.`,
      place,
    );
  return [
    ...wanted.map((one) => ({ pattern: one })),
    ...banned.map((one): Schema => ({ not: { type: "string", pattern: one } })),
  ];
}
