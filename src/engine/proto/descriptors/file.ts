import { addLiteral, type Literal, NO_OPTIONS, type Options, optionFlag } from "../literal.ts";
import {
  type Comments,
  type Declaration,
  EDITIONS,
  type Enum,
  type Field,
  isScalar,
  type Message,
  NO_COMMENTS,
  newFile,
  type ProtoFile,
  type Service,
} from "../model.ts";
import { defaultJsonName, isIdentifier } from "../names.ts";
import { parseString } from "../parse/strings.ts";
import { Tokens } from "../parse/tokens.ts";
import { Report } from "../report.ts";
import type {
  EnumRecord,
  FieldRecord,
  FileRecord,
  MessageRecord,
  ServiceRecord,
  TypeRecord,
} from "./records.ts";

/** By the numbers of FieldDescriptorProto.Type. Groups, messages and enums go by their type's name. */
export const TYPES = [
  "",
  "double",
  "float",
  "int64",
  "uint64",
  "int32",
  "fixed64",
  "fixed32",
  "bool",
  "string",
  "group",
  "",
  "bytes",
  "uint32",
  "",
  "sfixed32",
  "sfixed64",
  "sint32",
  "sint64",
];
const [LABEL_REQUIRED, LABEL_REPEATED] = [2, 3];
export const EDITION_NUMBERS = { "2023": 1000, "2024": 1001, "2026": 1002 };

/** Reads the standard options now, and has the custom ones added to `owner` later. */
export type ReadOptions = (
  bytes: Uint8Array,
  messageName: string,
  owner?: { options: Options },
) => Map<string, Literal[]>;

/** Turns one file's descriptor into what the parser would have made of its text. */
export class FileReader {
  readonly file: ProtoFile;
  private readonly comments = new Map<string, Comments>();
  private readonly readOptions: ReadOptions;

  constructor(record: FileRecord, readOptions: ReadOptions) {
    this.readOptions = readOptions;
    for (const {
      path,
      leadingComments: leading,
      trailingComments: trailing,
      leadingDetachedComments: detached,
    } of record.sourceCodeInfo?.location ?? []) {
      if (leading || trailing || detached.length > 0)
        this.comments.set(path.join(), { leading, trailing, detached });
    }
    const file = newFile(record.name);
    this.file = file;
    file.package = record.package;
    if (file.package) for (const part of file.package.split(".")) checkName(part);
    file.syntax =
      record.syntax === "editions"
        ? (EDITIONS.find((name) => EDITION_NUMBERS[name] === record.edition) ?? "2026")
        : record.syntax === "proto3"
          ? "proto3"
          : "proto2";
    file.imports = record.dependency.map((path, index) => ({
      path,
      modifier: record.publicDependency.includes(index) ? "public" : undefined,
    }));
    for (const path of record.optionDependency) file.imports.push({ path, modifier: "option" });
    this.withOptions(file, record.options, "FileOptions");
    file.messages = record.messageType.map((inner, index) => this.message(inner, `4,${index}`));
    file.enums = record.enumType.map((inner, index) => this.enum(inner, `5,${index}`));
    file.extensions = record.extension.map((inner, index) => this.field(inner, `7,${index}`));
    file.services = record.service.map((inner, index) => this.service(inner, `6,${index}`));
  }

  private withOptions<T extends { options: Options }>(owner: T, bytes: Uint8Array, messageName: string): T {
    if (bytes.length > 0) owner.options = this.readOptions(bytes, messageName, owner);
    return owner;
  }

  private declaration(name: string, path: string): Declaration {
    checkName(name);
    return { name, file: this.file, comments: this.comments.get(path) ?? NO_COMMENTS, options: NO_OPTIONS };
  }

  /** A message's ranges leave their end out, and an enum's include it. */
  private type(record: TypeRecord, path: string, parent: Message | undefined, endOffset: number) {
    return {
      ...this.declaration(record.name, path),
      fullName: record.name,
      parent,
      visibility: ([undefined, "local", "export"] as const)[record.visibility],
      reservedRanges: record.reservedRange.map(({ start, end }) => ({ from: start, to: end + endOffset })),
      reservedNames: record.reservedName.map((name) => ({ name })),
    };
  }

  private service(record: ServiceRecord, path: string): Service {
    const methods = record.method.map((method, index) =>
      this.withOptions(
        {
          ...this.declaration(method.name, `${path},2,${index}`),
          input: { name: method.inputType, isStream: method.clientStreaming },
          output: { name: method.outputType, isStream: method.serverStreaming },
        },
        method.options,
        "MethodOptions",
      ),
    );
    return this.withOptions(
      { ...this.declaration(record.name, path), methods },
      record.options,
      "ServiceOptions",
    );
  }

  private enum(record: EnumRecord, path: string, parent?: Message): Enum {
    const values = record.value.map(({ name, number, options }, index) =>
      this.withOptions(
        { ...this.declaration(name, `${path},2,${index}`), number },
        options,
        "EnumValueOptions",
      ),
    );
    return this.withOptions<Enum>(
      { kind: "enum", ...this.type(record, path, parent, 0), values },
      record.options,
      "EnumOptions",
    );
  }

  private message(record: MessageRecord, path: string, parent?: Message): Message {
    const extensionRanges = record.extensionRange.map(({ start, end }) => ({
      from: start,
      to: end - 1,
      options: NO_OPTIONS,
    }));
    const message: Message = {
      kind: "message",
      ...this.type(record, path, parent, -1),
      extensionRanges,
      fields: [],
      oneofs: [],
      messages: [],
      enums: [],
      extensions: [],
      extendedBy: [],
    };
    const entries = new Map<string, MessageRecord>();
    for (const [index, inner] of record.nestedType.entries()) {
      if (
        inner.options.length > 0 &&
        optionFlag(this.readOptions(inner.options, "MessageOptions"), "map_entry")
      )
        entries.set(`.${record.name}.${inner.name}`, inner);
      else message.messages.push(this.message(inner, `${path},3,${index}`, message));
    }
    const oneofs = record.oneofDecl.map(({ name, options }, index) =>
      this.withOptions(
        { ...this.declaration(name, `${path},8,${index}`), fields: [] as Field[] },
        options,
        "OneofOptions",
      ),
    );
    message.fields = record.field.map((inner, index) => {
      const entry = entries.get(/\.\w+\.\w+$/.exec(inner.typeName)?.[0] ?? "");
      const field = this.field(inner, `${path},2,${index}`, message, entry);
      if (Object.hasOwn(inner, "oneofIndex") && !inner.proto3Optional) field.oneof = oneofs[inner.oneofIndex];
      if (field.oneof) field.label = undefined;
      field.oneof?.fields.push(field);
      return field;
    });
    message.oneofs = oneofs.filter(({ fields }) => fields.length > 0);
    message.enums = record.enumType.map((inner, index) => this.enum(inner, `${path},4,${index}`, message));
    message.extensions = record.extension.map((inner, index) =>
      this.field(inner, `${path},6,${index}`, message),
    );
    return this.withOptions(message, record.options, "MessageOptions");
  }

  private field(record: FieldRecord, path: string, parent?: Message, entry?: MessageRecord): Field {
    const isProto2 = this.file.syntax === "proto2";
    const [key, value = record] = entry?.field ?? [];
    const mapKey = TYPES[key?.type ?? 0] ?? "";
    const field: Field = {
      ...this.declaration(record.name, path),
      parent,
      number: record.number,
      label: entry ? undefined : labelOf(record, isProto2),
      jsonName: Object.hasOwn(record, "jsonName") ? record.jsonName : defaultJsonName(record.name),
      typeReference: { name: value.typeName || (TYPES[value.type] ?? "") },
      mapKey: isScalar(mapKey) ? mapKey : undefined,
      group: isProto2 && TYPES[record.type] === "group",
      extendee: record.extendee ? { name: record.extendee } : undefined,
    };
    const options = this.readOptions(record.options, "FieldOptions", field);
    if (field.jsonName !== defaultJsonName(field.name) && !field.extendee)
      addLiteral(options, "json_name", { kind: "string", value: field.jsonName });
    if (Object.hasOwn(record, "defaultValue")) addLiteral(options, "default", defaultLiteral(record));
    field.options = options;
    return field;
  }
}

function labelOf({ label, proto3Optional }: FieldRecord, isProto2: boolean): Field["label"] {
  if (label === LABEL_REPEATED) return "repeated";
  if (label === LABEL_REQUIRED && isProto2) return "required";
  return isProto2 || proto3Optional ? "optional" : undefined;
}

/** Names end up in paths and pointers, and the parser is not here to vouch for them. */
function checkName(name: string): void {
  if (!isIdentifier(name)) throw new SyntaxError(`${JSON.stringify(name)} is not a name`);
}

function defaultLiteral({ type, typeName, defaultValue: text }: FieldRecord): Literal {
  if (TYPES[type] === "string") return { kind: "string", value: text };
  // A bytes default is kept with its escapes.
  if (TYPES[type] === "bytes")
    return { ...parseString(new Tokens(`"${text}"`, new Report("")), "a string"), span: undefined };
  return typeName || TYPES[type] === "bool" ? { kind: "identifier", name: text } : { kind: "number", text };
}
