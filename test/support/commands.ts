import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { buf } from "../judges/buf.ts";
import { protoc } from "../judges/protoc.ts";
import { GOOGLE_PROTOS, ROOT, withFolder } from "./files.ts";

export const TWINSCHEMA = join(ROOT, "dist/commands/twinschema.cjs");
export const PLUGIN = join(ROOT, "dist/commands/protoc-gen-jsonschema.cjs");

/** Runs the built command under the cap that the limits promise: 1 GB of heap. */
export function twinschema(args, options = {}) {
  return spawnSync(process.execPath, ["--max-old-space-size=1024", TWINSCHEMA, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
}

export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** Runs the built plugin under `buf generate`, on files by path. */
export function throughBuf(files, parameters) {
  const plugins = [{ local: [process.execPath, PLUGIN], out: "out", opt: parameters, strategy: "all" }];
  return withFolder({ ...files, "buf.gen.yaml": JSON.stringify({ version: "v2", plugins }) }, (cwd) => {
    mkdirSync(join(cwd, "out"));
    const { stderr } = buf(["generate"], { cwd });
    return { stderr, files: filesIn(join(cwd, "out")) };
  });
}

/** Runs the built plugin under real protoc. */
export function throughProtoc(roots, paths, parameters, extra = []) {
  chmodSync(PLUGIN, 0o755);
  return withFolder({}, (folder) => {
    mkdirSync(join(folder, "out"));
    const flags = [
      `--plugin=protoc-gen-jsonschema=${PLUGIN}`,
      `--jsonschema_out=${parameters}:${join(folder, "out")}`,
      ...extra,
    ];
    // Each protoc has its own wording of the well-known types' comments, so it gets our copies.
    const includes = [...roots, GOOGLE_PROTOS].map((root) => `-I${root}`);
    const { status, stderr } = protoc([...includes, ...flags, ...paths]);
    return { status, stderr, files: filesIn(join(folder, "out")) };
  });
}
