import { optionMessage, optionString } from "../../proto/literal.ts";
import type { Method } from "../../proto/model.ts";
import { spanningVariable, textsIn, VARIABLE } from "./variables.ts";

const LITERAL = /^[\w.~!$&'()+,;=@%-]+$/;
const WHOLE_VARIABLE = /^\{(\w+(?:=[^{}]+)?)\}$/;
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

const segmentsOf = (variable: string) => spanningVariable(variable)?.segments ?? "*";

/** In the option's grammar a variable is whole segments, `**` is the last, and only a `:verb` may follow that. */
export function canBeStated({ method, path, body }: Route): boolean {
  const bare = path.replace(/(?<=[^/]):[\w.~-]+$/, "");
  // A slash inside a variable does not end it.
  const [before, ...parts] = bare.split(/\/(?![^{}]*\})/);
  const segments = parts.flatMap(soundSegments);
  const names = textsIn(path).map((text) => text.split("=")[0]);
  const isSound = path === "/" || !(segments.includes(undefined) || segments.slice(0, -1).includes("**"));
  const hasStrayBody = body !== undefined && (method === "get" || method === "head");
  return (
    before === "" && parts.length > 0 && isSound && new Set(names).size === names.length && !hasStrayBody
  );
}

/** The segments of a literal or a variable, with nothing in place of one that the grammar lacks. */
function soundSegments(part: string): (string | undefined)[] {
  const variable = WHOLE_VARIABLE.exec(part)?.[1];
  const isSound = (segment: string) => LITERAL.test(segment) || (variable && /^\*\*?$/.test(segment));
  const segments = variable ? segmentsOf(variable).split("/") : [part];
  return segments.map((segment) => (isSound(segment) ? segment : undefined));
}

/** Equal for two routes that take the same requests. */
export function routeKey({ method, path }: Pick<Route, "method" | "path">): string {
  return `${method.toLowerCase()} ${path.replace(VARIABLE, (_, text: string) => segmentsOf(text))}`;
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
