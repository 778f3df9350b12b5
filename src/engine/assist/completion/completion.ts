import type { Span } from "../../diagnostic.ts";
import type { ProtoFile } from "../../proto/model.ts";

export interface Completion {
  kind: "keyword" | "message" | "enum" | "number" | "rule";
  text: string;
  detail?: string;
  /** The edit that adds the import which it needs. */
  addsImport?: { span: Span; text: string };
}

export interface Completions {
  /** What each of them replaces. */
  span: Span;
  items: Completion[];
}

export const keywords = (names: readonly string[]) =>
  names.map((text): Completion => ({ kind: "keyword", text }));

export function importEdit({ importSlot }: ProtoFile, path: string): Completion["addsImport"] {
  if (!importSlot) return undefined;
  const { at, before, after } = importSlot;
  return { span: { start: at, end: at }, text: `${before}import ${JSON.stringify(path)};${after}` };
}
