import { Editor } from "@monaco-editor/react";
import { useEffect, useLayoutEffect, useRef, useState } from "react";
import type { Change } from "../../worker/api.ts";
import { JOB_LIMIT, validator } from "../state/engine.ts";
import { followCursor } from "../state/following.ts";
import { usePreferences } from "../state/preferences.ts";
import { conversionOf, useStore } from "../state/store.ts";
import { useTheme } from "../state/theme.ts";
import { setReveal } from "../state/view.ts";
import { offerFixes } from "./fixes.ts";
import "./language/completion.ts";
import "./language/look-up.ts";
import "./language/symbols.ts";
import { formatJson } from "../state/formatting.ts";
import { dropClosedFiles, type Kept, modelFor, rangeOf } from "./models.ts";
import { completeFrom, monaco } from "./monaco.ts";
import { PlainEditor } from "./plain-editor.tsx";
import type { EditorProps } from "./props.ts";
import { smallestEdit } from "./smallest-edit.ts";
import { keepTabFree } from "./tab-key.ts";

type CodeEditor = monaco.editor.IStandaloneCodeEditor;

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};
const MARK_MILLISECONDS = 1600;
/** Fewer characters than this at once are typing, not a paste. */
const SHORTEST_PASTE = 12;

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue("--mono"),
  fontSize: 13,
  lineHeight: 20,
  lineNumbersMinChars: 4,
  lineDecorationsWidth: 0,
  padding: { top: 6, bottom: 6 },
  wrappingIndent: "indent",
  acceptSuggestionOnEnter: "smart",
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  renderLineHighlight: "none",
  renderFinalNewline: "on",
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  fixedOverflowWidgets: true,
  wordBasedSuggestions: "off",
  autoIndent: "brackets",
  unusualLineTerminators: "off",
  // A textarea works with every input method and assistive tool.
  editContext: false,
};

const wrapOf = (wrapsLines: boolean) => (wrapsLines ? "on" : "off");

function markBriefly(editor: CodeEditor, range: monaco.Range): void {
  const marks = editor.createDecorationsCollection([
    { range, options: { isWholeLine: true, className: "revealed-line" } },
  ]);
  setTimeout(() => marks.clear(), MARK_MILLISECONDS);
}

/** A squiggle under a whole block would bury the code. */
function firstLineOf(model: monaco.editor.ITextModel, range: monaco.Range): monaco.Range {
  const line = range.startLineNumber;
  return range.endLineNumber > line + 1 ? range.setEndPosition(line, model.getLineMaxColumn(line)) : range;
}

function changeMark({ line, count }: Change): monaco.editor.IModelDeltaDecoration {
  const overviewRuler = { color: "#d9a43a", position: monaco.editor.OverviewRulerLane.Full };
  return {
    range: new monaco.Range(line, 1, line + Math.max(count - 1, 0), 1),
    options: { isWholeLine: true, className: count > 0 ? "changed-line" : "removed-lines", overviewRuler },
  };
}

function addFormatAction(editor: CodeEditor, pane: "source" | "payload"): void {
  const { KeyMod, KeyCode } = monaco;
  editor.addAction({
    id: "twinschema.format",
    label: "Format JSON",
    precondition: "editorLangId == json",
    keybindings: [KeyMod.Shift | KeyMod.Alt | KeyCode.KeyF, KeyMod.CtrlCmd | KeyMod.Shift | KeyCode.KeyI],
    run: () => formatJson(pane),
  });
}

export default function MonacoEditor(props: EditorProps) {
  const { pane, label, modelKey, language, text, markers, linked, changes, placeholder } = props;
  const isReadOnly = !props.onChange;
  const [editor, setEditor] = useState<CodeEditor>();
  const [options] = useState<typeof OPTIONS>(() => ({
    ...OPTIONS,
    ariaLabel: label,
    readOnly: isReadOnly,
    quickSuggestions: !isReadOnly && { other: true, strings: pane === "payload" },
    wordWrap: wrapOf(usePreferences.getState().wrapsLines),
  }));
  const isDark = useTheme((state) => state.isDark);
  const wrapsLines = usePreferences((state) => state.wrapsLines);
  const reveal = useStore((state) => state.reveals[pane]);
  const latest = useRef(props);
  latest.current = props;
  const kept = useRef<Kept>(undefined);
  const isSyncing = useRef(false);

  useLayoutEffect(() => {
    if (!editor) return;
    const entry = modelFor(modelKey, latest.current.text, latest.current.language);
    const first = kept.current ? undefined : editor.getModel();
    kept.current = entry;
    editor.setModel(entry.model);
    first?.dispose();
    if (entry.view) editor.restoreViewState(entry.view);
    dropClosedFiles();
    return () => {
      entry.view = editor.saveViewState();
    };
  }, [editor, modelKey]);

  // After every render, because the store may have declined a change that the model already has.
  useLayoutEffect(() => {
    const entry = kept.current;
    if (!editor || !entry) return;
    if (entry.model.getLanguageId() !== language) monaco.editor.setModelLanguage(entry.model, language);
    if (entry.text === text) return;
    const { text: inserted, ...span } = smallestEdit(entry.text, text);
    const edits = [{ range: rangeOf(entry.model, span), text: inserted }];
    const scrollTop = editor.getScrollTop();
    entry.text = text;
    isSyncing.current = true;
    if (isReadOnly) entry.model.applyEdits(edits);
    else {
      entry.model.pushStackElement();
      entry.model.pushEditOperations([], edits, () => null);
      entry.model.pushStackElement();
    }
    editor.setScrollTop(scrollTop);
    isSyncing.current = false;
  });

  useEffect(() => editor?.updateOptions({ ariaLabel: label }), [editor, label]);
  useEffect(() => editor?.updateOptions({ wordWrap: wrapOf(wrapsLines) }), [editor, wrapsLines]);

  useEffect(() => {
    const model = editor && modelFor(modelKey, "", "").model;
    if (!model) return;
    const placed = (markers ?? []).map(({ span = { start: 0, end: 0 }, severity, message }) => {
      // An error at the very end has no character of its own to underline.
      const visible =
        span.start === span.end
          ? { start: Math.max(0, Math.min(span.start, model.getValueLength()) - 1), end: span.end + 1 }
          : span;
      return { ...firstLineOf(model, rangeOf(model, visible)), severity: SEVERITIES[severity], message };
    });
    offerFixes(model, markers ?? []);
    monaco.editor.setModelMarkers(model, "twinschema", placed);
  }, [editor, modelKey, markers]);

  const [linkedStart, linkedEnd] = [linked?.start, linked?.end];
  useEffect(() => {
    const model = editor && modelFor(modelKey, "", "").model;
    if (!model || linkedStart === undefined || linkedEnd === undefined) return;
    const range = rangeOf(model, { start: linkedStart, end: linkedEnd });
    const marks = editor.createDecorationsCollection([
      { range, options: { isWholeLine: true, className: "linked-line" } },
    ]);
    return () => marks.clear();
  }, [editor, modelKey, linkedStart, linkedEnd]);

  useEffect(() => {
    const marks = editor?.createDecorationsCollection(changes?.map(changeMark));
    return () => marks?.clear();
  }, [editor, changes]);

  // Only a move of the other pane's cursor scrolls this one; a toggle must not.
  const cursor = useStore((state) => (state.cursor?.pane === pane ? undefined : state.cursor));
  useEffect(() => {
    const start = latest.current.linked?.start;
    const position = cursor && start !== undefined ? editor?.getModel()?.getPositionAt(start) : undefined;
    if (position)
      editor?.revealLineInCenterIfOutsideViewport(position.lineNumber, monaco.editor.ScrollType.Smooth);
  }, [editor, cursor]);

  useEffect(() => {
    const model = editor?.getModel();
    if (!editor || !model || !reveal) return;
    const range = rangeOf(model, reveal.span);
    if (reveal.isQuiet) {
      editor.revealRangeNearTopIfOutsideViewport(range);
      if (reveal.span.end > 0) markBriefly(editor, range);
    } else {
      editor.setSelection(range);
      editor.revealRangeInCenterIfOutsideViewport(range);
      editor.focus();
    }
    setReveal(pane, undefined);
  }, [editor, pane, reveal]);

  const mount = (mounted: CodeEditor) => {
    keepTabFree(mounted);
    mounted.onDidChangeModelContent(({ changes, isUndoing, isRedoing }) => {
      const entry = kept.current;
      if (!entry || isSyncing.current) return;
      entry.text = entry.model.getValue();
      const inserted = changes.length === 1 && !isUndoing && !isRedoing ? (changes[0]?.text ?? "") : "";
      latest.current.onChange?.(entry.text, inserted.length >= SHORTEST_PASTE ? inserted : undefined);
    });
    let version = mounted.getModel()?.getVersionId();
    mounted.onDidChangeCursorPosition(({ position, reason }) => {
      const model = mounted.getModel();
      const isTyping =
        version !== model?.getVersionId() && reason !== monaco.editor.CursorChangeReason.Explicit;
      version = model?.getVersionId();
      if ((pane !== "source" && pane !== "output") || !model || isSyncing.current || !mounted.hasTextFocus())
        return;
      const offset = model.getOffsetAt(position);
      useStore.setState({ cursor: { pane, offset } });
      if (pane === "source" && (isTyping || mounted.getSelection()?.isEmpty()))
        followCursor(offset, isTyping);
    });
    if (pane === "payload") mounted.onDidFocusEditorText(loadCompletions);
    if (pane === "payload" || pane === "source") addFormatAction(mounted, pane);
    setEditor(mounted);
  };

  return (
    <>
      <Editor
        theme={isDark ? "dark" : "light"}
        options={options}
        onMount={mount}
        loading={<PlainEditor {...props} />}
        keepCurrentModel
      />
      {editor && text === "" && <p className="placeholder">{placeholder}</p>}
    </>
  );
}

let completedFor: object | undefined;

async function loadCompletions(): Promise<void> {
  const { request } = conversionOf(useStore.getState()) ?? {};
  if (!request || request === completedFor) return;
  completedFor = request;
  completeFrom((await validator.run("schema", request, JOB_LIMIT)).value);
}
