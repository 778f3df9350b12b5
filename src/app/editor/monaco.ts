import { loader } from "@monaco-editor/react";
import * as monaco from "monaco-editor/editor";
import EditorWorker from "monaco-editor/editor/editor.worker?worker";
import "monaco-editor/features/bracketMatching/register";
import "monaco-editor/features/clipboard/register";
import "monaco-editor/features/codeAction/register";
import "monaco-editor/features/codicon/register";
import "monaco-editor/features/comment/register";
import "monaco-editor/features/find/register";
import "monaco-editor/features/folding/register";
import "monaco-editor/features/gotoError/register";
import "monaco-editor/features/gotoSymbol/register";
import "monaco-editor/features/hover/register";
import "monaco-editor/features/linesOperations/register";
import "monaco-editor/features/multicursor/register";
import "monaco-editor/features/quickOutline/register";
import "monaco-editor/features/readOnlyMessage/register";
import "monaco-editor/features/snippet/register";
// features/suggest/register has only the inline kind, not the list.
import "monaco-editor/editor/contrib/suggest/browser/suggestController";
import "monaco-editor/features/wordOperations/register";
import "monaco-editor/languages/definitions/yaml/register";
import JsonWorker from "monaco-editor/languages/features/json/json.worker?worker";
import { jsonDefaults } from "monaco-editor/languages/features/json/register";
import { PROTO_CONFIGURATION, PROTO_TOKENS } from "./proto-language.ts";

self.MonacoEnvironment = {
  getWorker: (_, label) => (label === "json" ? new JsonWorker() : new EditorWorker()),
};
// Without this the wrapper would fetch Monaco from a CDN.
loader.config({ monaco });

export const LANGUAGES = ["proto", "json", "yaml"];

monaco.languages.register({ id: "proto" });
monaco.languages.setLanguageConfiguration("proto", PROTO_CONFIGURATION);
monaco.languages.setMonarchTokensProvider("proto", PROTO_TOKENS);

// Verdicts come from the engine; Monaco's JSON service only colours and completes.
jsonDefaults.setModeConfiguration({ tokens: true, completionItems: true });
completeFrom(undefined);

/** Sets the schema from which the payload editor completes keys and values. */
export function completeFrom(schemaText: string | undefined): void {
  const schemas = schemaText
    ? [{ uri: "inmemory://schema/payload", fileMatch: ["payload-*"], schema: JSON.parse(schemaText) }]
    : [];
  jsonDefaults.setDiagnosticsOptions({ validate: false, enableSchemaRequest: false, schemas });
}

const PALETTES = {
  light: {
    base: "vs",
    surface: "#ffffff",
    raised: "#ffffff",
    edge: "#c7ccd9",
    text: "#1d2330",
    faint: "#5d6678",
    keyword: "#4f46c9",
    type: "#0b6e7f",
    string: "#256f3a",
    number: "#a3480b",
    selection: "#dcdcfa",
  },
  dark: {
    base: "vs-dark",
    surface: "#171a22",
    raised: "#20242f",
    edge: "#414859",
    text: "#dfe3ec",
    faint: "#959db0",
    keyword: "#aaa6fb",
    type: "#6fcadb",
    string: "#8fd19e",
    number: "#f0b072",
    selection: "#35386a",
  },
} as const;

for (const [name, palette] of Object.entries(PALETTES)) {
  const { base, surface, raised, edge, text, faint, keyword, type, string, number, selection } = palette;
  const tokens = {
    "": text,
    comment: faint,
    delimiter: faint,
    operators: faint,
    keyword,
    "keyword.json": number,
    type,
    "string.key.json": keyword,
    string,
    "string.value.json": string,
    "string.yaml": string,
    number,
  };
  monaco.editor.defineTheme(name, {
    base,
    inherit: false,
    rules: Object.entries(tokens).map(([token, foreground]) => ({ token, foreground })),
    colors: {
      "editor.background": surface,
      "editor.foreground": text,
      "editor.selectionBackground": selection,
      "editorLineNumber.foreground": faint,
      "editorLineNumber.activeForeground": text,
      "editorIndentGuide.background1": `${faint}26`,
      "editorInfo.foreground": `${faint}99`,
      foreground: text,
      focusBorder: keyword,
      "editorWidget.background": raised,
      "editorWidget.border": edge,
      "widget.border": edge,
      "list.activeSelectionBackground": selection,
      "list.activeSelectionForeground": text,
      "list.highlightForeground": keyword,
      "list.focusHighlightForeground": keyword,
      "scrollbar.shadow": "#00000000",
    },
  });
}

export { monaco };
