import { strToU8, Zip, ZipDeflate } from "fflate";
import {
  LIMITS,
  type Model,
  type Output,
  type PayloadChecker,
  type Result,
  tooMuchOutput,
  typesIn,
} from "../engine/index.ts";
import { type Converted, type JobName, type Jobs, PAYLOAD_PATH, type Request } from "./api.ts";
import { openFiles } from "./open-files.ts";
import { lastResult, type Session, sessionFor } from "./session.ts";

export type Progress = (text: string) => void;
type Handlers = {
  [Name in JobName]: (
    input: Parameters<Jobs[Name]>[0],
    progress: Progress,
  ) => Promise<ReturnType<Jobs[Name]>>;
};

const shownOutput = ({ outputs }: Session, { output }: Request) =>
  outputs.find(({ name }) => name === output) ?? outputs[0];

function typeToCheck(session: Session, request: Request): string | undefined {
  return (
    session.messages.find((name) => name === request.message) ??
    session.messages[0] ??
    shownOutput(session, request)?.typeName
  );
}

const checkers = lastResult<Promise<Result<PayloadChecker>>>();

/** The source's own diagnostics come from `convert`, so they are not repeated here. */
async function withChecker<T>(
  request: Request,
  use: (checker: PayloadChecker) => Result<T> | Promise<Result<T>>,
): Promise<Result<T>> {
  const { value: session } = await sessionFor(request);
  if (!session) return { diagnostics: [] };
  const name = typeToCheck(session, request);
  const { value: checker, diagnostics } = await checkers([session, name], () => session.checker(name));
  return checker ? use(checker) : { diagnostics };
}

function importRoots({ files }: Model): string[] {
  const roots = files.flatMap((file) =>
    file.imports.flatMap(({ path, file: found }) =>
      found?.path.endsWith(`/${path}`) ? found.path.slice(0, -path.length - 1) : [],
    ),
  );
  return [...new Set(roots)];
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

export const HANDLERS: Handlers = {
  async convert(request) {
    const { value: session, diagnostics } = await sessionFor(request);
    if (!session) return { diagnostics };
    const output = shownOutput(session, request);
    const types = session.model.inputs.flatMap((file) => typesIn(file));
    const enums = types.filter(({ kind }) => kind === "enum").length;
    const value: Converted = {
      names: session.outputs.map(({ name }) => name),
      shown: output && { name: output.name, text: output.text(), mappings: output.sourceMap() },
      messages: session.messages,
      counts: { messages: types.length - enums, enums },
      importRoots: importRoots(session.model),
    };
    return { value, diagnostics };
  },
  async zip(request, progress) {
    const { value: session, diagnostics } = await sessionFor(request);
    if (!session) return { diagnostics: diagnostics.filter(({ severity }) => severity === "error") };
    const refusal = tooMuchOutput(session.outputs, LIMITS.downloadBytes);
    return refusal
      ? { diagnostics: [refusal] }
      : { value: await zip(session.outputs, progress), diagnostics: [] };
  },
  open: async (files) => openFiles(files),
  check: ({ request, payload }) =>
    withChecker(request, async (checker) => ({
      value: await checker.check({ path: PAYLOAD_PATH, text: payload }),
      diagnostics: [],
    })),
  async schema(request) {
    const { value: session } = await sessionFor(request);
    return { value: session?.schemaText(typeToCheck(session, request)), diagnostics: [] };
  },
  sample: (request) => withChecker(request, (checker) => checker.sample()),
  decode: ({ request, text }) => withChecker(request, (checker) => checker.decode(text)),
};
