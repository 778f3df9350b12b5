import { escapePattern } from "../patterns/ranges.ts";
import { type Message, type Model, type ProtoFile, placeOf } from "../proto/model.ts";
import { hasOwnJson, WITH_OWN_JSON, wellKnownName } from "../proto/well-known.ts";
import { TARGETS } from "../targets.ts";
import type { Context } from "./context.ts";
import type { Definition, Schema } from "./schema.ts";
import { EXPANDED_ANY, wellKnownSchemaOf } from "./well-known.ts";

const URL_SCHEMA: Schema = { type: "string" };

/** Options and descriptors are about .proto files, and would dwarf the types that payloads hold. */
const isAboutProtos = ({ path, extensions }: ProtoFile) =>
  path.endsWith("google/protobuf/descriptor.proto") ||
  extensions.some(({ extendee }) => extendee?.fullName?.startsWith("google.protobuf."));

/** The ordinary messages that an Any may hold. */
export function packableTypes({ types, inputs }: Model): Message[] {
  return [...types.values()].filter(
    (type): type is Message =>
      type.kind === "message" &&
      !hasOwnJson(type) &&
      wellKnownName(type) !== "Empty" &&
      (inputs.includes(type.file) || !isAboutProtos(type.file)),
  );
}

/** Gives Any's definition a condition for each type, once those are all defined. */
export function expandAny(types: readonly Message[], context: Context): void {
  const any = context.forms.get(EXPANDED_ANY);
  if (!any) return;
  const contents = [
    ...types.map((type): [string, Schema] => [
      type.fullName,
      { $ref: withTypeKey(context.define(type), context) },
    ]),
    ...[...WITH_OWN_JSON, "Empty"].map((name): [string, Schema] => [
      `google.protobuf.${name}`,
      underValue(name, context),
    ]),
  ];
  const conditions = contents.map(([name, content]): Schema => {
    const url: Schema = { type: "string", pattern: `(?:^|/)${escapePattern(name)}$` };
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema's own keyword, in an object that is never awaited
    return { if: { properties: new Map([["@type", url]]), required: ["@type"] }, then: content };
  });
  // Editors offer these when they complete the key.
  const urls: Schema = { type: "string", examples: contents.map(([name]) => `type.googleapis.com/${name}`) };
  any.schema = {
    type: "object",
    properties: new Map([["@type", urls]]),
    allOf: [...(any.schema.allOf ?? []), ...conditions],
  };
}

/** A closed object needs a second definition, which lets `@type` through. */
function withTypeKey(definition: Definition, context: Context): Definition {
  const { schema, name } = definition;
  if (schema.additionalProperties !== false) return definition;
  const properties = new Map([["@type", URL_SCHEMA], ...(schema.properties ?? [])]);
  const packed = { name: `${name}-packed`, schema: { ...schema, properties, "x-proto": undefined } };
  context.forms.set(packed.name, packed);
  return packed;
}

/** Runtimes differ on whether an Empty has a `value`. */
function underValue(name: string, context: Context): Schema {
  return {
    type: "object",
    properties: new Map([
      ["@type", URL_SCHEMA],
      ["value", wellKnownSchemaOf(name, context) ?? {}],
    ]),
    required: name === "Empty" ? undefined : ["value"],
    additionalProperties: context.options.disallow_additional_properties ? false : undefined,
  };
}

export function offerExpansion(context: Context): void {
  const { expand_any, target } = context.options;
  if (expand_any || TARGETS[target].decides.expand_any) return;
  const fields = context.types.flatMap(({ type }) =>
    type.kind === "message" && !type.file.builtin ? type.fields : [],
  );
  for (const field of fields.filter(({ type }) => wellKnownName(type) === "Any")) {
    context.diagnostics.push({
      severity: "note",
      code: "any-unchecked",
      message:
        "The schema does not check what an Any holds. With expand_any it does, for the types that are loaded.",
      ...placeOf(field),
      fix: { kind: "options", title: "Turn on expand_any", options: { expand_any: true } },
    });
  }
}
