import type { Span } from "../../engine/diagnostic.ts";
import { type Pane, useStore } from "../state/store.ts";
import { monaco } from "./monaco.ts";

export interface Kept {
  model: monaco.editor.ITextModel;
  /** The model's text, which is costly to ask a large model for. */
  text: string;
  view?: monaco.editor.ICodeEditorViewState | null;
}

/** Models outlive their editors, so that undo survives a change of tab or layout. */
const kept = new Map<string, Kept>();

export function modelFor(key: string, text: string, language: string): Kept {
  let entry = kept.get(key);
  if (!entry) {
    const model = monaco.editor.createModel(text, language, monaco.Uri.parse(`inmemory://model/${key}`));
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    model.updateOptions({
      tabSize: 2,
      insertSpaces: true,
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    entry = { model, text };
    kept.set(key, entry);
  }
  return entry;
}

/** The pane that a model belongs in, which its key starts with. */
export function paneOf({ uri }: monaco.editor.ITextModel): Pane {
  return (
    (["output", "payload", "builtin"] as const).find((pane) => uri.path.startsWith(`/${pane}-`)) ?? "source"
  );
}

export function dropClosedFiles(): void {
  const open = new Set(
    Object.values(useStore.getState().sides).flatMap(({ files }) => files.map(({ id }) => `file-${id}`)),
  );
  for (const [key, { model }] of kept) {
    if (!key.startsWith("file-") || open.has(key) || model.isAttachedToEditor()) continue;
    model.dispose();
    kept.delete(key);
  }
}

export function rangeOf(model: monaco.editor.ITextModel, { start, end }: Span): monaco.Range {
  return monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}
