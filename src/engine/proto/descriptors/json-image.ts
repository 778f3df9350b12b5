import {
  createFileRegistry,
  createMutableRegistry,
  fromJson,
  type Registry,
  toBinary,
} from "@bufbuild/protobuf";
import {
  type FileDescriptorProto,
  FileDescriptorSetSchema,
  file_google_protobuf_descriptor,
} from "@bufbuild/protobuf/wkt";
import { decodeText } from "../../text/decode.ts";
import type { DescriptorSet } from "./detect.ts";

/** The binary form of a set in JSON. A damaged one gives no bytes, which their reader reports. */
export function binarySetOf({ path, bytes }: DescriptorSet): DescriptorSet {
  try {
    const json = JSON.parse(decodeText(path, bytes).value ?? "");
    // Custom options can be read only with their declarations, which are in the set itself.
    const { file } = fromJson(FileDescriptorSetSchema, json, { ignoreUnknownFields: true });
    const set = fromJson(FileDescriptorSetSchema, json, {
      ignoreUnknownFields: true,
      registry: registryOf(file),
    });
    return { path, bytes: toBinary(FileDescriptorSetSchema, set) };
  } catch {
    return { path, bytes: new Uint8Array() };
  }
}

function registryOf(files: readonly FileDescriptorProto[]): Registry {
  const registry = createMutableRegistry();
  const protos = new Map([file_google_protobuf_descriptor.proto, ...files].map((file) => [file.name, file]));
  for (const file of files.filter(declaresOptions)) {
    try {
      for (const type of createFileRegistry(file, (name) => protos.get(name))) registry.add(type);
    } catch {
      // The set was made without this file's imports, and linking says so.
    }
  }
  return registry;
}

type Scope = { extension: readonly unknown[]; messageType?: Scope[]; nestedType?: Scope[] };

function declaresOptions({ extension, messageType, nestedType }: Scope): boolean {
  return extension.length > 0 || (messageType ?? nestedType ?? []).some(declaresOptions);
}
