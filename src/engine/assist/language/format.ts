import { format, visit } from "jsonc-parser";
import { positionFinder, type Result } from "../../diagnostic.ts";

/** Indents JSON. Only spaces change, so comments, key order and the digits of large numbers stay. */
export function formatJson(text: string): Result<string> {
  let fault: number | undefined;
  visit(
    text,
    {
      onError(_, offset) {
        fault ??= offset;
      },
    },
    { allowTrailingComma: true },
  );
  if (fault !== undefined) {
    const message = `The text was not formatted, because it stops being one JSON value at line ${positionFinder(text)(fault).line}.`;
    return { diagnostics: [{ severity: "warning", code: "syntax", message }] };
  }
  const edits = format(text, undefined, {
    tabSize: 2,
    insertSpaces: true,
    eol: "\n",
    insertFinalNewline: true,
  });
  // The library's own applyEdits copies the text once for each edit.
  const parts: string[] = [];
  let done = 0;
  for (const { offset, length, content } of edits) {
    parts.push(text.slice(done, offset), content);
    done = offset + length;
  }
  return { value: parts.join("") + text.slice(done), diagnostics: [] };
}
