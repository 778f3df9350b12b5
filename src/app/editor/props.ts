import type { Diagnostic, Span } from "../../engine/diagnostic.ts";
import type { Pane } from "../state/store.ts";

export interface EditorProps {
  pane: Pane;
  label: string;
  /** Each key has its own undo history and scroll position. */
  modelKey: string;
  language: "proto" | "json" | "yaml";
  text: string;
  /** Absent for a read-only editor. `pasted` is the text that came in at once, if any did. */
  onChange?(text: string, pasted?: string): void;
  placeholder?: string;
  markers?: readonly Diagnostic[];
  /** What the cursor in the other pane stands for. */
  linked?: Span;
  /** Whether to mark briefly the lines that differ from the text before. */
  marksChanges?: boolean;
}

export function dataLanguage(text: string): "json" | "yaml" {
  return /^\s*(?:[[{/]|$)/.test(text.slice(0, 1000)) ? "json" : "yaml";
}
