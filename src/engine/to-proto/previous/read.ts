import type { Result, SourceFile } from "../../diagnostic.ts";
import { compileProto } from "../../proto/compile.ts";
import { optionValue } from "../../proto/literal.ts";
import { type Field, type Import, type NamedType, type ProtoFile, typesIn } from "../../proto/model.ts";
import {
  readConstant,
  readFieldDescription,
  readSpelling,
  readsAsEnum,
  readTypeDescription,
} from "../describe/comment-forms.ts";
import { textOf } from "./read-options.ts";
import { oldRpcs } from "./read-rpcs.ts";
import { asMessage, type OldField, type OldFile, type OldType, Previous } from "./table.ts";

export async function readPrevious(source: SourceFile | undefined): Promise<Result<Previous>> {
  if (!source) return { value: new Previous(), diagnostics: [] };
  const { value: model, diagnostics } = await compileProto([source]);
  return model ? { value: tableOf(model.inputs), diagnostics: [] } : { diagnostics };
}

function tableOf(sources: readonly ProtoFile[]): Previous {
  const files = new Map(sources.map((file) => [file, oldFile(file)]));
  const types = new Map<NamedType, OldType>();
  const typeOf = (type: NamedType | undefined): OldType | undefined => {
    if (type && !types.has(type)) types.set(type, oldType(type, typeOf(type.parent), files.get(type.file)));
    return type && types.get(type);
  };
  const declared = sources
    .flatMap((file) => typesIn(file).sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)))
    .flatMap((type) => typeOf(type) ?? []);
  const rpcs = sources.flatMap(({ services }) =>
    services.flatMap((service) => oldRpcs(service, (message) => asMessage(typeOf(message)))),
  );
  // A field may bring in an imported type, which the loop then reaches.
  for (const [type, old] of types) {
    if (type.kind === "message" && old.kind === "message")
      old.fields = type.fields.map((field) =>
        oldField(field, typeof field.type === "object" ? typeOf(field.type) : field.type),
      );
  }
  return new Previous([...files.values()], declared, rpcs);
}

function oldFile({ path, package: name, options, imports }: ProtoFile): OldFile {
  const custom = [...options.keys()].filter((option) => option.startsWith("("));
  // A file that is not at hand may declare anything.
  const mayDeclare = ({ file }: Import) =>
    !file || file.extensions.some((one) => custom.includes(`(${file.package}.${one.name})`));
  return {
    path,
    package: name,
    options: new Map([...options].map(([option, values]) => [option, values.map(textOf)])),
    optionImports: custom.length > 0 ? imports.filter(mayDeclare).map((line) => line.path) : [],
  };
}

function oldType(type: NamedType, parent: OldType | undefined, file: OldFile | undefined): OldType {
  const base = {
    name: type.name,
    fullName: type.fullName,
    parent: asMessage(parent),
    file,
    description: readTypeDescription(type.comments.leading),
    reservedNumbers: type.reservedRanges.map(({ from, to }): [number, number] => [from, to]),
    reservedNames: type.reservedNames.map(({ name }) => name),
  };
  if (type.kind === "message") return { kind: "message", ...base, fields: [], oneof: type.oneofs[0]?.name };
  const values = type.values.map(({ name, number, comments }) => ({
    name,
    number,
    spelling: readSpelling(comments.leading),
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
    description: readFieldDescription(comments.leading),
    constant: readConstant(comments.leading) ?? (rule?.kind === "string" ? rule.value : rule && textOf(rule)),
    listsValues: readsAsEnum(comments.leading),
  };
}
