import type { Diagnostic } from "../../diagnostic.ts";
import { child, itemsAt, type JsonNode, stringAt } from "../../json/tree.ts";
import { fragmentKeys } from "../addresses.ts";
import type { SchemaDocument } from "../documents.ts";
import type { SchemaIndex } from "../schema-index.ts";
import { type Container, type EmbeddedSchema, leftOut, Names, type Part, partsAt } from "./container.ts";

const JSON_SCHEMA_FORMAT = /^application\/(schema\+|vnd\.aai\.asyncapi|vnd\.oai\.openapi)/i;

interface Message extends Part {
  /** Its name if it states none. */
  key: string;
}

/** The schemas of an AsyncAPI 2 or 3 document, if this is one. */
export function readAsyncApi(root: JsonNode, file: string): Container | undefined {
  const version = child(root, "asyncapi");
  if (version?.kind !== "scalar" || !/^[23]\b/.test(`${version.value}`)) return undefined;
  const top = { node: root, keys: [] };
  const { embedded, notes } = readInline(top, file);
  const links = [...channelsIn(top), ...messagesIn(top)].filter(isLink).map(({ keys }) => keys);
  return { root, draft: "07", embedded, links, notes };
}

function readInline(top: Part, file: string): Reader {
  const reader = new Reader(file, (node) => localTarget(node, top.node), new Names());
  // Schemas come first, so that they keep their names.
  for (const schema of partsAt(top, "components/schemas/*")) reader.addSchema(schema);
  for (const message of messagesIn(top)) reader.addMessage(message);
  return reader;
}

/** Adds the payloads of the messages that a document has in other files to its definitions. */
export function includeLinkedMessages(document: SchemaDocument, index: SchemaIndex): Diagnostic[] {
  const top = { node: document.root, keys: [] };
  const { names } = readInline(top, document.path);
  const diagnostics: Diagnostic[] = [];
  const seen = new Set(
    messagesIn(top)
      .filter((part) => !isLink(part))
      .map(({ node }) => node),
  );
  const follow = <Linked extends Part>(part: Linked, what: string): Linked[] => {
    const node = index.chainFrom(part.node).at(-1) ?? part.node;
    if (seen.has(node)) return [];
    seen.add(node);
    if (!stringAt(node, "$ref")) return [{ ...part, node }];
    diagnostics.push(index.unreachableWarning({ node, keyword: "$ref" }, `this ${what} is left out`));
    return [];
  };
  const channels = channelsIn(top)
    .filter(isLink)
    .flatMap((channel) => follow(channel, "channel"));
  const pending = [...messagesIn(top).filter(isLink), ...channels.flatMap(channelMessages)];
  for (const link of pending) {
    const [message] = follow(link, "message");
    if (!message) continue;
    for (const choice of partsAt(message, "oneOf/*")) pending.push({ ...choice, key: message.key });
    const reader = new Reader(
      index.placeOf(message.node).file,
      (node) => node && index.targets.get(node),
      names,
    );
    reader.addMessage({ ...message, keys: [] }, true);
    diagnostics.push(...reader.notes);
    for (const { keys, name } of reader.embedded) {
      const payload = keys?.reduce<JsonNode | undefined>(child, message.node);
      if (payload?.kind === "object" && index.include(payload, document) && name)
        index.givenNames.set(payload, name);
    }
  }
  return diagnostics;
}

const isLink = ({ node }: Part) => /^[^#]/.test(stringAt(node, "$ref") ?? "");
const byKey = (part: Part): Message => ({ ...part, key: lastKey(part) });
const channelsIn = (top: Part) => [...partsAt(top, "channels/*"), ...partsAt(top, "components/channels/*")];

function messagesIn(top: Part): Message[] {
  return [...partsAt(top, "components/messages/*").map(byKey), ...channelsIn(top).flatMap(channelMessages)];
}

function channelMessages(channel: Part): Message[] {
  return [...partsAt(channel, "messages/*").map(byKey), ...operationMessages(channel)];
}

/** In version 2, a channel's messages stand under its operations, without keys of their own. */
function operationMessages(channel: Part): Message[] {
  return [...partsAt(channel, "publish"), ...partsAt(channel, "subscribe")].flatMap((operation) => {
    const key = stringAt(operation.node, "operationId") ?? lastKey(channel);
    const messages = [...partsAt(operation, "message"), ...partsAt(operation, "message/oneOf/*")];
    return messages.map((message) => ({ ...message, key }));
  });
}

const lastKey = ({ keys }: Part) => keys.at(-1) ?? "";

type TargetOf = (node: JsonNode | undefined) => JsonNode | undefined;

function localTarget(node: JsonNode | undefined, root: JsonNode): JsonNode | undefined {
  const reference = stringAt(node, "$ref");
  return reference?.startsWith("#/")
    ? fragmentKeys(reference).reduce<JsonNode | undefined>(child, root)
    : undefined;
}

class Reader {
  readonly embedded: EmbeddedSchema[] = [];
  readonly notes: Diagnostic[] = [];
  readonly names: Names;
  private readonly targetOf: TargetOf;
  private readonly file: string;

  constructor(file: string, targetOf: TargetOf, names: Names) {
    this.names = names;
    this.targetOf = targetOf;
    this.file = file;
  }

  addSchema(part: Part): void {
    this.names.claim(lastKey(part));
    const schema = this.unwrap(part);
    this.embedded.push(schema.wrapper ? { ...schema, name: lastKey(part) } : schema);
  }

  /** The components of another file are not converted by themselves, so a linked message always gives its payload. */
  addMessage(message: Message, isLinked = false): void {
    const { node, key } = message;
    const headers = child(node, "headers");
    if (headers) this.note("A message's headers are left out: only its payload is converted.", headers);
    const [payload] = partsAt(message, "payload");
    if (!payload) return;
    const schema = this.unwrap(payload, this.formatOf(node));
    const body = schema.wrapper ? child(payload.node, "schema") : payload.node;
    if (!schema.keys) this.embedded.push(schema);
    else if (isLinked || !this.isComponent(body)) {
      const name = stringAt(node, "name") ?? stringAt(node, "messageId") ?? key;
      this.embedded.push({ ...schema, name: this.names.claim(name, "Payload") });
    }
  }

  /** Version 3 states a schema's language in an object around it, and version 2 in its message. */
  private unwrap({ node, keys }: Part, messageFormat?: string): EmbeddedSchema {
    const wrapper = child(node, "schema") && !child(node, "type") ? node : undefined;
    const format = stringAt(wrapper, "schemaFormat") ?? messageFormat;
    if (format === undefined || JSON_SCHEMA_FORMAT.test(format))
      return { keys: wrapper ? [...keys, "schema"] : keys, wrapper };
    this.note(`This schema is in ${JSON.stringify(format)}, not JSON Schema, so it is left out.`, node);
    return { wrapper: node };
  }

  private formatOf(message: JsonNode): string | undefined {
    const traits = itemsAt(message, "traits").map((trait) => this.targetOf(trait) ?? trait);
    return [message, ...traits].map((node) => stringAt(node, "schemaFormat")).findLast(Boolean);
  }

  /** Whether it only refers to a schema that has a name already. */
  private isComponent(node: JsonNode | undefined): boolean {
    return /^#\/components\/schemas\/[^/]+$/.test(stringAt(node, "$ref") ?? "") && !!this.targetOf(node);
  }

  private note(message: string, node: JsonNode): void {
    this.notes.push(leftOut(message, this.file, node));
  }
}
