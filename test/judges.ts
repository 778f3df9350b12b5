import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

export const ROOT = resolve(import.meta.dirname, "..");
export const GOOGLE_PROTOS = join(ROOT, "node_modules/google-proto-files");

const protocPackage = join(ROOT, "node_modules/protoc");
const protocAsset = JSON.parse(readFileSync(join(protocPackage, "assets.json"), "utf8")).find(
  (asset) => asset.arch === process.arch && asset.platform === process.platform,
);
export const PROTOC_INCLUDE = join(protocPackage, "include");
/** The binary itself: the package's wrapper would add Node's start-up to every call. */
export const PROTOC = join(protocPackage, "bin", protocAsset.executable);

function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  return result;
}

export const protoc = (args, options = {}) => run(PROTOC, args, options);
export const buf = (args, options = {}) =>
  run(process.execPath, [join(ROOT, "node_modules/@bufbuild/buf/bin/buf"), ...args], options);

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Calls `use` with a temporary folder that holds `files`, and removes the folder afterwards. */
export async function withFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), "twinschema-"));
  try {
    writeFiles(folder, files);
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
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
export async function registryOf(...args) {
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, await descriptorSet(...args)));
}

/** What a file with services imports, for buf, which has no import path. */
export function googleApiFiles() {
  const paths = ["annotations", "http", "httpbody"].map((name) => `google/api/${name}.proto`);
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(GOOGLE_PROTOS, path), "utf8")]));
}

/** What `buf breaking` finds between two versions of one file. It passes anything whose package differs, so that is refused. */
export function breakingChanges(before, after, category) {
  const packageOf = (text) => /^package (.*);/m.exec(text)?.[1];
  if (packageOf(before) !== packageOf(after))
    throw new Error("The packages differ, so buf would compare nothing.");
  const config = `version: v2\nbreaking:\n  use: [${category}]\n`;
  const side = (folder, text) =>
    Object.entries({ "a.proto": text, "buf.yaml": config, ...googleApiFiles() }).map(([path, content]) => [
      `${folder}/${path}`,
      content,
    ]);
  return withFolder(Object.fromEntries([...side("old", before), ...side("new", after)]), (cwd) => {
    const { stdout, stderr } = buf(["breaking", "new", "--against", "old"], { cwd });
    return stdout + stderr;
  });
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
