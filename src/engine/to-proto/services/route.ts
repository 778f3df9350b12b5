import { spanningVariable, textsIn, VARIABLE } from "./variables.ts";

const LITERAL = /^[\w.~!$&'()+,;=@%-]+$/;
const WHOLE_VARIABLE = /^\{(\w+(?:=[^{}]+)?)\}$/;
const VERB = /(?<=[^/]):[\w.~-]+$/;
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
  const bare = path.replace(VERB, "");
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

export const routeText = ({ method, path }: Pick<Route, "method" | "path">) =>
  `${method.toUpperCase()} ${path}`;

/** A key up to the end of each of its segments. */
export function keyPrefixes(key: string): string[] {
  const parts = key.replace(VERB, "").split("/");
  return parts.map((_, position) => parts.slice(0, position + 1).join("/"));
}

/**
 * The keys of other routes that would take every request of this one.
 * Only those that start with one of `prefixes` are tried, so that a long path stays cheap.
 */
export function coveringKeys(key: string, prefixes: ReadonlySet<string>): string[] {
  const [method = "", ...segments] = key.replace(VERB, "").split("/");
  const open: string[] = [];
  let starts = [method];
  for (const segment of segments) {
    open.push(...starts.map((start) => `${start}/**`));
    const choices = segment.startsWith("*") ? [segment] : [segment, "*"];
    starts = starts
      .flatMap((start) => choices.map((choice) => `${start}/${choice}`))
      .filter((start) => prefixes.has(start));
  }
  // A variable at the end takes a `:verb` as part of its value.
  const verb = VERB.exec(key)?.[0] ?? "";
  const keys = [...open, ...starts].flatMap((path) => [path + verb, ...(path.endsWith("*") ? [path] : [])]);
  return [...new Set(keys)].filter((other) => other !== key);
}
