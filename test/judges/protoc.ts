import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { ROOT, withFolder } from "../support/files.ts";
import { runProgram } from "../support/run.ts";

const protocPackage = join(ROOT, "node_modules/protoc");
const protocAsset = JSON.parse(readFileSync(join(protocPackage, "assets.json"), "utf8")).find(
  (asset) => asset.arch === process.arch && asset.platform === process.platform,
);
export const PROTOC_INCLUDE = join(protocPackage, "include");
/** The binary itself: the package's wrapper would add Node's start-up to every call. */
export const PROTOC = join(protocPackage, "bin", protocAsset.executable);

export const protoc = (args, options = {}) => runProgram(PROTOC, args, options);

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
export async function registryOf(...args) {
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
