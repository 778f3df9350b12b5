// The comments that a later run reads back from a previous .proto. They are a stored format, so a form may be added
// but never changed. docs/numbers.md lists them. Each reader takes a comment as protoc gives it, wrapped into lines.

import type { Route } from "../services/route.ts";

/** Each starts a line of its own, after the description. */
export type Label = "Constraints" | "Each item" | "Each value" | "Default";

export const labelled = (label: Label, parts: readonly string[]) => `${label}: ${parts.join(", ")}`;

export const isLabelled = (line: string) => /^(Constraints|Each item|Each value|Default): /.test(line);

/** A type has only constraints, so a line of its description may start with another label. */
export const readTypeDescription = (comment: string) =>
  comment.split(/^ (?:Constraints: |Schema \w+ of\s)/m)[0] ?? "";

export const readFieldDescription = (comment: string) =>
  comment.split(/^ (?:Constraints|Each item|Each value|Default): /m)[0] ?? "";

const unwrapped = (text: string) => text.replaceAll("\n ", " ");

const CONSTANT =
  /Constraints: (?:.*?, )?(?:const |enum \[(?=(?:"(?:[^"\\]|\\.)*"|[^,"]+)\]))(?:"((?:[^"\\]|\\.)*)"|([\w.-]+))/;

/** The one value that a field's constraints allow, from `const "a"` or `enum ["a"]`. */
export function readConstant(comment: string): string | undefined {
  const [, quoted, bare] = CONSTANT.exec(unwrapped(comment)) ?? [];
  return quoted ?? bare;
}

export const readsAsEnum = (comment: string) => /Constraints: .*\benum \[/s.test(comment);

/** For an enum value whose name does not show how JSON spelt it. */
export const spellingComment = (text: string) => `Was ${JSON.stringify(text)}.`;

export const readValueDescription = (comment: string) =>
  comment.split(/^ (?:Was\s+"|buf:lint:ignore ENUM_ZERO)/m)[0] ?? "";

/** The spelling as JSON, with its quotes. */
export function readSpelling(comment: string): string | undefined {
  const quoted = /(?:^|\n) ?Was ("(?:[^"\\]|\\.)*")\.\s*$/s.exec(comment)?.[1];
  return quoted && unwrapped(quoted);
}

/** For a type whose name does not show which schema it stands for. It is the last line. */
export const sourceComment = ({ name, path }: { name: string; path: string }) =>
  `Schema ${name} of ${JSON.stringify(path)}.`;

export function readSource(comment: string): { name: string; path: string } | undefined {
  const [, name, path] = / Schema (\w+) of "((?:[^"\\]|\\.)*)"\.\s*$/.exec(unwrapped(comment)) ?? [];
  return name && path ? { name, path: path.replace(/\\(.)/g, "$1") } : undefined;
}

/** For a route that `google.api.http` cannot state. */
export function routeComment({ method, path, body, responseBody }: Route): string {
  const parts = [body && `body ${body}`, responseBody && `response_body ${responseBody}`].filter(Boolean);
  return `Route: ${[`${method.toUpperCase()} ${path}`, ...parts].join(", ")}`;
}

const ROUTE = /Route: ([A-Z]+) (\S+?)(?:, body (\w+))?(?:, response_body (\w+))?(?:\s|$)/g;

export function readRoute(comment: string): Route | undefined {
  // Ours comes after the description, which may speak of routes too.
  const [, method, path = "", body, responseBody] =
    [...comment.replaceAll("\n", "").matchAll(ROUTE)].at(-1) ?? [];
  return method ? { method, path, body, responseBody } : undefined;
}
