import type { Diagnostic, SourceFile, Span } from "../diagnostic.ts";

/**
 * Blanks everything outside Markdown code fences, the fences included, so that every offset stays.
 * Returns nothing when the text has no fence.
 */
export function keepFencedCode({
  path,
  text,
}: SourceFile): { text: string; warning: Diagnostic } | undefined {
  const fences = [...text.matchAll(/^[ \t]*(?:```|~~~).*\n?/gm)].map(({ index, 0: line }) => ({
    start: index,
    end: index + line.length,
  }));
  const [first] = fences;
  if (!first) return undefined;
  // A lone fence at the very end is the closing half of a selection that missed the opening one.
  if (fences.length === 1 && !text.slice(first.end).trim()) fences.unshift({ start: 0, end: 0 });
  const outside: Span[] = [];
  for (let index = 0; index <= fences.length; index += 2) {
    outside.push({ start: fences[index - 1]?.start ?? 0, end: fences[index]?.end ?? text.length });
  }
  let kept = "";
  for (const { start, end } of outside) {
    kept += text.slice(kept.length, start) + text.slice(start, end).replace(/[^\n]/g, " ");
  }
  const warning: Diagnostic = {
    severity: "warning",
    code: "markdown-fence",
    message: "Only the code inside the Markdown fence is read.",
    file: path,
    span: { start: first.start, end: first.start + text.slice(first.start, first.end).trimEnd().length },
    fix: {
      kind: "edit",
      title: "Keep only the code",
      file: path,
      edits: outside.map((span) => ({ span, text: "" })),
    },
  };
  return { text: kept + text.slice(kept.length), warning };
}
