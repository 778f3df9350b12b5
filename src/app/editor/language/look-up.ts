import type { Span } from "../../../engine/diagnostic.ts";
import type { Lookup } from "../../../worker/api.ts";
import { jumpTo } from "../../state/editing.ts";
import { convert, converter, currentRequest, JOB_LIMIT } from "../../state/engine.ts";
import { pickOutput } from "../../state/following.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { goTo, openBuiltin, startOf, TOP } from "../../state/view.ts";
import { modelFor, paneOf, rangeOf } from "../models.ts";
import { LANGUAGES, monaco } from "../monaco.ts";
import { dataLanguage } from "../props.ts";
import { documentOf } from "./documents.ts";

type Model = monaco.editor.ITextModel;
type Definition = NonNullable<Lookup["definition"]>;

/** Reading a large schema again takes a while, so it is done only where a reference may stand. */
const MAY_REFER = /\$(ref|dynamicRef|recursiveRef)|#\//;

async function lookUp(model: Model, position: monaco.Position): Promise<Lookup | undefined> {
  const offset = model.getOffsetAt(position);
  const document = documentOf(model);
  if (paneOf(model) === "payload") {
    const { payload } = sideOf(useStore.getState());
    return (await converter.run("lookUpKey", { request: currentRequest(), payload, offset }, JOB_LIMIT))
      .value;
  }
  if (
    !document ||
    (document.language === "schema" && !MAY_REFER.test(model.getLineContent(position.lineNumber)))
  )
    return undefined;
  return (await converter.run("lookUp", { document, offset }, JOB_LIMIT)).value;
}

/** Markdown that shows a text as it is, so that no comment can put a link or an image in the page. */
const asText = (text: string) =>
  text
    .replace(/[!-/:-@[-`{-~]/g, "\\$&")
    .replace(/^[ \t]+/gm, "")
    .replace(/(?<=.)\n(?=.)/g, "  \n");

const GO_TO_HINT = `${/Mac|iP/.test(navigator.platform) ? "Cmd" : "Ctrl"}+click or F12 goes to the definition.`;

monaco.languages.registerHoverProvider(LANGUAGES, {
  async provideHover(model, position) {
    const found = await lookUp(model, position);
    if (!found) return undefined;
    const { span, signature, paragraphs, definition } = found;
    const isHere = definition?.span?.start === span.start;
    const parts = [
      signature && `\`\`\`proto\n${signature}\n\`\`\``,
      asText(paragraphs.join("\n\n")),
      definition && !isHere && `*${asText(GO_TO_HINT)}*`,
    ];
    return { range: rangeOf(model, span), contents: parts.flatMap((value) => (value ? { value } : [])) };
  },
});

const importedOutput = (file: string) =>
  conversionOf(useStore.getState())?.good?.shown?.imported.find(({ path }) => path === file);

async function goToOutput(name: string, span: Span): Promise<void> {
  pickOutput(name);
  await convert();
  goTo("output", span);
}

/** The model of another file, which Monaco needs in order to underline the link and preview its target. */
function modelOf({ file, builtinText }: Definition): Model | undefined {
  if (builtinText !== undefined) return modelFor(`builtin-${file}`, builtinText, "proto").model;
  const output = importedOutput(file);
  if (output) return modelFor(`imported-${file}`, output.text, "proto").model;
  const state = useStore.getState();
  const tab = sideOf(state).files.find(({ path }) => path === file);
  return (
    tab &&
    modelFor(`file-${tab.id}`, tab.text, state.direction === "to-schema" ? "proto" : dataLanguage(tab.text))
      .model
  );
}

/** Monaco asks for a definition just before it opens one, and hands the opener only a range. */
let lastDefinition: Definition | undefined;

monaco.languages.registerDefinitionProvider(LANGUAGES, {
  async provideDefinition(model, position) {
    const { span, definition } = (await lookUp(model, position)) ?? {};
    if (!span || !definition) return undefined;
    const target = definition.file === documentOf(model)?.file.path ? model : modelOf(definition);
    if (!target) return undefined;
    lastDefinition = definition;
    const range = rangeOf(target, definition.span ?? TOP);
    return [
      { originSelectionRange: rangeOf(model, span), uri: target.uri, range, targetSelectionRange: range },
    ];
  },
});

monaco.editor.registerEditorOpener({
  openCodeEditor(editor, uri) {
    if (!lastDefinition || uri.toString() === editor.getModel()?.uri.toString()) return false;
    const { file, span = TOP, builtinText } = lastDefinition;
    if (importedOutput(file)) void goToOutput(file, startOf(span));
    else if (builtinText === undefined) jumpTo({ file, span: startOf(span) });
    else openBuiltin({ path: file, text: builtinText }, startOf(span));
    return true;
  },
});
