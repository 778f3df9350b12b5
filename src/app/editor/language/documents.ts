import type { EditedFile } from "../../../worker/api.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { paneOf } from "../models.ts";
import type { monaco } from "../monaco.ts";

/** What the worker needs to answer questions about a model's text. A payload is no such file. */
export function documentOf(model: monaco.editor.ITextModel): EditedFile | undefined {
  const state = useStore.getState();
  const { files, active } = sideOf(state);
  const language = model.getLanguageId() === "proto" ? "proto" : "schema";
  const pane = paneOf(model);
  if (pane === "source") {
    const file = files[active];
    return file && { language, file, others: files.filter((other) => other !== file) };
  }
  const shown = conversionOf(state)?.good?.shown;
  const file =
    pane === "output" && shown
      ? { path: shown.name, text: shown.text }
      : pane === "builtin"
        ? state.builtin
        : undefined;
  return file && { language, file, others: (pane === "output" && shown?.imported) || [] };
}
