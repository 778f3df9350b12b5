import type { Span } from "../../diagnostic.ts";
import { linkDraft, type ProtoSource } from "../../proto/compile.ts";
import {
  type Declaration,
  type Field,
  type NamedType,
  type ProtoFile,
  type Scope,
  typesIn,
} from "../../proto/model.ts";
import { fieldFullName } from "../../proto/names.ts";
import { descriptionOf, signatureOf } from "../fields/labels.ts";
import { covers, type DocumentSymbol, type LanguageService, type Lookup } from "./service.ts";

/** Hover, definitions and symbols for the .proto at `path`. They work in a file with errors too. */
export async function protoService(
  sources: readonly ProtoSource[],
  path: string,
): Promise<LanguageService | undefined> {
  const files = await linkDraft(sources);
  const file = files.find((candidate) => candidate.path === path);
  if (!file) return undefined;
  return {
    lookUp(offset) {
      for (const { span, target } of namesIn(file, files))
        if (target && covers(span, offset)) return { span, ...describe(target, file) };
      return undefined;
    },
    symbols: () => symbolsIn(file),
  };
}

type Target = NamedType | Field | ProtoFile;

const scopesIn = (file: ProtoFile): Scope[] => [
  file,
  ...typesIn(file).filter((type) => type.kind === "message"),
];

/** Each name in a file, with what it stands for. */
function* namesIn(file: ProtoFile, files: readonly ProtoFile[]): Generator<{ span?: Span; target?: Target }> {
  const types = typesIn(file);
  const fields = [
    ...types.flatMap((type) => (type.kind === "message" ? type.fields : [])),
    ...scopesIn(file).flatMap(({ extensions }) => extensions),
  ];
  const methods = file.services.flatMap((service) => service.methods);
  for (const line of file.imports) yield { span: line.span, target: line.file };
  for (const type of types) yield { span: type.nameSpan, target: type };
  for (const field of fields) {
    const { type, typeReference, extendee } = field;
    if (typeof type === "object") yield { span: typeReference.span, target: type };
    yield { span: field.nameSpan, target: field };
    if (extendee)
      yield {
        span: extendee.span,
        target: files.flatMap((one) => typesIn(one)).find(({ fullName }) => fullName === extendee.fullName),
      };
  }
  for (const { span, message } of methods.flatMap(({ input, output }) => [input, output]))
    yield { span, target: message };
  const extensions = files.flatMap(scopesIn).flatMap((scope) => scope.extensions);
  const customOptions = new Map(extensions.map((extension) => [`(${fieldFullName(extension)})`, extension]));
  for (const { options } of [file, ...types, ...fields, ...file.services, ...methods])
    for (const [name, values] of options)
      for (const { nameSpan } of values) yield { span: nameSpan, target: customOptions.get(name) };
}

function describe(target: Target, from: ProtoFile): Omit<Lookup, "span"> {
  if ("imports" in target) return { paragraphs: [], definition: definitionIn(target, { start: 0, end: 0 }) };
  const { file, nameSpan } = target;
  const origin = file === from ? [] : [`From ${file.path}${file.builtin ? ", which is built in" : ""}.`];
  return {
    signature: "kind" in target ? `${target.kind} ${target.fullName}` : signatureOf(target),
    paragraphs: [descriptionOf(target) ?? [], origin].flat(),
    definition: definitionIn(file, nameSpan),
  };
}

/** A file that came as a descriptor has no text to go to. */
function definitionIn({ path, text, builtin }: ProtoFile, span: Span | undefined): Lookup["definition"] {
  return text === undefined ? undefined : { file: path, span, builtinText: builtin ? text : undefined };
}

function symbolsIn(file: ProtoFile): DocumentSymbol[] {
  const symbol = (
    kind: DocumentSymbol["kind"],
    { name, span, nameSpan }: Declaration,
    children: DocumentSymbol[] = [],
  ) => (nameSpan ? [{ kind, name, span: span ?? nameSpan, nameSpan, children }] : []);
  const inScope = (
    { messages, enums, extensions }: Scope,
    fields: readonly Field[] = [],
  ): DocumentSymbol[] => [
    ...[...fields, ...extensions].flatMap((field) => symbol("field", field)),
    ...messages.flatMap((message) => symbol("message", message, inScope(message, message.fields))),
    ...enums.flatMap((type) =>
      symbol(
        "enum",
        type,
        type.values.flatMap((value) => symbol("value", value)),
      ),
    ),
  ];
  const services = file.services.flatMap((service) =>
    symbol(
      "service",
      service,
      service.methods.flatMap((method) => symbol("rpc", method)),
    ),
  );
  return [...services, ...inScope(file)];
}
