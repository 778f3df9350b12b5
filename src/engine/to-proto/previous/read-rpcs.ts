import { type Options, optionMessage, optionString, optionValues } from "../../proto/literal.ts";
import type { Message, Service } from "../../proto/model.ts";
import { readRoute } from "../describe/comment-forms.ts";
import { type Route, USUAL_METHODS } from "../services/route.ts";
import type { OldMessage } from "./table.ts";

const HTTP = "(google.api.http)";

export interface OldRpc {
  service: string;
  name: string;
  /** The routes of its http option, the main one first. */
  bindings: Route[];
  /** The document's route, where the option could not state that. */
  commentedRoute?: Route;
  request?: OldMessage;
  response?: OldMessage;
  streamsRequest: boolean;
  streamsResponse: boolean;
  /** The names of its other options, and of its service's. */
  options: string[];
  serviceOptions: string[];
}

export function oldRpcs(
  service: Service,
  messageOf: (message: Message | undefined) => OldMessage | undefined,
): OldRpc[] {
  return service.methods.map(({ name, options, comments, input, output }) => ({
    service: service.name,
    name,
    bindings: bindingsOf(optionMessage(options, HTTP)),
    commentedRoute: readRoute(comments.leading),
    request: messageOf(input.message),
    response: messageOf(output.message),
    streamsRequest: input.isStream,
    streamsResponse: output.isStream,
    options: [...options.keys()].filter((option) => option !== HTTP),
    serviceOptions: [...service.options.keys()],
  }));
}

function bindingsOf(rule: Options | undefined): Route[] {
  const usual = USUAL_METHODS.find((method) => rule?.has(method));
  const method = usual ?? optionString(rule, "custom", "kind");
  const path = usual ? optionString(rule, usual) : optionString(rule, "custom", "path");
  const additional = optionValues(rule, "additional_bindings").flatMap((value) =>
    value.kind === "message" ? bindingsOf(value.fields) : [],
  );
  if (!method || !path) return additional;
  const bodies = { body: optionString(rule, "body"), responseBody: optionString(rule, "response_body") };
  return [{ method, path, ...bodies }, ...additional];
}
