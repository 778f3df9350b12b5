import { optionMessage, optionString } from "../../proto/literal.ts";
import type { Message, Method, Service } from "../../proto/model.ts";
import { readRoute } from "../describe/comment-forms.ts";
import { type Route, USUAL_METHODS } from "../services/route.ts";
import type { OldMessage } from "./table.ts";

export interface OldRpc {
  service: string;
  name: string;
  route?: Route;
  request?: OldMessage;
  response?: OldMessage;
}

export function oldRpcs(
  { name: service, methods }: Service,
  messageOf: (message: Message | undefined) => OldMessage | undefined,
): OldRpc[] {
  return methods.map((method) => ({
    service,
    name: method.name,
    route: routeOf(method),
    request: messageOf(method.input.message),
    response: messageOf(method.output.message),
  }));
}

function routeOf({ options, comments }: Method): Route | undefined {
  const http = optionMessage(options, "(google.api.http)");
  if (!http) return readRoute(comments.leading);
  const usual = USUAL_METHODS.find((method) => http.has(method));
  return {
    method: usual ?? optionString(http, "custom", "kind") ?? "",
    path: (usual ? optionString(http, usual) : optionString(http, "custom", "path")) ?? "",
    body: optionString(http, "body"),
    responseBody: optionString(http, "response_body"),
  };
}
