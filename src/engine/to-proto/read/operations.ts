import { child, headOf, itemsAt, type JsonNode, membersAt, primitive, stringAt } from "../../json/tree.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import type { Conversion } from "./conversion.ts";
import { warnOfBareSchemas, warnOfWrongKinds } from "./malformed.ts";

const METHODS = /^(get|put|post|delete|patch|head|options|trace|query)$/i;
const LOCATIONS = /^(path|query|querystring|header|cookie|formData)$/;

/** One operation of a Swagger 2 or OpenAPI 3 document, with its references followed. */
export interface Operation {
  document: SchemaDocument;
  node: JsonNode;
  method: string;
  path: string;
  parameters: Parameter[];
  body?: Body;
  /** The success answers that have a body, the lowest status first. */
  answers: Body[];
  /** Whether it has answers for errors. */
  hasErrors: boolean;
  /** The operation or its path's item, if that has servers of its own. */
  serversHolder?: JsonNode;
}

/** What a reference leads to. */
export interface Referenced {
  node: JsonNode;
  /** One beside the reference replaces the node's own. */
  description?: string;
}

export interface Parameter extends Referenced {
  name: string;
  /** `path`, `query`, `querystring`, `header`, `cookie` or `formData`. */
  location: string;
  isRequired: boolean;
  /** Absent in Swagger, where the parameter has its schema's keywords itself. */
  schema?: JsonNode;
}

export interface Body extends Referenced {
  /** The one that suits protobuf best. */
  mediaType: string;
  allMediaTypes: string[];
  schema?: JsonNode;
  /** For a sequence, such as JSON Lines, that has no schema as a whole. */
  itemSchema?: JsonNode;
  isRequired: boolean;
}

export const isJson = (mediaType: string) => /[/+]json\b|^\*\/\*/i.test(mediaType);
export const isForm = (mediaType: string) => /x-www-form-urlencoded|^multipart\//i.test(mediaType);

/** Where an operation stands. `items` is its path's item, followed by those that this refers to. */
interface Found {
  path: string;
  items: JsonNode[];
  method: string;
  node: JsonNode;
}

/** Where each operation stands, without reading it. */
export function findOperations({ root, isOpenApi }: SchemaDocument, conversion: Conversion): Found[] {
  const paths = isOpenApi ? child(root, "paths") : undefined;
  return [...mergedMembers(paths ? chainFrom(paths, conversion) : [])].flatMap(([path, value]) => {
    const items = path.startsWith("x-") || path === "$ref" ? [] : chainFrom(value, conversion);
    const usual = [...mergedMembers(items)].filter(([key]) => METHODS.test(key));
    const additional = mergedMembers(items.flatMap((item) => child(item, "additionalOperations") ?? []));
    return [...usual, ...additional].flatMap(([key, member]) => {
      const node = resolved(member, conversion)?.node;
      return node?.kind === "object" ? { path, items, method: key.toLowerCase(), node } : [];
    });
  });
}

/** What stands beside a `$ref` replaces what that leads to. */
function mergedMembers(chain: readonly JsonNode[]): Map<string, JsonNode> {
  const members = chain.toReversed().flatMap((node) => (node.kind === "object" ? [...node.members] : []));
  return new Map(members.map(([key, { value }]) => [key, value]));
}

export function readOperations(document: SchemaDocument, conversion: Conversion): Operation[] {
  return findOperations(document, conversion).map((found) => readOperation(found, document, conversion));
}

function readOperation(
  { path, items, method, node }: Found,
  document: SchemaDocument,
  conversion: Conversion,
): Operation {
  const { root } = document;
  const mediaTypes = (keyword: string) => namesAt(child(node, keyword) ? node : root, keyword);
  const all = parametersOf([...items.toReversed(), node], conversion);
  const inBody = all.findLast(({ location }) => location === "body");
  const statuses = [...membersAt(node, "responses")].filter(([status]) => !status.startsWith("x-"));
  const successes = statuses
    .filter(([status]) => status.startsWith("2"))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const isOnlyDefault = statuses.length === 1 && statuses[0]?.[0] === "default";
  const request = inBody ?? resolved(child(node, "requestBody"), conversion);
  const answers = (isOnlyDefault ? statuses : successes).flatMap(
    ([, { value }]) => resolved(value, conversion) ?? [],
  );
  warnOfWrongKinds(items, node, conversion);
  warnOfBareSchemas(
    [request, ...answers].map((part) => part?.node),
    node,
    conversion,
  );
  return {
    document,
    node,
    method,
    path,
    parameters: all.filter(({ location }) => location !== "body"),
    body: bodyOf(request, mediaTypes("consumes"), conversion),
    answers: answers.flatMap((answer) => bodyOf(answer, mediaTypes("produces"), conversion) ?? []),
    hasErrors: !isOnlyDefault && statuses.length > successes.length,
    serversHolder: [node, ...items].find((holder) => itemsAt(holder, "servers").length > 0),
  };
}

/** A list of tags or media types. People write a single one without its list. */
export function namesAt(node: JsonNode | undefined, keyword: string): string[] {
  const only = stringAt(node, keyword);
  return only ? [only] : itemsAt(node, keyword).map((item) => `${primitive(item)}`);
}

/** An operation's parameter replaces its path's of the same name and location. */
function parametersOf(holders: readonly JsonNode[], conversion: Conversion): Parameter[] {
  const parameters = holders.flatMap((holder) =>
    itemsAt(holder, "parameters").flatMap((item) => {
      const part = resolved(item, conversion);
      const parameter = part && parameterAt(part, conversion);
      if (part && !parameter) {
        const message = "A parameter needs a name and a known location, so this one is left out.";
        conversion.warn("malformed", message, { ...conversion.index.placeOf(holder), span: headOf(item) });
      }
      return parameter ?? [];
    }),
  );
  return [...new Map(parameters.map((one) => [`${one.location} ${one.name}`, one])).values()];
}

function parameterAt({ node, description }: Referenced, conversion: Conversion): Parameter | undefined {
  const name = `${primitive(child(node, "name")) ?? ""}`;
  const location = stringAt(node, "in") ?? "query";
  if (location !== "body" && !(name && LOCATIONS.test(location))) return undefined;
  const [content] = contentOf(node, conversion).values();
  const isRequired = primitive(child(node, "required")) === true;
  return {
    node,
    description,
    name,
    location,
    isRequired,
    schema: child(node, "schema") ?? child(content, "schema"),
  };
}

/** The media type objects of a body or a parameter. Since OpenAPI 3.2 each may be a reference. */
function contentOf(node: JsonNode | undefined, conversion: Conversion): Map<string, JsonNode | undefined> {
  return new Map(
    [...membersAt(node, "content")].map(([type, { value }]) => [type, resolved(value, conversion)?.node]),
  );
}

/** Swagger has one `schema`, with the media types in a list of the operation's. */
function bodyOf(
  part: Referenced | undefined,
  listed: readonly string[],
  conversion: Conversion,
): Body | undefined {
  const { node, description } = part ?? {};
  const content = contentOf(node, conversion);
  const schema = child(node, "schema");
  if (!node || (content.size === 0 && !schema)) return undefined;
  const allMediaTypes = schema ? [...listed] : [...content.keys()];
  const hasSchema = (type: string) => Boolean(schema ?? child(content.get(type), "schema"));
  const mediaType =
    allMediaTypes.find((type) => isJson(type) && hasSchema(type)) ??
    allMediaTypes.find((type) => isForm(type) && hasSchema(type)) ??
    allMediaTypes.find((type) => child(content.get(type), "itemSchema")) ??
    allMediaTypes[0] ??
    "application/json";
  return {
    node,
    description,
    mediaType,
    allMediaTypes,
    schema: schema ?? child(content.get(mediaType), "schema"),
    itemSchema: hasSchema(mediaType) ? undefined : child(content.get(mediaType), "itemSchema"),
    isRequired: primitive(child(node, "required")) === true,
  };
}

function resolved(start: JsonNode | undefined, conversion: Conversion): Referenced | undefined {
  const chain = start ? chainFrom(start, conversion) : [];
  const node = chain.at(-1);
  if (!node || child(node, "$ref")) return undefined;
  return { node, description: chain.map((link) => stringAt(link, "description")).find(Boolean) };
}

/** A node and all that its `$ref` leads through, with a warning if that comes to no end. */
function chainFrom(start: JsonNode, conversion: Conversion): JsonNode[] {
  const { index, diagnostics } = conversion;
  const chain = new Set([start]);
  for (const node of chain) {
    const [target, warning] = [index.targets.get(node), index.unreachable.get(node)];
    if (warning) {
      const message = warning.message.replace("any value is accepted here", "this is left out");
      diagnostics.push({ ...warning, message });
    } else if (target && chain.has(target))
      conversion.warn("circular-ref", "This refers to itself, so it is left out.", index.placeOf(node));
    else if (target) chain.add(target);
  }
  return [...chain];
}
