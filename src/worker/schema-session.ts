import {
  checkerForSchema,
  type Diagnostic,
  loadAssist,
  type ProtoOutput,
  type Result,
  schemaExcerpt,
  stringAt,
  subjectsOf,
  toProto,
  toProtos,
  toValue,
} from "../engine/index.ts";
import { isSplit, PREVIOUS_PATH, type Request } from "./api.ts";
import type { Session } from "./session.ts";

const UNUSED_FILES: Diagnostic = {
  severity: "warning",
  code: "previous-unused",
  message: "The previous files are used only when the output is split, so the fields are numbered afresh.",
  fix: { kind: "options", title: "Split into files", options: { split: "files" } },
};

/** With `split` all the open files are converted. Otherwise the one on show is, and has the others for its references. */
async function convert(request: Request): Promise<Result<ProtoOutput[]>> {
  const { files, options, previousFiles } = request;
  const input = inputOf(request);
  if (!isSplit(request)) {
    const { value, diagnostics } = await toProto(input);
    return {
      value: value && [value],
      diagnostics: previousFiles ? [UNUSED_FILES, ...diagnostics] : diagnostics,
    };
  }
  // A tab that was only just added should not stop the others.
  const written = files.filter(({ text }) => text.trim() !== "");
  const previous = previousFiles ?? (input.previous && [input.previous]);
  return toProtos({ schemas: written.length > 0 ? written : [input.schema], options, previous });
}

function inputOf({ files, active, options, previous }: Request) {
  const schema = files[active] ?? { path: "schema.json", text: "" };
  return {
    schema,
    others: files,
    options,
    previous: previous ? { path: PREVIOUS_PATH, text: previous } : undefined,
  };
}

/** Each has the `key` that its document gives it. Keys may repeat among several files, so there a message's name serves. */
async function subjectsIn(outputs: readonly ProtoOutput[], areMessages: boolean) {
  const lists = await Promise.all(
    outputs.map(async (output) =>
      (await subjectsOf(output)).map((subject) => ({ ...subject, key: subject.name, output })),
    ),
  );
  return lists.flat().flatMap((subject) => {
    if (!areMessages) return subject;
    return subject.message ? { ...subject, name: subject.message } : [];
  });
}

export async function schemaSession(request: Request): Promise<Result<Session>> {
  const { value: outputs, diagnostics } = await convert(request);
  if (!outputs?.[0]) return { diagnostics };
  const { index, model } = outputs[0];
  const subjects = await subjectsIn(outputs, isSplit(request));
  const named = (name: string | undefined) =>
    subjects.find((subject) => subject.name === name) ??
    subjects.find(({ message, key }) => name && (message === name || key === name));
  const definitions = new Set(index.definitions);
  // The schema of an rpc's message is put together from parts, so no pointer leads to it.
  const written = (name: string) => {
    const { node, output } = named(name) ?? {};
    const document = output?.document;
    return node && document && index.follow(document.root, index.pointerOf(node)) === node
      ? { node, document }
      : undefined;
  };
  const value: Session = {
    model,
    outputs,
    subjects: [...new Set(subjects.map(({ name }) => name))],
    subjectNamed: (name) => named(name)?.name,
    typeOf: (subject) => model.types.get(named(subject)?.message ?? ""),
    outputOf: (subject) => (outputs.length > 1 ? named(subject)?.output : undefined),
    // Where there is a root, payloads are meant for that, whichever of its parts is being edited.
    outline: (path) =>
      subjects
        .filter(({ node, message, output }) => !output.typeName && message && definitions.has(node))
        .filter(({ node }) => index.placeOf(node).file === path)
        .map(({ name, node }) => ({
          name,
          span: { start: index.placeOf(node).span?.start ?? node.start, end: node.end },
        })),
    main: (path) => (subjects.find(({ output }) => output.document?.path === path) ?? subjects[0])?.name,
    missingFrom: (output) => {
      const sources = new Set(output.sourceMap().map(({ file }) => file));
      const missing = [...index.unreachable].filter(
        ([, { file = "" }]) => outputs.length === 1 || sources.has(file),
      );
      return [...new Set(missing.flatMap(([node]) => stringAt(node, "$ref") ?? []))];
    },
    rootsOf({ name, typeName = "" }) {
      const root = model.types.get(typeName);
      const declared = model.inputs
        .filter(({ path }) => path === name)
        .flatMap((file) => [...file.services, ...file.messages, ...file.enums]);
      return [...new Set([...(root ? [root] : []), ...declared])];
    },
    facts: async (output) => (await loadAssist()).schemaFacts(outputs, output?.name),
    async checker(name) {
      const { output, message, key } = named(name) ?? {};
      if (!output) return { diagnostics: [] };
      const input = inputOf({
        ...request,
        active: request.files.findIndex(({ path }) => path === output.document?.path),
      });
      return checkerForSchema(input, output, message ?? key);
    },
    schemaText(name) {
      const { node, document } = written(name) ?? {};
      if (!node || document?.root.kind !== "object") return undefined;
      const pointer = node === document.root ? {} : { $ref: `#${index.pointerOf(node)}` };
      return JSON.stringify(Object.assign({}, toValue(document.root), pointer));
    },
    excerpt(name, _, withComments) {
      const { node, document } = written(name) ?? {};
      // Embedded schemas take their names from the parts that an excerpt would cut away, and so do split ones.
      const canBeCut = !document?.isInferred && !document?.embedded && !isSplit(request);
      return node && canBeCut ? schemaExcerpt(index, node, withComments) : undefined;
    },
  };
  return { value, diagnostics };
}
