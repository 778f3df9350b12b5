import type { Diagnostic, Fix } from "../../engine/diagnostic.ts";
import { applyFix } from "../state/editing.ts";
import { rangeOf } from "./models.ts";
import { LANGUAGES, monaco } from "./monaco.ts";

const COMMAND = "twinschema.fix";
const marked = new WeakMap<monaco.editor.ITextModel, readonly Diagnostic[]>();

/** Makes the fixes of a model's squiggles its code actions. */
export function offerFixes(model: monaco.editor.ITextModel, diagnostics: readonly Diagnostic[]): void {
  marked.set(model, diagnostics);
}

monaco.editor.registerCommand(COMMAND, (_, fix: Fix) => applyFix(fix));
monaco.languages.registerCodeActionProvider(LANGUAGES, {
  provideCodeActions(model, { startLineNumber, endLineNumber }) {
    // The whole line counts, since the cursor is seldom right on a short squiggle.
    const fixes = (marked.get(model) ?? []).flatMap(({ span, fix }) => {
      const range = fix && span && rangeOf(model, span);
      return fix && range && range.startLineNumber <= endLineNumber && range.endLineNumber >= startLineNumber
        ? [fix]
        : [];
    });
    const actions = [...new Map(fixes.map((fix) => [fix.title, fix])).values()].map((fix) => ({
      title: fix.title,
      kind: "quickfix",
      command: { id: COMMAND, title: fix.title, arguments: [fix] },
    }));
    return { actions, dispose() {} };
  },
});
