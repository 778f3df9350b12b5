import type { Place, Span } from "../diagnostic.ts";
import { NO_OPTIONS, type Options } from "./literal.ts";

/** The linked model. Source text and descriptors both end here, and every writer starts here. */
export interface Model {
  /** Every file, each after its imports. */
  files: ProtoFile[];
  /** The files that were asked for, in the order given. */
  inputs: ProtoFile[];
  /** By full name, without a leading dot. Map entries are not types here. */
  types: Map<string, NamedType>;
  /** @internal How long it took to make, for `debug`. */
  milliseconds: number;
}

export const EDITIONS = ["2023", "2024", "2026"] as const;
/** What a file's `syntax` or `edition` line says. */
export type Syntax = "proto2" | "proto3" | (typeof EDITIONS)[number];

/** One .proto, with the types at its top. */
export interface ProtoFile extends Scope {
  kind: "file";
  path: string;
  /** Absent in a file read from descriptors. */
  text?: string;
  syntax: Syntax;
  /** Empty when there is none. */
  package: string;
  packageSpan?: Span;
  imports: Import[];
  /** @internal Where a new import would go, and the line breaks around it. Absent, like every span, in a file read from descriptors. */
  importSlot?: { at: number; before: string; after: string };
  services: Service[];
  options: Options;
  /** @internal Set when a syntax error may have cost a declaration, so that unknown names prove nothing. */
  damaged?: boolean;
  builtin?: boolean;
}

export interface Import {
  path: string;
  modifier?: "public" | "weak" | "option";
  span?: Span;
  /** Set by the loader, unless the file is missing. */
  file?: ProtoFile;
}

/** What a file or a message declares directly. */
export interface Scope {
  messages: Message[];
  enums: Enum[];
  extensions: Field[];
}

/** Raw comment text, exactly as protoc puts it in a descriptor. */
export interface Comments {
  readonly leading: string;
  readonly trailing: string;
  readonly detached: readonly string[];
}

export interface Declaration {
  name: string;
  file: ProtoFile;
  span?: Span;
  nameSpan?: Span;
  comments: Comments;
  options: Options;
}

/** Both ends are included. */
export interface NumberRange {
  from: number;
  to: number;
  span?: Span;
}

interface TypeDeclaration extends Declaration {
  fullName: string;
  parent?: Message;
  visibility?: "export" | "local";
  reservedRanges: NumberRange[];
  reservedNames: { name: string; span?: Span }[];
}

export interface Message extends TypeDeclaration, Scope {
  kind: "message";
  /** In declaration order, oneof members included. */
  fields: Field[];
  /** Declared oneofs only: a proto3 `optional` field has none. */
  oneofs: Oneof[];
  extensionRanges: (NumberRange & { options: Options })[];
  /** The extensions of this message from every loaded file. Set by the linker. */
  extendedBy: Field[];
}

export interface Enum extends TypeDeclaration {
  kind: "enum";
  values: EnumValue[];
}

/** A message or an enum. */
export type NamedType = Message | Enum;

export interface EnumValue extends Declaration {
  number: number;
  numberSpan?: Span;
}

export interface Oneof extends Declaration {
  fields: Field[];
}

/** The name of a type where it is used. */
export interface TypeReference {
  /** As written; from descriptors, a scalar's name or a full name with a leading dot. */
  name: string;
  span?: Span;
}

export interface Field extends Declaration {
  /** The message that the declaration stands in; none for an extension at the top of a file. */
  parent?: Message;
  number: number;
  numberSpan?: Span;
  /** As written. A map has none, nor has a field that descriptors merely call optional in proto3 or editions. */
  label?: "optional" | "required" | "repeated";
  jsonName: string;
  typeReference: TypeReference;
  /** For a map, the type of its values. Set by the linker; absent when a missing import would have given it. */
  type?: Scalar | NamedType;
  mapKey?: Scalar;
  /** Declared with the proto2 `group` keyword. */
  group: boolean;
  oneof?: Oneof;
  /** The message that an extension extends. */
  extendee?: TypeReference & { /** Set by the linker. */ fullName?: string };
}

export interface Service extends Declaration {
  methods: Method[];
}

export interface Method extends Declaration {
  input: MethodType;
  output: MethodType;
}

/** An rpc's request or response. */
export interface MethodType extends TypeReference {
  isStream: boolean;
  /** Set by the linker. */
  message?: Message;
}

export const SCALARS = [
  "double",
  "float",
  "int32",
  "int64",
  "uint32",
  "uint64",
  "sint32",
  "sint64",
  "fixed32",
  "fixed64",
  "sfixed32",
  "sfixed64",
  "bool",
  "string",
  "bytes",
] as const;
export type Scalar = (typeof SCALARS)[number];

const SCALAR_NAMES: ReadonlySet<string> = new Set(SCALARS);

export function isScalar(name: string): name is Scalar {
  return SCALAR_NAMES.has(name);
}

export interface IntegerRange {
  bits: 32 | 64;
  min: bigint;
  max: bigint;
}

export const INT32: IntegerRange = { bits: 32, min: -(2n ** 31n), max: 2n ** 31n - 1n };
export const UINT32: IntegerRange = { bits: 32, min: 0n, max: 2n ** 32n - 1n };
export const INT64: IntegerRange = { bits: 64, min: -(2n ** 63n), max: 2n ** 63n - 1n };
export const UINT64: IntegerRange = { bits: 64, min: 0n, max: 2n ** 64n - 1n };

export const INTEGER_RANGES: Partial<Record<Scalar, IntegerRange>> = {
  int32: INT32,
  sint32: INT32,
  sfixed32: INT32,
  uint32: UINT32,
  fixed32: UINT32,
  int64: INT64,
  sint64: INT64,
  sfixed64: INT64,
  uint64: UINT64,
  fixed64: UINT64,
};

/** As protobuf prints the largest float, which is a hair above its exact value. */
export const FLOAT_MAX = 3.4028235e38;

export const MAX_FIELD_NUMBER = 2 ** 29 - 1;

export const NO_COMMENTS: Comments = { leading: "", trailing: "", detached: [] };

/** Where a diagnostic about a declaration points. */
export function placeOf(declaration: Declaration): Place {
  return { file: declaration.file.path, span: declaration.nameSpan };
}

/** Every message and enum in a scope, each before those nested in it. */
export function typesIn(scope: Scope, found: NamedType[] = []): NamedType[] {
  for (const message of scope.messages) {
    found.push(message);
    typesIn(message, found);
  }
  for (const declared of scope.enums) found.push(declared);
  return found;
}

/** A message and the types of its fields, all the way down. */
export function typesUsedBy(message: Message): Set<NamedType> {
  const used = new Set<NamedType>([message]);
  for (const type of used) {
    for (const field of type.kind === "message" ? [...type.fields, ...type.extendedBy] : [])
      if (typeof field.type === "object") used.add(field.type);
  }
  return used;
}

export function outermost(type: NamedType): NamedType {
  return type.parent ? outermost(type.parent) : type;
}

export function newFile(path: string): ProtoFile {
  return {
    kind: "file",
    path,
    syntax: "proto2",
    package: "",
    imports: [],
    messages: [],
    enums: [],
    extensions: [],
    services: [],
    options: NO_OPTIONS,
  };
}
