import { type Declaration, type Message, type Model, placeOf } from "../../proto/model.ts";
import { hasOwnJson } from "../../proto/well-known.ts";
import type { Context } from "../context.ts";
import { fieldsOnCycles } from "../cycles.ts";
import { type Choice, exclusionsAsConditions, type WriteExclusions } from "../exclusions.ts";
import { type Definition, mapSchema, type Schema } from "../schema.ts";
import type { Flavour } from "./flavour.ts";
import { joined, SHORT_FORMS, shortened } from "./short-forms.ts";
import { isWritable, noteStrictLimits } from "./strict-modes.ts";
import { withValueWords } from "./value-words.ts";

const SAFE_KEY = /^[a-zA-Z0-9_.-]{1,64}$/;
/** A type is written where it is used if its names and comments have no more characters than this. */
const SMALL = 300;
const MOST_SMALL_FIELDS = 4;

/** Providers refuse `oneOf` at the root, so a oneof is only described. Samples ask for the conditions too. */
const exclusionsInWords: WriteExclusions = (members, choices, context) => ({
  ...(context.options.enforce_oneof && exclusionsAsConditions(members, choices, context)),
  description: choices.map(sentenceFor).filter(Boolean).join("\n") || undefined,
});

function sentenceFor({ members, isRequired }: Choice): string {
  const keys = members.filter(({ field }) => isWritable(field)).map(({ keys: [key] }) => key);
  if (keys.length < (isRequired ? 1 : 2)) return "";
  return `Set ${isRequired ? "exactly" : "at most"} one of: ${keys.join(", ")}.`;
}

/** Rewrites each definition once, the small ones before those that hold them. */
class ToolWriter {
  private readonly written = new Map<Definition, Schema>();
  private readonly cyclic: ReadonlySet<Declaration>;
  private readonly context: Context;

  constructor(cyclic: ReadonlySet<Declaration>, context: Context) {
    this.cyclic = cyclic;
    this.context = context;
  }

  definition(definition: Definition): Schema {
    const known = this.written.get(definition);
    if (known) return known;
    const { schema, type } = definition;
    const body = type?.kind === "message" && !hasOwnJson(type) ? this.writable(schema) : schema;
    const result = withBareReferences(
      mapSchema(body, (part) => shortened(this.inlined(part))),
      this.context,
    );
    this.written.set(definition, result);
    return result;
  }

  private inlined(schema: Schema): Schema {
    const { $ref: target, ...own } = schema;
    if (!target) return schema;
    // A rule that narrows an enum cannot stand beside a bare reference.
    const isNarrowed = target.type?.kind === "enum" && (own.not ?? own.allOf) !== undefined;
    const form = target.type ? undefined : SHORT_FORMS.get(target.name);
    if (!form && !isNarrowed && !isSmall(target, this.context)) return schema;
    const { source, description, title: _, deprecated: __, ...body } = form ?? this.definition(target);
    const { describe } = this.context;
    const comment = source && describe(source);
    const inherited = comment === (own.source && describe(own.source)) ? undefined : comment;
    const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
    const words = joined(inherited && unwrapped(inherited), description, own.description);
    return { source: own.source, ...body, ...given, description: words };
  }

  /** Without the fields that only a server sets, and with no required field on a cycle. */
  private writable(schema: Schema): Schema {
    const properties = new Map<string, Schema>();
    const required: string[] = [];
    const wasRequired = new Set(schema.required);
    for (const [given, property] of schema.properties ?? []) {
      const source = property && !property.readOnly ? property.source : undefined;
      const key = source && this.safeKey(given, source);
      if (!property || !source || key === undefined) continue;
      const isFreed = wasRequired.has(given) && this.cyclic.has(source);
      if (isFreed) {
        const message =
          "This field leads back to its own message, which Gemini takes only of an optional one, so only its description requires it.";
        this.context.note("required-cycle", message, placeOf(source));
      } else if (wasRequired.has(given)) required.push(key);
      const isSaid = /required/i.test(this.context.describe(source) ?? "");
      properties.set(key, isFreed && !isSaid ? { ...property, description: "Required." } : property);
    }
    return { ...schema, properties, required: required.length > 0 ? required : undefined };
  }

  /** Parsers take a field's own name too, but an extension has only its key in brackets. */
  private safeKey(key: string, field: Declaration): string | undefined {
    if (SAFE_KEY.test(key)) return key;
    const other = !key.startsWith("[") && SAFE_KEY.test(field.name) ? field.name : undefined;
    const outcome = other ? `the schema has ${other} instead` : "the field is left out";
    this.context.warn(
      "unsafe-key",
      `Anthropic refuses the key ${JSON.stringify(key)}, so ${outcome}.`,
      placeOf(field),
    );
    return other;
  }
}

function isSmall({ type }: Definition, { describe }: Context): boolean {
  if (!type) return true;
  const parts = type.kind === "enum" ? type.values : type.fields.filter(isWritable);
  const holdsMessage = (message: Message) =>
    message.fields.some(
      (field) => typeof field.type === "object" && field.type.kind === "message" && !hasOwnJson(field.type),
    );
  if (
    type.kind === "message" &&
    (parts.length > MOST_SMALL_FIELDS || holdsMessage(type) || type.extendedBy.length > 0)
  )
    return false;
  const lengthOf = (part: Declaration) => part.name.length + (describe(part)?.length ?? 0);
  return parts.reduce((sum: number, part) => sum + lengthOf(part), 0) <= SMALL;
}

/** OpenAI and Gemini refuse keywords beside `$ref`, so what a property says moves to its object's description. */
function withBareReferences(schema: Schema, { describe }: Context): Schema {
  return mapSchema(schema, (part) => {
    const references = [...(part.properties ?? [])].flatMap(([key, one]) =>
      one !== false && one.$ref && !one.omitsComments ? [{ key, ...one }] : [],
    );
    if (references.length === 0) return part;
    const properties = new Map(part.properties);
    const lines = references.map(({ key, $ref, source, description, deprecated }) => {
      properties.set(key, { $ref, source, omitsComments: true });
      const text = joined(deprecated && "Deprecated.", source && describe(source), description);
      return text && `${key}: ${text.replaceAll("\n", " ")}`;
    });
    return { ...part, properties, description: joined(part.description, lines.filter(Boolean).join("\n")) };
  });
}

/** Comments are wrapped to fit a source file, and each line break costs a token. Lists and paragraphs keep theirs. */
const unwrapped = (text: string) => text.replace(/(?<!\n)\n(?![\s*-]|\d+\.)/g, " ");

function withUnwrappedComments(schema: Schema, { describe }: Context): Schema {
  const comments = schema.source && !schema.omitsComments && describe(schema.source);
  return comments
    ? { ...schema, omitsComments: true, description: joined(unwrapped(comments), schema.description) }
    : schema;
}

/** What a request is for is usually written on its rpc. */
function rpcComments({ files }: Model, { describe }: Context): Map<Declaration, string | undefined> {
  const comments = new Map<Declaration, string | undefined>();
  for (const method of files.flatMap(({ services }) => services).flatMap(({ methods }) => methods)) {
    const { message } = method.input;
    // A request of several rpcs is described by none of them.
    if (message) comments.set(message, comments.has(message) ? undefined : describe(method));
  }
  return comments;
}

export const TOOL: Flavour = {
  canBeRoot: (type) => type.kind === "message" && !hasOwnJson(type),
  writeExclusions: exclusionsInWords,
  polish(model, context) {
    const messages = context.types.flatMap(({ type }) => (type.kind === "message" ? [type] : []));
    const cyclic = fieldsOnCycles(messages, isWritable);
    const writer = new ToolWriter(cyclic, context);
    const comments = rpcComments(model, context);
    const written = context.types.map(({ definition }) => writer.definition(definition));
    for (const [position, { definition, type }] of context.types.entries()) {
      const schema = written[position] ?? definition.schema;
      const comment = context.describe(type) ? undefined : comments.get(type);
      definition.schema = mapSchema(
        { ...schema, description: joined(comment && unwrapped(comment), schema.description) },
        (part) => withValueWords(withUnwrappedComments(part, context), context),
      );
    }
    noteStrictLimits(messages, cyclic, context);
  },
};
