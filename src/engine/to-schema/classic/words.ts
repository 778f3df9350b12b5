import type { Declaration } from "../../proto/model.ts";

/** Go's TrimSpace, which differs from `trim` in U+0085 and U+FEFF. */
function trim(text: string): string {
  const isSpace = (at: number) => /\p{White_Space}/u.test(text.charAt(at));
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

/** `isType` gives a declaration without a detached comment its name as a title. */
export function titleAndDescription(
  { comments, name }: Declaration,
  isType: boolean,
): { title?: string; description?: string } {
  const detached = comments.detached.map(trim).filter(Boolean);
  const description = [...detached, trim(comments.leading), trim(comments.trailing)]
    .filter(Boolean)
    .join("  ")
    .replaceAll("\n", "");
  return {
    title: detached.at(-1) ?? (isType ? inWords(name) : undefined),
    description: description.includes("@exclude") ? undefined : description,
  };
}

function inWords(name: string): string {
  if (name === "ID") return "Id";
  const joined = name.replace(/(?<=^|[_\d])[a-z]/g, (letter) => letter.toUpperCase()).replaceAll("_", "");
  return (joined.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).join(" ");
}

/** The prefix that `enums_trim_prefix` removes: digit runs are words of their own. */
export function enumPrefix(name: string): string {
  return `${name.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[a-zA-Z])(?=\d)|(?<=\d)(?=[a-zA-Z])/g, "_").toUpperCase()}_`;
}
