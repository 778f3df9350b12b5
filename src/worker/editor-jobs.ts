import { type LanguageService, loadAssist } from "../engine/index.ts";
import { type EditedFile, type Handlers, PAYLOAD_PATH } from "./api.ts";
import { subjectFor } from "./choice.ts";
import { keyOf, lastResult } from "./last-result.ts";
import { protoSourceOf } from "./proto-session.ts";
import { sessionFor } from "./session.ts";

const services = lastResult<Promise<LanguageService | undefined>>();

async function serviceFor({ language, file, others }: EditedFile): Promise<LanguageService | undefined> {
  const { protoService, schemaService } = await loadAssist();
  return services([language, ...keyOf([file, ...others])], () =>
    language === "proto"
      ? protoService([file, ...others.map(protoSourceOf)], file.path)
      : schemaService({ schema: file, others }),
  );
}

const answer = <T>(value: T) => ({ value, diagnostics: [] });

/** The jobs behind hover, go to definition, go to symbol, completion and formatting. */
export const EDITOR_HANDLERS: Pick<Handlers, "lookUp" | "lookUpKey" | "symbols" | "completions" | "format"> =
  {
    lookUp: async ({ document, offset }) => answer((await serviceFor(document))?.lookUp(offset)),
    async lookUpKey({ request, payload, offset }) {
      const { value: session } = await sessionFor(request);
      const message = session?.typeOf(subjectFor(session, request) ?? "");
      if (!session || message?.kind !== "message") return answer(undefined);
      const subject = {
        message,
        model: session.model,
        facts: await session.facts(),
        wrapsValues: request.direction === "to-proto",
      };
      return answer(
        await (await loadAssist()).lookUpKey({ path: PAYLOAD_PATH, text: payload }, offset, subject),
      );
    },
    symbols: async (document) => answer((await serviceFor(document))?.symbols()),
    completions: async ({ document: { file, others }, offset }) =>
      answer(await (await loadAssist()).completionsAt(file, others.map(protoSourceOf), offset)),
    format: async (json) => (await loadAssist()).formatJson(json),
  };
