import { child, itemsAt, type JsonNode, primitive, stringAt } from "../../json/tree.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import { formatCount } from "../../limits.ts";
import { matchRpcs } from "../previous/match/rpcs.ts";
import type { OldRpc } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { findOperations, namesAt, type Operation, readOperations } from "../read/operations.ts";
import type { Shaper } from "../shapes/shaper.ts";
import { pascalCase } from "../words.ts";
import { type RpcMessage, requestOf, responseOf } from "./messages.ts";
import { inEarlierTerms } from "./openapi-3-2.ts";
import { withoutStockDescriptions } from "./stock-descriptions.ts";
import { spanningVariable, VARIABLE } from "./variables.ts";

export interface RpcShape {
  operation: Operation;
  /** The names that it and its service would like. */
  name: string;
  serviceName: string;
  /** The entry of the document's `tags` that describes its service. */
  tag?: JsonNode;
  request: RpcMessage;
  /** Absent where the answer is bytes or text, so that the rpc returns `google.api.HttpBody`. */
  response?: RpcMessage;
  old?: OldRpc;
}

export type BareRpc = Omit<RpcShape, "request" | "response">;

/** An rpc for each operation, or else a note that offers them. */
export function decideRpcs(shaper: Shaper): RpcShape[] {
  const { conversion } = shaper;
  const { index, options, previous } = conversion;
  const rpcs = options.services ? index.inputs.flatMap((document) => bareRpcs(document, conversion)) : [];
  if (!options.services) for (const document of index.inputs) offerServices(document, conversion);
  else if (rpcs.length === 0)
    conversion.note(
      "left-out",
      "services does nothing here: only an OpenAPI document's paths have operations.",
      undefined,
    );
  for (const old of matchRpcs(rpcs, previous)) warnIfHandWritten(old, conversion);
  return rpcs.map((rpc) => ({ ...rpc, request: requestOf(rpc, shaper), response: responseOf(rpc, shaper) }));
}

/** We give each rpc a route and no stream. One that has that form goes with its operation, as a field goes with its property. */
function warnIfHandWritten(old: OldRpc, conversion: Conversion): void {
  const hasRoute = old.bindings.length > 0 || old.commentedRoute;
  if (hasRoute && !old.streamsRequest && !old.streamsResponse) return;
  const message = `The rpc "${old.service}.${old.name}" of the previous .proto matches no operation, so it is left out. Keep rpcs that you write by hand in a file of their own.`;
  conversion.warn("left-out", message, undefined);
}

function bareRpcs(document: SchemaDocument, conversion: Conversion): BareRpc[] {
  const { root } = document;
  const tags = new Map(itemsAt(root, "tags").map((tag) => [`${primitive(child(tag, "name"))}`, tag]));
  const operations = readOperations(document, conversion).map((one) => inEarlierTerms(one, conversion));
  return withoutStockDescriptions(operations).map((operation) => {
    const [tag] = namesAt(operation.node, "tags");
    const serviceName = pascalCase(tag ?? apiName(root), "Api").replace(/(?<=.)Service$/, "");
    return { operation, name: rpcName(operation), serviceName, tag: tag ? tags.get(tag) : undefined };
  });
}

function offerServices(document: SchemaDocument, conversion: Conversion): void {
  const { index, options } = conversion;
  const count = options.root ? 0 : findOperations(document, conversion).length;
  if (count === 0) return;
  const what = count === 1 ? "One operation is" : `${formatCount(count)} operations are`;
  conversion.note(
    "operations-left-out",
    `${what} left out, with ${count === 1 ? "its" : "their"} inline bodies. The option services makes an rpc of each.`,
    index.placeOf(document.root, "paths"),
    { kind: "options", title: "Turn on services", options: { services: true } },
  );
}

/** "Discord HTTP API (Preview)" is Discord. */
function apiName(root: JsonNode | undefined): string {
  return (stringAt(child(root, "info"), "title") ?? "").replace(/\s(-|\(|(HTTP|REST|Web|API)\b).*/is, "");
}

/** Without an id, `GET /pets/{id}/toys` is GetPetsByIdToys. */
function rpcName({ node, method, path }: Operation): string {
  const id = `${primitive(child(node, "operationId")) ?? ""}`;
  const words = path.replace(VARIABLE, (_, text: string) => ` by ${spanningVariable(text)?.name ?? text} `);
  return pascalCase(/[a-z]/i.test(id) ? id : `${method} ${words}`, "Call");
}
