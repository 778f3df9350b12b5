import { create, type DescMessage, type MessageInitShape, type MessageShape } from "@bufbuild/protobuf";
import {
  type DescriptorProtoSchema,
  type EnumDescriptorProtoSchema,
  EnumOptionsSchema,
  EnumValueOptionsSchema,
  ExtensionRangeOptionsSchema,
  type FieldDescriptorProto,
  type FieldDescriptorProtoSchema,
  FieldOptionsSchema,
  type FileDescriptorProto,
  FileDescriptorProtoSchema,
  FileOptionsSchema,
  FieldDescriptorProto_Label as Label,
  MessageOptionsSchema,
  MethodOptionsSchema,
  OneofOptionsSchema,
  type ServiceDescriptorProtoSchema,
  ServiceOptionsSchema,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import { literalBytes, literalNumber, type Options, optionValue, shortestFloat } from "../literal.ts";
import type { Enum, Field, Message, NamedType, ProtoFile, Service } from "../model.ts";
import { mapEntryName } from "../names.ts";
import { EDITION_NUMBERS, TYPES } from "./file.ts";

type FieldInit = Exclude<MessageInitShape<typeof FieldDescriptorProtoSchema>, FieldDescriptorProto>;
type MessageInit = MessageInitShape<typeof DescriptorProtoSchema>;

/** Encodes the options of a declaration. `scope` is the full name of what it stands in. */
export type WriteOptions = <Type extends DescMessage>(
  type: Type,
  options: Options,
  owner: object,
  scope: string,
) => MessageShape<Type>;

/** What a field is said to hold when its type is missing. */
const STAND_IN = { type: Type.MESSAGE, typeName: ".google.protobuf.Empty" };
/** Written like options, but kept in the descriptor itself. */
const PSEUDO_OPTIONS = ["default", "json_name"];

/** A linked file as protoc describes it, without source positions. */
export function writeDescriptor(file: ProtoFile, writeOptions: WriteOptions): FileDescriptorProto {
  return new FileWriter(file, writeOptions).write();
}

class FileWriter {
  private readonly file: ProtoFile;
  private readonly writeOptions: WriteOptions;

  constructor(file: ProtoFile, writeOptions: WriteOptions) {
    this.file = file;
    this.writeOptions = writeOptions;
  }

  write(): FileDescriptorProto {
    const { file } = this;
    const { syntax } = file;
    const imports = file.imports.filter(({ modifier }) => modifier !== "option");
    const indexes = (kind: string) =>
      imports.flatMap(({ modifier }, index) => (modifier === kind ? [index] : []));
    return create(FileDescriptorProtoSchema, {
      name: file.path,
      package: file.package || undefined,
      ...(syntax === "proto3" && { syntax }),
      ...(syntax !== "proto2" &&
        syntax !== "proto3" && { syntax: "editions", edition: EDITION_NUMBERS[syntax] }),
      dependency: imports.map(({ path }) => path),
      publicDependency: indexes("public"),
      weakDependency: indexes("weak"),
      optionDependency: file.imports.filter((line) => !imports.includes(line)).map(({ path }) => path),
      messageType: file.messages.map((message) => this.message(message)),
      enumType: file.enums.map((declared) => this.enum(declared)),
      extension: file.extensions.flatMap((field) => this.extension(field)),
      service: file.services.map((service) => this.service(service)),
      options: this.options(FileOptionsSchema, file, undefined),
    });
  }

  private options<Type extends DescMessage>(
    type: Type,
    owner: { options: Options },
    scope: Message | undefined,
  ) {
    const options = new Map([...owner.options].filter(([key]) => !PSEUDO_OPTIONS.includes(key)));
    return options.size > 0
      ? this.writeOptions(type, options, owner, scope?.fullName ?? this.file.package)
      : undefined;
  }

  private message(message: Message): MessageInit {
    const { fields, oneofs } = message;
    const optionals = this.file.syntax === "proto3" ? fields.filter(({ label }) => label === "optional") : [];
    const oneofIndexes = new Map<object | undefined, number>(
      [...oneofs, ...optionals].map((owner, index) => [owner, index]),
    );
    // The entry of a map is declared where its field stands.
    const nested = [...message.messages, ...fields.filter(({ mapKey }) => mapKey)].sort(
      (a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0),
    );
    return {
      ...typeParts(message, 1),
      field: fields.map((field) => ({
        ...this.field(field),
        oneofIndex: oneofIndexes.get(field.oneof ?? field),
      })),
      oneofDecl: [
        ...oneofs.map((oneof) => ({
          name: oneof.name,
          options: this.options(OneofOptionsSchema, oneof, message),
        })),
        ...syntheticOneofNames(optionals, message).map((name) => ({ name })),
      ],
      nestedType: nested.map((inner) => ("kind" in inner ? this.message(inner) : this.mapEntry(inner))),
      enumType: message.enums.map((declared) => this.enum(declared)),
      extension: message.extensions.flatMap((field) => this.extension(field)),
      extensionRange: message.extensionRanges.map((range) => ({
        start: range.from,
        end: range.to + 1,
        options: this.options(ExtensionRangeOptionsSchema, range, message),
      })),
      options: this.options(MessageOptionsSchema, message, message.parent),
    };
  }

  private field(field: Field): FieldInit {
    const { name, label, mapKey, parent } = field;
    const entry = { type: Type.MESSAGE, typeName: `.${parent?.fullName}.${mapEntryName(name)}` };
    return {
      name,
      number: field.number,
      jsonName: field.jsonName,
      label:
        mapKey || label === "repeated"
          ? Label.REPEATED
          : label === "required"
            ? Label.REQUIRED
            : Label.OPTIONAL,
      ...(mapKey ? entry : typeOf(field.type, field.group)),
      proto3Optional: (this.file.syntax === "proto3" && label === "optional") || undefined,
      defaultValue: defaultText(field),
      options: this.options(FieldOptionsSchema, field, parent),
    };
  }

  /** One whose message is missing cannot be described. */
  private extension(field: Field): FieldInit[] {
    const extended = field.extendee?.fullName;
    return extended ? [{ ...this.field(field), extendee: `.${extended}` }] : [];
  }

  private mapEntry(field: Field): MessageInit {
    const features = { options: new Map([...field.options].filter(([key]) => key === "features")) };
    const member = (name: string, number: number, type: Field["type"]): FieldInit => ({
      name,
      number,
      jsonName: name,
      label: Label.OPTIONAL,
      ...typeOf(type, false),
      options: this.options(FieldOptionsSchema, features, field.parent),
    });
    return {
      name: mapEntryName(field.name),
      field: [member("key", 1, field.mapKey), member("value", 2, field.type)],
      options: { mapEntry: true },
    };
  }

  private enum(declared: Enum): MessageInitShape<typeof EnumDescriptorProtoSchema> {
    return {
      ...typeParts(declared, 0),
      value: declared.values.map((value) => ({
        name: value.name,
        number: value.number,
        options: this.options(EnumValueOptionsSchema, value, declared.parent),
      })),
      options: this.options(EnumOptionsSchema, declared, declared.parent),
    };
  }

  private service(service: Service): MessageInitShape<typeof ServiceDescriptorProtoSchema> {
    return {
      name: service.name,
      method: service.methods.map((method) => ({
        name: method.name,
        inputType: typeOf(method.input.message, false).typeName,
        outputType: typeOf(method.output.message, false).typeName,
        clientStreaming: method.input.isStream || undefined,
        serverStreaming: method.output.isStream || undefined,
        options: this.options(MethodOptionsSchema, method, undefined),
      })),
      options: this.options(ServiceOptionsSchema, service, undefined),
    };
  }
}

/** A message's ranges leave their end out, and an enum's include it. */
function typeParts({ name, visibility, reservedRanges, reservedNames }: NamedType, endOffset: number) {
  return {
    name,
    visibility: visibility && { local: 1, export: 2 }[visibility],
    reservedRange: reservedRanges.map(({ from, to }) => ({ start: from, end: to + endOffset })),
    reservedName: reservedNames.map((reserved) => reserved.name),
  };
}

function typeOf(type: Field["type"], isGroup: boolean): { type: Type; typeName?: string } {
  if (type === undefined) return STAND_IN;
  if (typeof type === "string") return { type: TYPES.indexOf(type) };
  const messageType = isGroup ? Type.GROUP : Type.MESSAGE;
  return { type: type.kind === "enum" ? Type.ENUM : messageType, typeName: `.${type.fullName}` };
}

/** Each proto3 `optional` field gets a oneof of its own, under a name that nothing else has. */
function syntheticOneofNames(optionals: readonly Field[], { fields, oneofs }: Message): string[] {
  const taken = new Set([...fields, ...oneofs].map(({ name }) => name));
  return optionals.map((field) => {
    let name = field.name.startsWith("_") ? field.name : `_${field.name}`;
    while (taken.has(name)) name = `X${name}`;
    taken.add(name);
    return name;
  });
}

const ESCAPES = new Map(Object.entries({ "\n": "n", "\r": "r", "\t": "t", '"': '"', "'": "'", "\\": "\\" }));

function defaultText({ options, type }: Field): string | undefined {
  const literal = type && optionValue(options, "default");
  if (!literal || literal.kind === "message") return undefined;
  if (type === "bytes") return Array.from(literalBytes(literal) ?? [], escapeByte).join("");
  if (type === "float" || type === "double") {
    const number = literalNumber(literal) ?? 0;
    return `${type === "float" ? shortestFloat(number) : number}`.replace("Infinity", "inf").toLowerCase();
  }
  if (literal.kind === "string") return literal.value;
  return literal.kind === "number" ? literal.text : literal.name;
}

function escapeByte(byte: number): string {
  const letter = String.fromCharCode(byte);
  if (ESCAPES.has(letter)) return `\\${ESCAPES.get(letter)}`;
  return byte >= 32 && byte < 127 ? letter : `\\${byte.toString(8).padStart(3, "0")}`;
}
