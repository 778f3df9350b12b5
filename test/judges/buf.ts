import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { GOOGLE_PROTOS, ROOT, withFolder } from "../support/files.ts";
import { runProgram } from "../support/run.ts";

const PLATFORM = `${process.platform}-${process.arch}`.replace("linux-arm64", "linux-aarch64");

/** The program itself, since the package's wrapper would add Node's start-up to every call. */
export const BUF = join(ROOT, `node_modules/@bufbuild/buf-${PLATFORM}/bin/buf`);

export const buf = (args, options = {}) => runProgram(BUF, args, options);

/** buf's descriptor set for `files` (path to text), with imports and comments. Throws if buf refuses. */
export function bufImage(files, inputs = Object.keys(files)) {
  return withFolder(files, (cwd) => {
    const paths = inputs.flatMap((path) => ["--path", path]);
    const { status, stderr } = buf(["build", ...paths, "--as-file-descriptor-set", "-o", "set.binpb"], {
      cwd,
    });
    if (status !== 0) throw new Error(`buf refused:\n${stderr}`);
    return readFileSync(join(cwd, "set.binpb"));
  });
}

/** The same as a registry of `@bufbuild/protobuf`. */
export async function registryOf(files) {
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, await bufImage(files)));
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

/** What `buf lint` STANDARD finds in these files. `imports` are further files that they may import. */
export function lintFindings(files, imports = {}) {
  const config =
    "version: v2\nlint:\n  use: [STANDARD]\n  except: [PACKAGE_DIRECTORY_MATCH]\n  ignore: [google, buf]\n";
  return withFolder({ ...files, ...imports, ...googleApiFiles(), "buf.yaml": config }, (cwd) => {
    const { stdout, stderr } = buf(["lint"], { cwd });
    return (stdout + stderr).slice(0, 3000);
  });
}
