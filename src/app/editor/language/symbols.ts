import type { DocumentSymbol } from "../../../worker/api.ts";
import { converter, JOB_LIMIT } from "../../state/engine.ts";
import { rangeOf } from "../models.ts";
import { LANGUAGES, monaco } from "../monaco.ts";
import { documentOf } from "./documents.ts";

const { SymbolKind } = monaco.languages;
const KINDS = {
  message: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  service: SymbolKind.Interface,
  field: SymbolKind.Field,
  value: SymbolKind.EnumMember,
  rpc: SymbolKind.Method,
};

monaco.languages.registerDocumentSymbolProvider(LANGUAGES, {
  async provideDocumentSymbols(model) {
    const document = documentOf(model);
    const { value = [] } = document ? await converter.run("symbols", document, JOB_LIMIT) : {};
    const convert = ({
      kind,
      name,
      span,
      nameSpan,
      children,
    }: DocumentSymbol): monaco.languages.DocumentSymbol => ({
      name,
      detail: "",
      kind: KINDS[kind],
      tags: [],
      range: rangeOf(model, span),
      selectionRange: rangeOf(model, nameSpan),
      children: children.map(convert),
    });
    return value.map(convert);
  },
});
