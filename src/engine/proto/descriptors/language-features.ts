import { toBinary } from "@bufbuild/protobuf";
import {
  FileDescriptorProtoSchema,
  file_google_protobuf_go_features,
  file_google_protobuf_java_features,
} from "@bufbuild/protobuf/wkt";
// The package has this file, but does not export it.
import { file_google_protobuf_c_sharp_features } from "../../../../node_modules/@bufbuild/protobuf/dist/esm/wkt/google/protobuf/c_sharp_features_pb.js";
import type { ParsedFile } from "../parse/file.ts";
import { Report } from "../report.ts";
import { FileReader } from "./file.ts";
import { decodeRecord } from "./records.ts";

const FILES = [
  file_google_protobuf_c_sharp_features,
  file_google_protobuf_go_features,
  file_google_protobuf_java_features,
];

/** A file that declares one language's features for editions, from the descriptor in Buf's runtime. */
export function readLanguageFeatures(path: string): ParsedFile | undefined {
  const found = FILES.find(({ proto }) => proto.name === path);
  if (!found) return undefined;
  // The runtime keeps a file's imports beside its descriptor, not in it.
  const dependency = found.dependencies.map(({ proto }) => proto.name);
  const bytes = toBinary(FileDescriptorProtoSchema, { ...found.proto, dependency });
  const { file } = new FileReader(decodeRecord("FileDescriptorProto", bytes), () => new Map());
  return { file, report: new Report(path) };
}
