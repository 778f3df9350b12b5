// What both targets for tools do to save a model's tokens and to suit the providers.

import type { Declaration, Message, Model } from "../../../proto/model.ts";
import { hasOwnJson } from "../../../proto/well-known.ts";
import type { Context } from "../../context.ts";
import { type Definition, mapSchema, type Schema } from "../../schema.ts";
import { isWritable } from "./keys.ts";
import { joined } from "./short-forms.ts";
import { withValueWords } from "./value-words.ts";

/** A type is written where it is used if its names and comments have no more characters than this. */
const SMALL = 300;
const MOST_SMALL_FIELDS = 4;

/** What one target for tools does its own way. */
export interface Dialect {
  /** Rewrites the object of an ordinary message. */
  message(schema: Schema): Schema;
  /** Rewrites every schema, the inner ones first. */
  simplify(schema: Schema): Schema;
  /** What to write instead of a reference to a recurring form, if anything. */
  inPlaceOf(form: Definition): Schema | undefined;
}

export function rewriteForTools(model: Model, dialect: Dialect, context: Context): void {
  const writer = new ToolWriter(dialect, context);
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
}

/** Rewrites each definition once, the small ones before those that hold them. */
class ToolWriter {
  private readonly written = new Map<Definition, Schema>();
  private readonly dialect: Dialect;
  private readonly context: Context;

  constructor(dialect: Dialect, context: Context) {
    this.dialect = dialect;
    this.context = context;
  }

  definition(definition: Definition): Schema {
    const known = this.written.get(definition);
    if (known) return known;
    const { schema, type } = definition;
    const body = type?.kind === "message" && !hasOwnJson(type) ? this.dialect.message(schema) : schema;
    const result = withBareReferences(
      mapSchema(body, (part) => this.dialect.simplify(this.inlined(part))),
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
    const form = target.type ? undefined : this.dialect.inPlaceOf(target);
    if (!form && !isNarrowed && !isSmall(target, this.context)) return schema;
    const { source, description, title: _, deprecated: __, ...body } = form ?? this.definition(target);
    const { describe } = this.context;
    const comment = source && describe(source);
    const inherited = comment === (own.source && describe(own.source)) ? undefined : comment;
    const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
    const words = joined(inherited && unwrapped(inherited), description, own.description);
    return { source: own.source, ...body, ...given, description: words };
  }
}

function isSmall({ type }: Definition, { describe }: Context): boolean {
  if (!type) return false;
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
