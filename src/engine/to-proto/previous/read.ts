import type { Result, SourceFile } from "../../diagnostic.ts";
import { compileProto } from "../../proto/compile.ts";
import { optionValue } from "../../proto/literal.ts";
import {
  type Declaration,
  type Field,
  type Import,
  type NamedType,
  type ProtoFile,
  typesIn,
} from "../../proto/model.ts";
import { findAmong } from "../../proto/open-files.ts";
import {
  readConstant,
  readFieldDescription,
  readSource,
  readSpelling,
  readsAsEnum,
  readTypeDescription,
  readValueDescription,
} from "../describe/comment-forms.ts";
import { pathsIn, textOf } from "./read-options.ts";
import { oldRpcs } from "./read-rpcs.ts";
import { asMessage, type OldField, type OldFile, type OldType, Previous, type Written } from "./table.ts";

export async function readPrevious(sources: readonly SourceFile[]): Promise<Result<Previous>> {
  if (sources.length === 0) return { value: new Previous(), diagnostics: [] };
  const { value: model, diagnostics } = await compileProto(sources);
  if (model?.inputs.length === sources.length) return { value: tableOf(model.inputs), diagnostics: [] };
  if (sources.length === 1) return { diagnostics };
  // Files that were converted one by one repeat the types that they share, so they do not compile together.
  const findImport = findAmong(sources);
  const files: ProtoFile[] = [];
  for (const source of sources) {
    const alone = await compileProto([source], findImport);
    if (!alone.value) return { diagnostics: alone.diagnostics };
    files.push(...alone.value.inputs);
  }
  return { value: tableOf(files), diagnostics: [] };
}

/** Equal for the copies of one type that several files have. */
function signatureOf(type: NamedType): string {
  const members = type.kind === "message" ? type.fields : type.values;
  return `${type.fullName} ${members.map(({ name, number }) => `${name}=${number}`).join()}`;
}

function tableOf(sources: readonly ProtoFile[]): Previous {
  const files = new Map(sources.map((file) => [file.path, oldFile(file)]));
  const types = new Map<NamedType, OldType>();
  const bySignature = new Map<string, OldType>();
  const typeOf = (type: NamedType | undefined): OldType | undefined => {
    if (!type || types.has(type)) return type && types.get(type);
    const signature = signatureOf(type);
    const old = bySignature.get(signature) ?? oldType(type, typeOf(type.parent), files.get(type.file.path));
    bySignature.set(signature, old);
    types.set(type, old);
    return old;
  };
  for (const source of sources) {
    const inOrder = typesIn(source).sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    const file = files.get(source.path);
    if (file) file.types = inOrder.flatMap((type) => typeOf(type) ?? []);
  }
  const declared = [...new Set([...files.values()].flatMap((file) => file.types))];
  const rpcs = sources.flatMap(({ services }) =>
    services.flatMap((service) => oldRpcs(service, (message) => asMessage(typeOf(message)))),
  );
  // A field may bring in an imported type, which the loop then reaches.
  for (const [type, old] of types) {
    if (type.kind === "message" && old.kind === "message" && old.fields.length === 0)
      old.fields = type.fields.map((field) =>
        oldField(field, typeof field.type === "object" ? typeOf(field.type) : field.type),
      );
  }
  return new Previous([...files.values()], declared, rpcs);
}

function oldFile({ path, package: name, options, imports, extensions }: ProtoFile): OldFile {
  const custom = [...options.keys()].filter((option) => option.startsWith("("));
  // A file that is not at hand may declare anything.
  const mayDeclare = ({ file }: Import) =>
    !file || file.extensions.some((one) => custom.includes(`(${file.package}.${one.name})`));
  return {
    path,
    package: name,
    options: new Map([...options].map(([option, values]) => [option, values.map(textOf)])),
    optionImports: custom.length > 0 ? imports.filter(mayDeclare).map((line) => line.path) : [],
    extensions: extensions.map(({ nameSpan }) => ({ file: path, span: nameSpan })),
    types: [],
  };
}

function written({ file, nameSpan, options, comments }: Declaration, description: string): Written {
  return {
    place: { file: file.path, span: nameSpan },
    description,
    optionPaths: pathsIn(options),
    hasOtherComments: comments.trailing !== "" || comments.detached.length > 0,
  };
}

function oldType(type: NamedType, parent: OldType | undefined, file: OldFile | undefined): OldType {
  const base = {
    name: type.name,
    fullName: type.fullName,
    path: parent ? `${parent.path}.${type.name}` : type.name,
    source: readSource(type.comments.leading),
    parent: asMessage(parent),
    file,
    ...written(type, readTypeDescription(type.comments.leading)),
    reservedNumbers: type.reservedRanges.map(({ from, to }): [number, number] => [from, to]),
    reservedNames: type.reservedNames.map(({ name }) => name),
  };
  if (type.kind === "message") {
    const optionPaths = [...base.optionPaths, ...type.oneofs.flatMap(({ options }) => pathsIn(options))];
    return { kind: "message", ...base, optionPaths, fields: [], oneof: type.oneofs[0]?.name };
  }
  const values = type.values.map((value) => ({
    name: value.name,
    number: value.number,
    spelling: readSpelling(value.comments.leading),
    ...written(value, readValueDescription(value.comments.leading)),
  }));
  return { kind: "enum", ...base, values };
}

function oldField(field: Field, type: OldField["type"]): OldField {
  const { name, number, jsonName, label, mapKey, options, comments } = field;
  const rule =
    typeof type === "string" ? optionValue(options, "(buf.validate.field)", type, "const") : undefined;
  return {
    name,
    number,
    jsonName,
    hasJsonNameOption: options.has("json_name"),
    type,
    label,
    mapKey,
    oneof: field.oneof?.name,
    ...written(field, readFieldDescription(comments.leading)),
    constant: readConstant(comments.leading) ?? (rule?.kind === "string" ? rule.value : rule && textOf(rule)),
    listsValues: readsAsEnum(comments.leading),
  };
}
