import { converter, JOB_LIMIT } from "./engine.ts";
import { notifyOf } from "./notices.ts";
import { sideOf, updateSide, useStore } from "./store.ts";

/** Indents the JSON in an editor. It is one step of that editor's undo history. */
export async function formatJson(pane: "source" | "payload"): Promise<void> {
  const { files, active, payload } = sideOf(useStore.getState());
  const file = files[active];
  const text = pane === "payload" ? payload : (file?.text ?? "");
  const { value, diagnostics } = await converter.run("format", text, JOB_LIMIT);
  notifyOf(diagnostics);
  const now = sideOf(useStore.getState());
  // What was typed in the meantime wins.
  if (value === undefined || now.files !== files || now.payload !== payload) return;
  if (pane === "payload") updateSide({ payload: value });
  else if (file) updateSide({ files: files.with(active, { ...file, text: value }) });
}
