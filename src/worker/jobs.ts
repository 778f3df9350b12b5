import { strToU8, Zip, ZipDeflate } from "fflate";
import {
  type Diagnostic,
  holdsData,
  LIMITS,
  loadAssist,
  type Output,
  type PayloadChecker,
  type Result,
  type SourceFile,
  tooMuchOutput,
  typesIn,
} from "../engine/index.ts";
import { type Converted, type Handlers, PAYLOAD_PATH, type Progress, type Request } from "./api.ts";
import { follow, shownOutput, subjectFor } from "./choice.ts";
import { EDITOR_HANDLERS } from "./editor-jobs.ts";
import { lastResult } from "./last-result.ts";
import { layoutOf } from "./layout.ts";
import { openFiles } from "./open-files.ts";
import { type Session, sessionFor } from "./session.ts";

const checkers = lastResult<Promise<Result<PayloadChecker>>>();

/** The source's own diagnostics come from `convert`, so they are not repeated here. */
async function withChecker<T>(
  request: Request,
  use: (checker: PayloadChecker, faults: Diagnostic[]) => Result<T> | Promise<Result<T>>,
): Promise<Result<T>> {
  const { value: session } = await sessionFor(request);
  const name = session && subjectFor(session, request);
  if (!session || name === undefined) return { diagnostics: [] };
  const { value: checker, diagnostics } = await checkers([session, name], () => session.checker(name));
  const faults = diagnostics.filter(({ code }) => code === "unusable-rule" || code === "invalid-schema");
  return checker ? use(checker, faults) : { diagnostics };
}

async function zip(outputs: readonly Output[], progress: Progress): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(new Uint8Array(chunk));
  });
  for (const [index, output] of outputs.entries()) {
    if (index % 50 === 49) progress(`Packing ${index + 1} of ${outputs.length} files`);
    const entry = new ZipDeflate(output.name, { level: 1 });
    archive.add(entry);
    entry.push(strToU8(output.text()), true);
  }
  archive.end();
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

const asFile = (output: Output) => ({ path: output.name, text: output.text() });

function importedBy({ name }: Output, { model, outputs }: Session): SourceFile[] {
  const paths = new Set(model.inputs.find(({ path }) => path === name)?.imports.map(({ path }) => path));
  return outputs.filter((other) => paths.has(other.name)).map(asFile);
}

export const HANDLERS: Handlers = {
  ...EDITOR_HANDLERS,
  async convert({ focus, ...request }) {
    const { value: session, diagnostics } = await sessionFor(request);
    if (!session) return { diagnostics };
    const { model } = session;
    const choice = follow(session, request, focus);
    const output = shownOutput(session, choice);
    const refusal = output && tooMuchOutput([output]);
    if (refusal) return { diagnostics: [...diagnostics, refusal] };
    const root = request.direction === "to-schema" ? model.types.get(output?.typeName ?? "") : undefined;
    const types = model.inputs.flatMap((file) => typesIn(file));
    const enums = types.filter(({ kind }) => kind === "enum").length;
    const value: Converted = {
      names: session.outputs.map(({ name }) => name),
      typeNames: session.outputs.map(({ typeName }) => typeName),
      shown: output && {
        name: output.name,
        text: output.text(),
        mappings: output.sourceMap(),
        source: root && { file: root.file.path, span: root.nameSpan },
        missing: session.missingFrom(output),
        imported: importedBy(output, session),
      },
      choice,
      subjects: session.subjects,
      subject: subjectFor(session, choice),
      outline: session.outline(request.files[request.active]?.path),
      counts: { messages: types.length - enums, enums },
      layout: layoutOf(model, request.files),
    };
    return { value, diagnostics };
  },
  changes: async ({ before, after }) => ({
    value: (await loadAssist()).changesBetween(before, after),
    diagnostics: [],
  }),
  async fields(request) {
    const { value: session } = await sessionFor(request);
    const output = session && shownOutput(session, request);
    if (!output) return { diagnostics: [] };
    const { fieldTree } = await loadAssist();
    return { value: fieldTree(session.rootsOf(output), await session.facts(output)), diagnostics: [] };
  },
  async outputs(request) {
    const { value: session } = await sessionFor(request);
    return { value: session?.outputs.map(asFile), diagnostics: [] };
  },
  async zip(request, progress) {
    const { value: session, diagnostics } = await sessionFor(request);
    if (!session) return { diagnostics: diagnostics.filter(({ severity }) => severity === "error") };
    const refusal = tooMuchOutput(session.outputs, LIMITS.downloadBytes);
    return refusal
      ? { diagnostics: [refusal] }
      : { value: await zip(session.outputs, progress), diagnostics: [] };
  },
  open: ({ entries, ...reading }) => openFiles(entries, reading),
  check: ({ request, payload, each }) =>
    withChecker(request, async (checker, faults) => {
      const value = await checker.check({ path: PAYLOAD_PATH, text: payload }, { each });
      return { value, diagnostics: faults.filter((fault) => !value.diagnostics.includes(fault)) };
    }),
  subjectOf: ({ request, file }) =>
    withChecker(request, async (checker) => {
      const report = (await holdsData(file)) ? await checker.check(file) : undefined;
      return {
        value: report?.betterFit ?? (report?.knowsKeys ? report.subject : undefined),
        diagnostics: [],
      };
    }),
  async schema(request) {
    const { value: session } = await sessionFor(request);
    return { value: session?.schemaText(subjectFor(session, request) ?? ""), diagnostics: [] };
  },
  async excerpt({ request, payload, withComments }) {
    const { value: session } = await sessionFor(request);
    return {
      value: session?.excerpt(subjectFor(session, request) ?? "", payload, withComments),
      diagnostics: [],
    };
  },
  sample: (request) => withChecker(request, (checker) => checker.sample()),
  decode: ({ request, text }) =>
    withChecker(request, (checker) => checker.decode(text, { schemaKeys: true })),
};
