import pluginJson from "protobufjs/google/protobuf/compiler/plugin.json";
import descriptorJson from "protobufjs/google/protobuf/descriptor.json";
import protobuf from "protobufjs/light.js";
import { LIMITS } from "../../limits.ts";
import { LEN, wireFields } from "../wire.ts";

/** The parts of descriptor.proto that the model needs. protobufjs leaves what is absent off the object itself. */
interface Named {
  name: string;
  options: Uint8Array;
}

export interface FieldRecord extends Named {
  number: number;
  label: number;
  type: number;
  typeName: string;
  extendee: string;
  defaultValue: string;
  oneofIndex: number;
  jsonName: string;
  proto3Optional: boolean;
}

export interface TypeRecord extends Named {
  reservedRange: { start: number; end: number }[];
  reservedName: string[];
  visibility: number;
}

export interface EnumRecord extends TypeRecord {
  value: (Named & { number: number })[];
}

export interface MessageRecord extends TypeRecord {
  field: FieldRecord[];
  extension: FieldRecord[];
  nestedType: MessageRecord[];
  enumType: EnumRecord[];
  oneofDecl: Named[];
  extensionRange: { start: number; end: number }[];
}

export interface ServiceRecord extends Named {
  method: (Named & {
    inputType: string;
    outputType: string;
    clientStreaming: boolean;
    serverStreaming: boolean;
  })[];
}

export interface FileRecord extends Named {
  package: string;
  syntax: string;
  edition: number;
  dependency: string[];
  publicDependency: number[];
  optionDependency: string[];
  messageType: MessageRecord[];
  enumType: EnumRecord[];
  extension: FieldRecord[];
  service: ServiceRecord[];
  sourceCodeInfo: {
    location: {
      path: number[];
      leadingComments: string;
      trailingComments: string;
      leadingDetachedComments: string[];
    }[];
  } | null;
}

interface Records {
  FileDescriptorProto: FileRecord;
  FileDescriptorSet: { file: FileRecord[] };
  "compiler.CodeGeneratorRequest": { fileToGenerate: string[]; parameter: string; protoFile: FileRecord[] };
}

/** Options stay bytes: custom ones can be read only once their declarations are linked. */
function withRawOptions(json: object): Record<string, protobuf.AnyNestedObject> {
  const keepRaw = (key: string, value: { type?: string }) =>
    key === "options" && value.type?.endsWith("Options") ? { ...value, type: "bytes" } : value;
  return JSON.parse(JSON.stringify(json, keepRaw));
}

const root = new protobuf.Root();
root.addJSON(withRawOptions(descriptorJson.nested));
root.define(
  "google.protobuf.compiler",
  withRawOptions(pluginJson.nested.google.nested.protobuf.nested.compiler.nested),
);

/** Throws on bytes that are not such a record. */
export function decodeRecord<Name extends keyof Records>(name: Name, bytes: Uint8Array): Records[Name] {
  const decoded: object = root.lookupType(`google.protobuf.${name}`).decode(bytes);
  return decoded as Records[Name];
}

/** Whether a set holds more than the sources could that the limit on tokens allows. Throws on malformed bytes. */
export function isTooLarge(set: Uint8Array): boolean {
  let left = LIMITS.protoTokens;
  const count = (type: protobuf.Type, bytes: Uint8Array): void => {
    for (const { number, wireType, payload } of wireFields(bytes)) {
      const inner = type.fieldsById[number]?.resolve().resolvedType;
      if (wireType !== LEN || !(inner instanceof protobuf.Type) || left < 0) continue;
      const isLocation = inner.name === "Location";
      left -= isLocation ? 1 : TOKENS_IN_A_DECLARATION;
      if (!isLocation) count(inner, payload);
    }
  };
  // An empty declaration takes two bytes.
  if ((set.length / 2) * TOKENS_IN_A_DECLARATION > left)
    count(root.lookupType("google.protobuf.FileDescriptorSet"), set);
  return left < 0;
}

const TOKENS_IN_A_DECLARATION = 4;

export function encodeResponse(response: object): Uint8Array {
  return root.lookupType("google.protobuf.compiler.CodeGeneratorResponse").encode(response).finish();
}
