import type { Declaration } from "../../proto/model.ts";
import { mayHoldDirective, withoutDirectives } from "./directives.ts";

const LICENCE = /^\W*(copyright\s+(\(c\)|©|\d{4})|©|SPDX-License-Identifier|licensed (under|to) )/im;
const PLAIN = /^ \S.*\S\n$/s;
const NOT_PLAIN = /[^\S\n]\n|\n[^ \n]|\n\n\n/;

/** A declaration's own comments as plain text. Detached comments belong to the file's layout, not to it. */
export function commentOf(declaration: Declaration): string | undefined {
  if (!described.has(declaration)) described.set(declaration, describeOnce(declaration));
  return described.get(declaration);
}

/** A type may be printed in place and again as a definition, and a field under both of its names. */
const described = new WeakMap<Declaration, string | undefined>();

function describeOnce(declaration: Declaration): string | undefined {
  const { leading, trailing } = declaration.comments;
  if (!leading && !trailing) return undefined;
  const mayBeHeader = "fullName" in declaration && LICENCE.test(leading);
  const parts = (mayBeHeader ? [trailing] : [leading, trailing]).map(clean).filter(Boolean);
  const text = parts.join("\n\n");
  return text === "" || text.includes("@exclude") ? undefined : text;
}

function clean(comment: string): string {
  if (!comment) return "";
  // Nearly every comment is lines of plain text after one space.
  if (PLAIN.test(comment) && !NOT_PLAIN.test(comment) && !mayHoldDirective(comment))
    return comment.slice(1, -1).replaceAll("\n ", "\n");
  // What is left of the markers of /** and /// comments.
  const bare = comment.startsWith("/") ? comment.replace(/^\/+/gm, "") : comment.replace(/^\*+(?=\s)/, "");
  const lines = withoutDirectives(bare)
    .split("\n")
    .map((line) => line.trimEnd());
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines
    .map((line) => line.slice(indent))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
