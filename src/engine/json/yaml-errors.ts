// js-yaml says where it could not go on, often with one reason for many mistakes. The text there tells them apart.

interface Explanation {
  message: string;
  at: number;
}

export const NOT_YAML = "This is neither JSON nor valid YAML: ";
export const NESTED_KEY =
  "A value with a colon and a space in it needs quotes, and a nested key a line of its own.";
const TAB = "Tabs are not allowed as indentation.";
const NO_COLON = "This key needs a colon and a space after it, on the same line.";
const COLUMN = "All keys of a mapping, and all dashes of a list, must start at the same column.";

const REWORDED: readonly (readonly [RegExp, string])[] = [
  [/^tab characters/, TAB],
  [
    /^deficient/,
    "A quote or bracket above is not closed, or this line of its content is not indented enough.",
  ],
  [/^directives end mark/, "A line of --- must follow the directives, which start with %."],
  [/within a flow collection/, "A closing ] or } is missing."],
  [/^missed comma/, "A comma or a closing bracket is missing here, or the value needs quotes."],
  [/^expected the node content/, "There is no value before this comma."],
  [
    /^unknown escape|^expected hexadecimal/,
    "Invalid escape sequence. Double the backslash, or use single quotes.",
  ],
  [/^a whitespace character is expected/, NO_COLON],
  [
    /^a line break is expected/,
    "The text after | or > must start on the next line. Or put the value in quotes.",
  ],
];

const MISPLACED = /^bad indentation|^end of the stream or a document separator/;
const KEY_WITHOUT_COLON = /^expected ':' after|multiline key/;

const lineStart = (text: string, at: number) => (at > 0 ? text.lastIndexOf("\n", at - 1) + 1 : 0);
const indentOf = (line: string) => line.length - line.trimStart().length;

export function explain(text: string, reason: string, at: number): Explanation {
  const start = lineStart(text, at);
  const before = text.slice(start, at);
  const tab = before.slice(0, indentOf(before)).indexOf("\t");
  if (tab >= 0 && (MISPLACED.test(reason) || reason.startsWith("deficient")))
    return { message: TAB, at: start + tab };
  if (KEY_WITHOUT_COLON.test(reason))
    return {
      message: NO_COLON,
      at: bareKeyAbove(text, keyEnd(text, reason, at)) ?? lastLineBefore(text, at),
    };
  if (/within a \w+ quoted/.test(reason)) {
    const quote = reason.includes("single") ? "'" : '"';
    return { message: `The closing ${quote} is missing.`, at: text.lastIndexOf(quote, at) };
  }
  if (MISPLACED.test(reason)) return misplaced(text, before, at);
  const message = REWORDED.find(([pattern]) => pattern.test(reason))?.[1];
  // A directive is checked only after its line break.
  const place = /YAML|TAG/.test(reason) ? lastLineBefore(text, at) : at;
  return { message: message ?? `${reason.charAt(0).toUpperCase()}${reason.slice(1)}.`, at: place };
}

/** A key without a colon runs on to the colon of the next key, so it ends on the line before. */
const keyEnd = (text: string, reason: string, at: number) =>
  reason.includes("multiline") && text[at] === ":" ? lineStart(text, at) : at;

/** Of the lines without a colon, dash or closing bracket that come right before `end`, the first that is least indented. */
function bareKeyAbove(text: string, end: number): number | undefined {
  let found: { at: number; indent: number } | undefined;
  for (let until = end; until > 0; until = lineStart(text, until) - 1) {
    const start = lineStart(text, until);
    const line = text.slice(start, until);
    const indent = indentOf(line);
    if (indent === line.length || line[indent] === "#") continue;
    if (/:(?:\s|$)|^\s*(?:-\s|---|[\]}])/.test(line)) break;
    if (!found || indent <= found.indent) found = { at: start + indent, indent };
  }
  return found?.at;
}

/** Where the content starts on the last line that has any. */
function lastLineBefore(text: string, at: number): number {
  const above = text.slice(0, at).trimEnd();
  const start = lineStart(above, above.length);
  return start + indentOf(above.slice(start));
}

function misplaced(text: string, before: string, at: number): Explanation {
  const found = text.charAt(at);
  if (/[@`%,\]}]/.test(found))
    return { message: `A value cannot start with ${found} unless it is in quotes.`, at };
  if (!before.trim()) return { message: COLUMN, at };
  if (found === "-") return { message: "A list cannot start on the line of its key.", at };
  if (found !== ":")
    return { message: "Nothing can follow the value before this. Put the whole value in quotes.", at };
  if (/:\s/.test(before)) return { message: NESTED_KEY, at };
  const bareKey = bareKeyAbove(text, lineStart(text, at));
  if (bareKey !== undefined && bareKey - lineStart(text, bareKey) <= indentOf(before))
    return { message: NO_COLON, at: bareKey };
  const message =
    "This key continues the value on the line above. Check its indentation, and that line's colon.";
  return { message, at: lastLineBefore(text, at) };
}
