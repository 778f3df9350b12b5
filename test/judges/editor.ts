import { getLanguageService, TextDocument } from "vscode-json-languageservice";

/** VS Code's JSON support with one schema. It opens a text, in which a | marks the cursor. */
export function editorFor(schema) {
  const service = getLanguageService({});
  service.configure({ schemas: [{ uri: "x:/schema.json", fileMatch: ["*"], schema }] });
  return (marked, cursor = marked.indexOf("|")) => {
    const text = cursor < 0 ? marked : marked.slice(0, cursor) + marked.slice(cursor + 1);
    const document = TextDocument.create("x:/config.json", "json", 1, text);
    const [json, at] = [service.parseJSONDocument(document), document.positionAt(cursor)];
    const problems = () => service.doValidation(document, json);
    return {
      offers: async () => (await service.doComplete(document, at, json)).items,
      hover: async () => (await service.doHover(document, at, json)).contents.join().replaceAll("\\", ""),
      errors: async () => (await problems()).map(({ range, message }) => [document.getText(range), message]),
      /** The same with the offset of each, and without what is only deprecated. */
      faults: async () =>
        (await problems())
          .filter(({ message }) => !message.endsWith(" is deprecated."))
          .map(({ range, message }) => ({ offset: document.offsetAt(range.start), message })),
    };
  };
}
