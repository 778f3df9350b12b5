import { child, type JsonNode } from "../../json/tree.ts";
import { distinctKinds, KIND, type Summary } from "../../json-schema/summary.ts";
import { defaultJsonName } from "../../proto/names.ts";
import { HTTP_BODY } from "../imported.ts";
import type { OldMessage, OldRpc } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { type Body, isForm, isJson, type Operation } from "../read/operations.ts";
import { schemaName } from "../read/schema-name.ts";
import { keyword } from "../shapes/scalars.ts";
import { canBeJsonName, type MessageShape, NO_PROPERTIES } from "../shapes/shape.ts";
import type { Shaper } from "../shapes/shaper.ts";
import { fieldType } from "../shapes/types.ts";
import { firstFree, plural, snakeCase } from "../words.ts";
import {
  described,
  httpBodySchema,
  objectSchema,
  type Property,
  parameterSchema,
  schemaAt,
} from "./schemas.ts";
import type { BareRpc } from "./services.ts";
import { variablesOf } from "./variables.ts";

/** An rpc's request or response. */
export interface RpcMessage {
  shape: MessageShape;
  /** The key of the field that is the HTTP body, unless there is no body or the message is all of it. */
  bodyKey?: string;
}

/** What the previous .proto had for one side of an rpc. */
interface OldSide {
  message?: OldMessage;
  /** The name of the field that was the body. */
  body?: string;
  /** Whether a route shows which field that was, if any. `body: "*"` does not. */
  isBodyKnown: boolean;
}

function oldSide(rpc: OldRpc | undefined, side: "request" | "response"): OldSide {
  // The comment is ours, while an option beside it was written by hand.
  const routes = [rpc?.commentedRoute, rpc?.bindings[0]].filter((route) => route !== undefined);
  const body = routes.map((route) => (side === "request" ? route.body : route.responseBody)).find(Boolean);
  const message = rpc?.[side]?.file ? rpc[side] : undefined;
  return { message, body, isBodyKnown: routes.length > 0 && body !== "*" };
}

/** The path and query parameters, then the body. */
export function requestOf({ operation, name: rpcName, old: oldRpc }: BareRpc, shaper: Shaper): RpcMessage {
  const old = oldSide(oldRpc, "request");
  const { conversion } = shaper;
  const properties = parameterProperties(operation, conversion);
  const body = operation.body ?? formOf(operation, conversion);
  const taken = new Set(properties.map(({ key }) => snakeCase(key, "field")));
  const property = body && bodyProperty(body, `${rpcName}Body`, old, shaper, taken);
  const schema = objectSchema(operation.node, property ? [...properties, property] : properties, conversion);
  const shape = messageFor(schema, old, shaper);
  const before = oldBody(old);
  shape.replacedBody = properties.some(({ key }) => key === before?.jsonName) ? before : undefined;
  if (shape.replacedBody) {
    const message = `${shape.replacedBody.name} was the body and is now a parameter, so neither has its number.`;
    conversion.warn("number-changed", message, shape.place);
  }
  return { shape, bodyKey: property?.key };
}

const oldBody = ({ message, body }: OldSide) => message?.fields.find(({ name }) => name === body);

/** A raw answer needs no message: google/api/httpbody.proto has the rpc return `HttpBody` itself. */
export function responseOf(rpc: BareRpc, shaper: Shaper): RpcMessage | undefined {
  const old = oldSide(rpc.old, "response");
  const { conversion } = shaper;
  const [answer] = rpc.operation.answers;
  if (!answer || !isRaw(answer, conversion)) return responseMessage(rpc, old, shaper);
  noteLostFields(answer, conversion);
  if (!old.message) return undefined;
  const message = `"${old.message.name}" stays the response, as in the previous .proto, so grpc-gateway sends its bytes with the content type of JSON. If old gRPC clients may break, write "returns (google.api.HttpBody)" there.`;
  conversion.note("name-kept", message, conversion.index.placeOf(answer.node));
  return responseMessage(rpc, old, shaper);
}

/** An inline object is the response itself, and anything else is its one field. */
function responseMessage({ operation, name: rpcName }: BareRpc, old: OldSide, shaper: Shaper): RpcMessage {
  const { conversion } = shaper;
  const [answer] = operation.answers;
  if (!answer) return { shape: messageFor(objectSchema(operation.node, [], conversion), old, shaper) };
  const summary =
    answer.schema && !isRaw(answer, conversion) ? conversion.summaries.of(answer.schema) : undefined;
  const owner = summary?.object?.owner;
  const isCalledSo = owner && schemaName(owner, conversion.index) === `${rpcName}Response`;
  if (summary && isCalledSo && !old.body && !shaper.responses.has(owner)) {
    const place = conversion.index.placeOf(answer.node);
    const { type, mapKey } = fieldType(summary, { name: "response", place }, shaper);
    shaper.responses.add(owner);
    if (typeof type === "object" && type.kind === "message" && !mapKey) return { shape: type };
  }
  const wasWhole = old.message?.fields.length ? old.body === undefined : undefined;
  if (summary && (wasWhole ?? !owner) && isPlainObject(summary, conversion))
    return { shape: messageFor(described(answer, answer.schema, conversion), old, shaper) };
  const property = bodyProperty({ ...answer, isRequired: false }, `${rpcName}Result`, old, shaper, new Set());
  return {
    shape: messageFor(objectSchema(operation.node, [property], conversion), old, shaper),
    bodyKey: property.key,
  };
}

function messageFor(schema: JsonNode, { message: old }: OldSide, shaper: Shaper): MessageShape {
  const { summaries, index } = shaper.conversion;
  const content = { form: "object", facet: summaries.of(schema).object ?? NO_PROPERTIES } as const;
  const place = index.placeOf(schema);
  return shaper.add({
    kind: "message",
    owner: schema,
    schema,
    content,
    fields: [],
    place,
    old,
    isOfRpc: true,
  });
}

function isPlainObject(summary: Summary, { style }: Conversion): boolean {
  const { object } = summary;
  if (!object?.properties.size || distinctKinds(summary).join() !== `${KIND.object}`) return false;
  return style.keepsAllJson
    ? !object.extra && [...object.properties.keys()].every(canBeJsonName)
    : !object.branches;
}

function parameterProperties(operation: Operation, conversion: Conversion): Property[] {
  const { node, parameters } = operation;
  const variables = new Map(variablesOf(operation).map(({ name, parameter }) => [name, parameter]));
  const inPath = [...variables].map(([key, parameter]): Property => {
    const schema = parameter
      ? parameterSchema(parameter, conversion)
      : schemaAt(node, { type: "string" }, conversion);
    return { key, schema, isRequired: true };
  });
  const taken = new Set([...variables.keys(), ...parameters.map(({ name }) => name)]);
  const inQuery = parameters
    .filter(({ location }) => location === "query")
    .map((parameter): Property => {
      const { name, isRequired } = parameter;
      const key = inPath.some((other) => other.key === name)
        ? firstFree(`${name}Query`, "", (free) => !taken.has(free), new Map())
        : name;
      if (key !== name) {
        const message = `A variable of the path is called ${name} too, so this query parameter becomes ${key}.`;
        conversion.warn("json-changes", message, conversion.index.placeOf(parameter.node));
      }
      return { key, schema: parameterSchema(parameter, conversion), isRequired };
    });
  return [...inPath, ...inQuery];
}

/** Swagger lists a form's fields among the parameters. */
function formOf({ parameters }: Operation, conversion: Conversion): Body | undefined {
  const fields = parameters.filter(({ location }) => location === "formData");
  const [first] = fields;
  if (!first) return undefined;
  const properties = fields.map((field) => ({
    key: field.name,
    schema: parameterSchema(field, conversion),
    isRequired: field.isRequired,
  }));
  const schema = objectSchema(first.node, properties, conversion);
  const isRequired = fields.some((field) => field.isRequired);
  return { node: schema, schema, mediaType: "multipart/form-data", allMediaTypes: [], isRequired };
}

/** Whether a body is bytes or text, with no fields to it. */
function isRaw({ schema, mediaType }: Body, { summaries }: Conversion): boolean {
  const summary = schema && summaries.of(schema);
  if (summary && (keyword(summary, "type") === "file" || keyword(summary, "format") === "binary"))
    return true;
  if (isJson(mediaType)) return false;
  // The fields of an XML or YAML document are worth having too.
  const hasFields = isForm(mediaType) || /xml|ya?ml/i.test(mediaType);
  return !hasFields || !(summary?.object ?? summary?.array);
}

function bodyProperty(
  body: Body,
  typeName: string,
  old: OldSide,
  shaper: Shaper,
  taken: ReadonlySet<string>,
): Property {
  const { conversion } = shaper;
  const { node, isRequired } = body;
  const isBytes = isRaw(body, conversion);
  if (isBytes) noteLostFields(body, conversion);
  const schema = isBytes ? httpBodySchema(body, conversion) : described(body, body.schema, conversion);
  shaper.bodies.set(
    schema,
    isBytes ? { type: HTTP_BODY } : { typeName: componentName(node, conversion) ?? typeName },
  );
  const before = oldBody(old)?.jsonName;
  const wanted = isBytes ? undefined : bodyName(conversion.summaries.of(schema), conversion);
  const names = [before, wanted, "body", "http_body", `body_${taken.size}`].filter(
    (name) => name !== undefined,
  );
  // Under the key of an old parameter or property, the body would inherit its number.
  const wasAnother = (name: string) =>
    old.isBodyKnown &&
    name !== before &&
    old.message?.fields.some(({ jsonName }) => jsonName === defaultJsonName(name));
  const name = names.find((one) => !taken.has(snakeCase(one, "field")) && !wasAnother(one)) ?? "body";
  return { key: defaultJsonName(name), schema, isRequired };
}

function noteLostFields({ schema, node }: Body, conversion: Conversion): void {
  const summary = schema && conversion.summaries.of(schema);
  if (!summary?.object && !summary?.array) return;
  const message =
    "This media type is not JSON, a form, XML or YAML, so the body is a google.api.HttpBody without its schema's fields.";
  conversion.note("left-out", message, conversion.index.placeOf(node));
}

/** A body that operations share has a name of its own. */
function componentName(node: JsonNode, { index }: Conversion): string | undefined {
  return index.named.has(node) && !child(node, "in") ? schemaName(node, index) : undefined;
}

/** After the resource that it holds, as in `Pet pet` and `repeated Pet pets`. */
function bodyName(summary: Summary, { index, summaries }: Conversion): string | undefined {
  const isList = distinctKinds(summary).join() === `${KIND.array}`;
  const items = isList && summary.array?.items ? summaries.of(summary.array.items.term) : undefined;
  const owner = (items ?? summary).owner ?? (items ?? summary).object?.owner;
  const name = owner && snakeCase(schemaName(owner, index), "body");
  if (items) return name ? plural(name.replace(/_(request|response)$/, "")) : "items";
  if (!name) return distinctKinds(summary).some((kind) => kind < KIND.array) ? "value" : undefined;
  // These say nothing that the message's own name does not.
  return /(^|_)(request|body|params|input|form)(_|$)/.test(name)
    ? undefined
    : name.replace(/(?<!^api)_response$/, "");
}
