import { spanningVariable, textsIn, VARIABLE } from "./variables.ts";

const LITERAL = /^[\w.~!$&'()+,;=@%-]+$/;
const WHOLE_VARIABLE = /^\{(\w+(?:=[^{}]+)?)\}$/;
export const USUAL_METHODS = ["get", "put", "post", "delete", "patch"];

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
