import type { Declaration } from "../proto/model.ts";

const LICENCE = /^\W*(copyright\s+(\(c\)|©|\d{4})|©|SPDX-License-Identifier|licensed (under|to) )/im;
const DIRECTIVE = /^\s*(buf:lint:|protolint:|clang-format |NOLINT).*\n?|\(--[\s\S]*?--\)/gm;

/** A declaration's own comments as plain text. Detached comments belong to the file's layout, not to it. */
export function describe(declaration: Declaration): string | undefined {
  const { leading, trailing } = declaration.comments;
  if (!leading && !trailing) return undefined;
  const mayBeHeader = "fullName" in declaration && LICENCE.test(leading);
  const parts = (mayBeHeader ? [trailing] : [leading, trailing]).map(clean).filter(Boolean);
  const text = parts.join("\n\n");
  return text === "" || text.includes("@exclude") ? undefined : text;
}

function clean(comment: string): string {
  if (!comment) return "";
  // What is left of the markers of /** and /// comments.
  const bare = comment.startsWith("/") ? comment.replace(/^\/+/gm, "") : comment.replace(/^\*+(?=\s)/, "");
  const lines = bare
    .replace(DIRECTIVE, "")
    .split("\n")
    .map((line) => line.trimEnd());
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines
    .map((line) => line.slice(indent))
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
