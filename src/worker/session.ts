import {
  checkerForProto,
  checkerForSchema,
  compileProto,
  fromBase64,
  hasErrors,
  type Model,
  type Output,
  type PayloadChecker,
  type Result,
  schemaOfType,
  subjectsOf,
  toProto,
  toSchemas,
  toValue,
  typesIn,
} from "../engine/index.ts";
import { type OpenFile, PREVIOUS_PATH, type Request } from "./api.ts";

/** One conversion, with what the jobs on it need. */
export interface Session {
  model: Model;
  outputs: Output[];
  /** The messages and schemas that a payload can be checked against. */
  subjects: string[];
  /** The subject that goes by this name, or by this message's. */
  subjectNamed(name: string | undefined): string | undefined;
  checker(subject: string): Promise<Result<PayloadChecker>>;
  schemaText(subject: string): string | undefined;
}

/** Remembers the last result alone, which is all that typing and toggling need. */
export function lastResult<T>(): (key: readonly unknown[], make: () => T) => T {
  let last: { key: readonly unknown[]; value: T } | undefined;
  return (key, make) => {
    if (last?.key.length !== key.length || last.key.some((part, index) => part !== key[index])) {
      // Lets go of a large result before making the next.
      last = undefined;
      last = { key, value: make() };
    }
    return last.value;
  };
}

const models = lastResult<Promise<Result<Model>>>();
const sessions = lastResult<Promise<Result<Session>>>();
const keyOf = (files: readonly OpenFile[]) => files.flatMap(({ path, text }) => [path, text]);

export function sessionFor(request: Request): Promise<Result<Session>> {
  const { direction, files, active, options, previous } = request;
  const key = [
    direction,
    JSON.stringify(options),
    ...(direction === "to-proto" ? [active, previous] : []),
    ...keyOf(files),
  ];
  return sessions(key, () => (direction === "to-schema" ? fromProto(request) : fromSchema(request)));
}

async function fromProto({ files, options }: Request): Promise<Result<Session>> {
  const sources = () =>
    files.map((file) =>
      file.isDescriptorSet ? { path: file.path, bytes: fromBase64(file.text) ?? new Uint8Array() } : file,
    );
  const { value: model, diagnostics: found } = await models(keyOf(files), () => compileProto(sources()));
  if (!model || hasErrors(found)) return { diagnostics: found };
  const { value: outputs, diagnostics } = toSchemas(model, options);
  const types = model.inputs.flatMap((file) => typesIn(file));
  const value: Session | undefined = outputs && {
    model,
    outputs,
    subjects: types.filter(({ kind }) => kind === "message").map(({ fullName }) => fullName),
    subjectNamed: (name = "") => model.types.get(name)?.fullName,
    checker: async (name) => {
      const type = model.types.get(name);
      return type ? checkerForProto(model, type, options) : { diagnostics: [] };
    },
    schemaText: (name) => {
      const type = model.types.get(name);
      return type && schemaOfType(model, type, options).value?.text();
    },
  };
  return { value, diagnostics: [...found, ...diagnostics] };
}

async function fromSchema({ files, active, options, previous }: Request): Promise<Result<Session>> {
  const schema = files[active] ?? { path: "schema.json", text: "" };
  const input = {
    schema,
    others: files.filter((file) => file !== schema),
    options,
    previous: previous ? { path: PREVIOUS_PATH, text: previous } : undefined,
  };
  const { value: output, diagnostics } = await toProto(input);
  const subjects = output ? await subjectsOf(output) : [];
  const named = (name: string | undefined) =>
    subjects.find((subject) => subject.name === name) ??
    subjects.find(({ message }) => name && message === name);
  const value: Session | undefined = output && {
    model: output.model,
    outputs: [output],
    subjects: [...new Set(subjects.map(({ name }) => name))],
    subjectNamed: (name) => named(name)?.name,
    checker: (name) => checkerForSchema(input, output, name),
    schemaText: (name) => {
      const node = named(name)?.node;
      const root = output.index.documents[0]?.root;
      if (!node || root?.kind !== "object" || output.index.siteOf(node)?.owner.root !== root)
        return undefined;
      return JSON.stringify(
        Object.assign({}, toValue(root), node === root ? {} : { $ref: `#${output.index.pointerOf(node)}` }),
      );
    },
  };
  return { value, diagnostics };
}
