import {
  checkerForProto,
  compileDraft,
  foldUses,
  fromBase64,
  hasErrors,
  loadAssist,
  type Model,
  mainMessage,
  type ProtoSource,
  protoExcerpt,
  type Result,
  schemaOfType,
  settleOptions,
  toSchemas,
  typesIn,
  UNKNOWN_TYPE_CODES,
  unresolvedTypes,
} from "../engine/index.ts";
import type { OpenFile, Request } from "./api.ts";
import { keyOf, lastResult } from "./last-result.ts";
import type { Session } from "./session.ts";

const models = lastResult<Promise<Result<Model>>>();

export const protoSourceOf = (file: OpenFile): ProtoSource =>
  file.isDescriptorSet ? { path: file.path, bytes: fromBase64(file.text) ?? new Uint8Array() } : file;

export async function protoSession({ files, options }: Request): Promise<Result<Session>> {
  const { value: model, diagnostics: all } = await models(keyOf(files), () =>
    compileDraft(files.map(protoSourceOf)),
  );
  const found = foldUses(all);
  if (!model || hasErrors(found.filter(({ code }) => !UNKNOWN_TYPE_CODES.includes(code))))
    return { diagnostics: found };
  const { value: outputs, diagnostics } = toSchemas(model, options);
  const fileAt = (path: string | undefined) => model.inputs.filter((file) => file.path === path);
  const value: Session | undefined = outputs && {
    model,
    outputs,
    subjects: model.inputs
      .flatMap((file) => typesIn(file))
      .filter(({ kind }) => kind === "message")
      .map(({ fullName }) => fullName),
    subjectNamed: (name = "") => model.types.get(name)?.fullName,
    typeOf: (subject) => model.types.get(subject),
    outline: (path) =>
      fileAt(path)
        .flatMap((file) => [...file.messages, ...file.enums])
        .flatMap(({ fullName, span }) => (span ? [{ name: fullName, span }] : [])),
    main(path) {
      const [file] = fileAt(path);
      return (file ? (mainMessage([file]) ?? file.enums[0]) : mainMessage(model.inputs))?.fullName;
    },
    missingFrom({ typeName = "" }) {
      const root = model.types.get(typeName);
      return unresolvedTypes(root ? [root] : model.inputs.flatMap((file) => typesIn(file)));
    },
    rootsOf({ typeName = "" }) {
      const root = model.types.get(typeName);
      const types = root ? [root] : model.inputs.flatMap((file) => [...file.messages, ...file.enums]);
      return [...types, ...model.inputs.flatMap((file) => file.services)];
    },
    facts: async (output) => (await loadAssist()).protoFacts(model, options, output),
    async checker(name) {
      const type = model.types.get(name);
      return type ? checkerForProto(model, type, options) : { diagnostics: [] };
    },
    schemaText(name) {
      const type = model.types.get(name);
      return type && schemaOfType(model, type, settleOptions(options)).value?.text();
    },
    excerpt(name, payload, withComments) {
      if (files.some(({ isDescriptorSet }) => isDescriptorSet)) return undefined;
      const packed = [...payload.matchAll(/@type["']?:\s*["']?\S*\/([\w.]+)/g)].map(
        ([, inner]) => inner ?? "",
      );
      return protoExcerpt(
        model,
        files,
        [name, ...packed].flatMap((one) => model.types.get(one) ?? []),
        withComments,
      );
    },
  };
  return { value, diagnostics: [...found, ...diagnostics] };
}
