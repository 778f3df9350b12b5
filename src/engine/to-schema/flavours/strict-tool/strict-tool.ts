// The subset of JSON Schema that the strict modes of both OpenAI and Anthropic take: closed objects whose keys are
// all required, `anyOf` below the root, `enum`, `pattern` and a few formats. It has no bounds and no recursion.
// Whatever such a schema accepts must still parse as ProtoJSON.

import { type Field, type Message, placeOf } from "../../../proto/model.ts";
import { hasOwnJson, wellKnownName } from "../../../proto/well-known.ts";
import { listOf } from "../../../text/words.ts";
import type { Context } from "../../context.ts";
import { fieldsClosingCycles } from "../../cycles.ts";
import type { Definition } from "../../schema.ts";
import type { Flavour } from "../flavour.ts";
import { isWritable } from "../tool/keys.ts";
import { joined } from "../tool/short-forms.ts";
import { type Dialect, rewriteForTools } from "../tool/writer.ts";
import { noteLimits } from "./limits.ts";
import { strictMessage } from "./message.ts";
import { describeForms } from "./values.ts";

/** The schemas are written in the subset from the start, and their long patterns stand once, under `$defs`. */
const DIALECT: Dialect = {
  message: (schema) => schema,
  simplify: (schema) => schema,
  inPlaceOf: () => undefined,
};

/** What a field holds, if a schema that lists every key cannot describe that. */
function openContentOf({ mapKey, type }: Field): string | undefined {
  if (mapKey) return "a map";
  if (!type) return "a type that is missing";
  const name = wellKnownName(type) ?? "";
  return /^(Struct|Value|ListValue|Any)$/.test(name) ? `a google.protobuf.${name}` : undefined;
}

function omittedFields(messages: readonly Message[]): Map<Field, string | undefined> {
  const closing = fieldsClosingCycles(messages, (field) => isWritable(field) && !openContentOf(field));
  const omitted = new Map<Field, string | undefined>();
  for (const field of messages.flatMap(({ fields, extendedBy }) => [...fields, ...extendedBy])) {
    const what = closing.has(field) ? "recursion" : openContentOf(field);
    if (!isWritable(field)) omitted.set(field, undefined);
    else if (what)
      omitted.set(
        field,
        `Strict modes cannot describe ${what}, so the field "${field.name}" is left out. Use target=tool if a model must set it.`,
      );
  }
  return omitted;
}

/** A root must be one object, and one object cannot keep the members of a oneof apart. */
function splitRoot(definition: Definition, context: Context): { suffix: string; root: Definition }[] {
  const { anyOf: branches = [{}], ...shared } = definition.schema;
  const [first, ...others] = branches;
  const parts = branches.map((branch) => {
    const ownKeys = [...(branch.properties?.keys() ?? [])].filter((key) => !first?.properties?.has(key));
    const schema = { ...shared, ...branch, description: joined(shared.description, branch.description) };
    return { suffix: ownKeys.map((key) => `.${key}`).join(""), root: { ...definition, schema } };
  });
  const { type } = definition;
  if (type && others.length > 0) {
    const names = listOf(
      parts.map(({ suffix }) => `"${type.name}${suffix}"`),
      "and",
    );
    const message = `A strict tool cannot choose between the members of a oneof at its root, so each schema of ${type.name} leaves out all but one. Offer ${names} as separate tools.`;
    context.warn("left-out", message, placeOf(type));
  }
  for (const { root } of parts) noteLimits(root, context);
  return parts;
}

export const STRICT_TOOL: Flavour = {
  canBeRoot: (type) => type.kind === "message" && !hasOwnJson(type) && wellKnownName(type) !== "Empty",
  quotesIntegers: true,
  omittedFields,
  writeMessage: strictMessage,
  polish(model, context) {
    describeForms(context);
    for (const { definition } of context.types) definition.schema.deprecated = undefined;
    rewriteForTools(model, DIALECT, context);
  },
  splitRoot,
};
