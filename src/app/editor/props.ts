import type { Diagnostic, Span } from "../../engine/diagnostic.ts";
import type { Change } from "../../worker/api.ts";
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
  /** The lines that an option changed. */
  changes?: readonly Change[];
}

export function dataLanguage(text: string): "json" | "yaml" {
  return /^\s*(?:[[{/]|$)/.test(text.slice(0, 1000)) ? "json" : "yaml";
}
