import { type Field, type Message, placeOf } from "../../../proto/model.ts";
import { wellKnownName } from "../../../proto/well-known.ts";
import type { Context } from "../../context.ts";
import { isWritable } from "./keys.ts";

/** In the providers' strict modes every object lists all its keys, and some take no recursion. */
export function noteStrictLimits(
  messages: readonly Message[],
  cyclic: ReadonlySet<Field>,
  context: Context,
): void {
  for (const field of messages
    .filter(({ file }) => !file.builtin)
    .flatMap(({ fields }) => fields.filter(isWritable))) {
    const what = limitOf(field, cyclic);
    if (what)
      context.note(
        "not-in-strict-mode",
        `A provider's strict mode may refuse this schema, since it cannot express ${what}. For strict mode, use target=strict-tool.`,
        placeOf(field),
      );
  }
}

function limitOf(field: Field, cyclic: ReadonlySet<Field>): string | undefined {
  if (field.mapKey) return "a map";
  if (/^(Struct|Value|ListValue|Any)$/.test(wellKnownName(field.type) ?? ""))
    return "a Struct, a Value or an Any";
  return cyclic.has(field) ? "recursion" : undefined;
}
