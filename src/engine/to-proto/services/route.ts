import { optionMessage, optionString } from "../../proto/literal.ts";
import type { Method } from "../../proto/model.ts";

const LITERAL = /^[\w.~!$&'()+,;=@%-]+$/;
const VARIABLE = /^\{([^{}]+)\}$/;
const ROUTE_COMMENT = /Route: ([A-Z]+) (\S+?)(?:, body (\w+))?(?:, response_body (\w+))?(?:\s|$)/g;
const USUAL_METHODS = ["get", "put", "post", "delete", "patch"];

/** What a `google.api.http` option says. */
export interface Route {
  method: string;
  path: string;
  body?: string;
  responseBody?: string;
}

export const isUsualMethod = (method: string) => USUAL_METHODS.includes(method);

export function variablesIn(path: string): string[] {
  return [...path.matchAll(/\{([^{}]+)\}/g)].map(([, name = ""]) => name);
}

/** In the option's grammar a variable is a whole segment, and only a `:verb` may follow the last. */
export function canBeStated({ method, path, body }: Route): boolean {
  const [before, ...segments] = path.replace(/(?<=[^/]):[\w.~-]+$/, "").split("/");
  const variables = variablesIn(path);
  const isSound =
    path === "/" || segments.every((segment) => LITERAL.test(segment) || VARIABLE.test(segment));
  const hasStrayBody = body !== undefined && (method === "get" || method === "head");
  return (
    before === "" &&
    segments.length > 0 &&
    isSound &&
    new Set(variables).size === variables.length &&
    !hasStrayBody
  );
}

/** Equal for two routes that take the same requests. */
export function routeKey({ method, path }: Pick<Route, "method" | "path">): string {
  return `${method.toLowerCase()} ${path.replace(/\{[^{}]*\}/g, "{}")}`;
}

export function routeComment({ method, path, body, responseBody }: Route): string {
  const parts = [body && `body ${body}`, responseBody && `response_body ${responseBody}`].filter(Boolean);
  return `Route: ${[`${method.toUpperCase()} ${path}`, ...parts].join(", ")}`;
}

/** From the option of a previous .proto's rpc, or from the comment that stood in for it. */
export function routeOf({ options, comments }: Method): Route | undefined {
  const http = optionMessage(options, "(google.api.http)");
  if (!http) {
    // Ours comes after the description, which may speak of routes too.
    const [, method, path = "", body, responseBody] =
      [...comments.leading.replaceAll("\n", "").matchAll(ROUTE_COMMENT)].at(-1) ?? [];
    return method ? { method, path, body, responseBody } : undefined;
  }
  const usual = USUAL_METHODS.find((method) => http.has(method));
  return {
    method: usual ?? optionString(http, "custom", "kind") ?? "",
    path: (usual ? optionString(http, usual) : optionString(http, "custom", "path")) ?? "",
    body: optionString(http, "body"),
    responseBody: optionString(http, "response_body"),
  };
}
