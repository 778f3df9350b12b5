import { child, itemsAt, type JsonNode, membersAt, primitive, stringAt } from "../../json/tree.ts";
import type { Conversion } from "./conversion.ts";

const METHODS = /^(get|put|post|delete|patch|head|options|trace|query)$/;
const LONGEST_CHAIN = 32;

/** One operation of a Swagger 2 or OpenAPI 3 document, with its references followed. */
export interface Operation {
  node: JsonNode;
  method: string;
  path: string;
  parameters: Parameter[];
  body?: Body;
  /** The success answers that have a body, the lowest status first. */
  answers: Body[];
  /** Whether it has answers for errors. */
  hasErrors: boolean;
}

export interface Parameter {
  node: JsonNode;
  name: string;
  /** `path`, `query`, `header`, `cookie` or `formData`. */
  location: string;
  isRequired: boolean;
  /** Absent in Swagger, where the parameter has its schema's keywords itself. */
  schema?: JsonNode;
}

export interface Body {
  node: JsonNode;
  /** The one that suits protobuf best. */
  mediaType: string;
  allMediaTypes: string[];
  schema?: JsonNode;
  isRequired: boolean;
}

export const isJson = (mediaType: string) => /[/+]json\b|^\*\/\*/.test(mediaType);
export const isForm = (mediaType: string) => /x-www-form-urlencoded|^multipart\//.test(mediaType);

/** Where each operation stands, without reading it. */
export function findOperations(
  conversion: Conversion,
): { path: string; item: JsonNode; method: string; node: JsonNode }[] {
  const main = conversion.index.documents[0];
  return [...membersAt(main?.isOpenApi ? main.root : undefined, "paths")].flatMap(([path, { value }]) => {
    const item = path.startsWith("x-") ? undefined : resolved(value, conversion);
    const members = item?.kind === "object" ? [...item.members] : [];
    return members.flatMap(([method, { value: node }]) =>
      item && METHODS.test(method) && node.kind === "object" ? { path, item, method, node } : [],
    );
  });
}

export function readOperations(conversion: Conversion): Operation[] {
  const root = conversion.index.documents[0]?.root;
  return findOperations(conversion).map(({ path, item, method, node }) => {
    const mediaTypes = (keyword: string) =>
      itemsAt(child(node, keyword) ? node : root, keyword).map((type) => `${primitive(type)}`);
    const all = parametersOf([item, node], conversion);
    const inBody = all.find(({ location }) => location === "body")?.node;
    const statuses = [...membersAt(node, "responses")].filter(([status]) => !status.startsWith("x-"));
    const successes = statuses
      .filter(([status]) => status.startsWith("2"))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const isOnlyDefault = statuses.length === 1 && statuses[0]?.[0] === "default";
    return {
      node,
      method,
      path,
      parameters: all.filter(({ location }) => location !== "body"),
      body: bodyOf(inBody ?? resolved(child(node, "requestBody"), conversion), mediaTypes("consumes")),
      answers: (isOnlyDefault ? statuses : successes).flatMap(
        ([, { value }]) => bodyOf(resolved(value, conversion), mediaTypes("produces")) ?? [],
      ),
      hasErrors: !isOnlyDefault && statuses.length > successes.length,
    };
  });
}

/** An operation's parameter replaces its path's of the same name and location. */
function parametersOf(holders: readonly JsonNode[], conversion: Conversion): Parameter[] {
  const parameters = holders
    .flatMap((holder) => itemsAt(holder, "parameters"))
    .flatMap((item) => resolved(item, conversion) ?? [])
    .map((node): Parameter => {
      const [content] = membersAt(node, "content").values();
      return {
        node,
        name: `${primitive(child(node, "name")) ?? ""}`,
        location: stringAt(node, "in") ?? "query",
        isRequired: primitive(child(node, "required")) === true,
        schema: child(node, "schema") ?? child(content?.value, "schema"),
      };
    });
  return [...new Map(parameters.map((one) => [`${one.location} ${one.name}`, one])).values()];
}

/** Swagger has one `schema`, with the media types in a list of the operation's. */
export function bodyOf(node: JsonNode | undefined, listed: readonly string[] = []): Body | undefined {
  const content = membersAt(node, "content");
  const schema = child(node, "schema");
  if (!node || (content.size === 0 && !schema)) return undefined;
  const allMediaTypes = schema ? [...listed] : [...content.keys()];
  const hasSchema = (type: string) => Boolean(schema ?? child(content.get(type)?.value, "schema"));
  const mediaType =
    allMediaTypes.find((type) => isJson(type) && hasSchema(type)) ??
    allMediaTypes.find((type) => isForm(type) && hasSchema(type)) ??
    allMediaTypes[0] ??
    "application/json";
  return {
    node,
    mediaType,
    allMediaTypes,
    schema: schema ?? child(content.get(mediaType)?.value, "schema"),
    isRequired: primitive(child(node, "required")) === true,
  };
}

function resolved(start: JsonNode | undefined, { index, diagnostics }: Conversion): JsonNode | undefined {
  let node = start;
  for (let step = 0; node && child(node, "$ref") && step < LONGEST_CHAIN; step++) {
    const warning = index.unreachable.get(node);
    if (warning)
      diagnostics.push({
        ...warning,
        message: warning.message.replace("any value is accepted here", "this is left out"),
      });
    node = index.targets.get(node);
  }
  return node;
}
