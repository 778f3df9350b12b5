import { converter, JOB_LIMIT } from "../../state/engine.ts";
import { rangeOf } from "../models.ts";
import { monaco } from "../monaco.ts";
import { documentOf } from "./documents.ts";

const { CompletionItemKind: Kind } = monaco.languages;
const KINDS = {
  keyword: Kind.Keyword,
  message: Kind.Struct,
  enum: Kind.Enum,
  number: Kind.Value,
  rule: Kind.Property,
};

/** A word after a type is a name of the user's own. Asking the worker would copy the whole source at each keystroke. */
const IN_OWN_NAME = /^[^[:]*[\w>](?<!\b(?:optional|repeated|required|stream|option)) +\w+$/;

monaco.languages.registerCompletionItemProvider("proto", {
  triggerCharacters: [" ", ".", "("],
  async provideCompletionItems(model, position, { triggerCharacter }) {
    const document = documentOf(model);
    const line = model.getLineContent(position.lineNumber).slice(0, position.column - 1);
    // A space opens the list only where a field's number is due.
    if (!document || (triggerCharacter === " " && !line.endsWith("= "))) return undefined;
    if (IN_OWN_NAME.test(line)) return undefined;
    const offset = model.getOffsetAt(position);
    const { value } = await converter.run("completions", { document, offset }, JOB_LIMIT);
    if (!value) return undefined;
    const range = rangeOf(model, value.span);
    return {
      suggestions: value.items.map(({ kind, text, detail, addsImport }) => ({
        label: { label: text, description: detail },
        kind: KINDS[kind],
        insertText: text,
        // What is at hand comes before what needs an import.
        sortText: `${addsImport ? 1 : 0}${text}`,
        range,
        additionalTextEdits: addsImport && [
          { range: rangeOf(model, addsImport.span), text: addsImport.text },
        ],
      })),
    };
  },
});
