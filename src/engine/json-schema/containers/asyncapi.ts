import type { Diagnostic } from "../../diagnostic.ts";
import { child, itemsAt, type JsonNode, stringAt } from "../../json/tree.ts";
import { fragmentKeys } from "../addresses.ts";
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
  const reader = new Reader(root, file);
  // Schemas come first, so that they keep their names.
  for (const schema of partsAt(top, "components/schemas/*")) reader.addSchema(schema);
  for (const message of messagesIn(top)) reader.addMessage(message);
  return { root, draft: "07", embedded: reader.embedded, notes: reader.notes };
}

function messagesIn(top: Part): Message[] {
  const byKey = (part: Part): Message => ({ ...part, key: lastKey(part) });
  const channels = [...partsAt(top, "channels/*"), ...partsAt(top, "components/channels/*")];
  return [
    ...partsAt(top, "components/messages/*").map(byKey),
    ...channels.flatMap((channel) => [
      ...partsAt(channel, "messages/*").map(byKey),
      ...operationMessages(channel),
    ]),
  ];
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

class Reader {
  readonly embedded: EmbeddedSchema[] = [];
  readonly notes: Diagnostic[] = [];
  private readonly names = new Names();
  private readonly root: JsonNode;
  private readonly file: string;

  constructor(root: JsonNode, file: string) {
    this.root = root;
    this.file = file;
  }

  addSchema(part: Part): void {
    this.names.claim(lastKey(part));
    const schema = this.unwrap(part);
    this.embedded.push(schema.wrapper ? { ...schema, name: lastKey(part) } : schema);
  }

  addMessage(message: Message): void {
    const { node, key } = message;
    const headers = child(node, "headers");
    if (headers) this.note("A message's headers are left out: only its payload is converted.", headers);
    if (/^[^#]/.test(stringAt(node, "$ref") ?? ""))
      this.note("This message is in another file, so it is left out.", node);
    const [payload] = partsAt(message, "payload");
    if (!payload) return;
    const schema = this.unwrap(payload, this.formatOf(node));
    const body = schema.wrapper ? child(payload.node, "schema") : payload.node;
    if (!schema.keys) this.embedded.push(schema);
    else if (!this.isComponent(body)) {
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

  private targetOf(node: JsonNode | undefined): JsonNode | undefined {
    const reference = stringAt(node, "$ref");
    return reference?.startsWith("#/")
      ? fragmentKeys(reference).reduce<JsonNode | undefined>(child, this.root)
      : undefined;
  }

  private note(message: string, node: JsonNode): void {
    this.notes.push(leftOut(message, this.file, node));
  }
}
