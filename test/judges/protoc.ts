import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { withFolder } from "../support/files.ts";
import { runProgram } from "../support/run.ts";

/** The tests that call protoc have the tag "protoc", which `npm test` leaves out. */
export const PROTOC = process.env.PROTOC || "protoc";

export function protoc(args, options = {}) {
  try {
    return runProgram(PROTOC, args, options);
  } catch (cause) {
    throw new Error("This test needs protoc 35 or later. Put it on the path, or name it in PROTOC.", {
      cause,
    });
  }
}

/** protoc's descriptors for `files` (path to text), with imports and comments. Throws if protoc refuses. */
export function descriptorSet(files, includes = [], inputs = Object.keys(files)) {
  return withFolder(files, (folder) => {
    const flags = [".", ...includes].map((path) => `-I${path}`);
    const args = [...flags, "--include_imports", "--include_source_info", "-oset.binpb", ...inputs];
    const { status, stderr } = protoc(args, { cwd: folder });
    if (status !== 0) throw new Error(`protoc refused:\n${stderr}`);
    return readFileSync(join(folder, "set.binpb"));
  });
}

/** The same as a registry of `@bufbuild/protobuf`, the independent runtime. */
export async function protocRegistry(...args) {
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, await descriptorSet(...args)));
}

/** The Java that protoc writes for `files`, one text for each. */
export function javaFor(files, includes = []) {
  return withFolder(files, (folder) => {
    const flags = [".", ...includes].map((path) => `-I${path}`);
    const { status, stderr } = protoc([...flags, "--java_out=.", ...Object.keys(files)], { cwd: folder });
    if (status !== 0) throw new Error(`protoc refused:\n${stderr}`);
    return readdirSync(folder, { recursive: true })
      .filter((path) => path.endsWith(".java"))
      .map((path) => readFileSync(join(folder, path), "utf8"));
  });
}
