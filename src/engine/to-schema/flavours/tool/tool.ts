import { type Declaration, placeOf } from "../../../proto/model.ts";
import { hasOwnJson } from "../../../proto/well-known.ts";
import type { Context } from "../../context.ts";
import { fieldsOnCycles } from "../../cycles.ts";
import { type Choice, exclusionsAsConditions, type WriteExclusions } from "../../exclusions.ts";
import type { Schema } from "../../schema.ts";
import type { Flavour } from "../flavour.ts";
import { isWritable, safeKey } from "./keys.ts";
import { SHORT_FORMS, shortened } from "./short-forms.ts";
import { noteStrictLimits } from "./strict-modes.ts";
import { type Dialect, rewriteForTools } from "./writer.ts";

/** Providers refuse `oneOf` at the root, so a oneof is only described. Samples ask for the conditions too. */
const exclusionsInWords: WriteExclusions = (members, choices, context) => ({
  ...(context.options.enforce_oneof && exclusionsAsConditions(members, choices, context)),
  description: choices.map(sentenceFor).filter(Boolean).join("\n") || undefined,
});

export function sentenceFor({ members, isRequired }: Choice): string {
  const keys = members.filter(({ field }) => isWritable(field)).map(({ keys: [key] }) => key);
  if (keys.length < (isRequired ? 1 : 2)) return "";
  return `Set ${isRequired ? "exactly" : "at most"} one of: ${keys.join(", ")}.`;
}

/** Without the fields that only a server sets, and with no required field on a cycle. */
function writable(schema: Schema, cyclic: ReadonlySet<Declaration>, context: Context): Schema {
  const properties = new Map<string, Schema>();
  const required: string[] = [];
  const wasRequired = new Set(schema.required);
  for (const [given, property] of schema.properties ?? []) {
    const source = property && !property.readOnly ? property.source : undefined;
    const key = source && safeKey(given, source, context);
    if (!property || !source || key === undefined) continue;
    const isFreed = wasRequired.has(given) && cyclic.has(source);
    if (isFreed) {
      const message =
        "This field leads back to its own message, which Gemini takes only of an optional one, so only its description requires it.";
      context.note("required-cycle", message, placeOf(source));
    } else if (wasRequired.has(given)) required.push(key);
    const isSaid = /required/i.test(context.describe(source) ?? "");
    properties.set(key, isFreed && !isSaid ? { ...property, description: "Required." } : property);
  }
  return { ...schema, properties, required: required.length > 0 ? required : undefined };
}

export const TOOL: Flavour = {
  canBeRoot: (type) => type.kind === "message" && !hasOwnJson(type),
  writeExclusions: exclusionsInWords,
  polish(model, context) {
    const messages = context.types.flatMap(({ type }) => (type.kind === "message" ? [type] : []));
    const cyclic = fieldsOnCycles(messages, isWritable);
    const dialect: Dialect = {
      message: (schema) => writable(schema, cyclic, context),
      simplify: shortened,
      inPlaceOf: ({ name, schema }) => SHORT_FORMS.get(name) ?? schema,
    };
    rewriteForTools(model, dialect, context);
    noteStrictLimits(messages, cyclic, context);
  },
};
