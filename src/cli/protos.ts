import { statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import {
  compileProto,
  isDescriptorSet,
  LIMITS,
  type Model,
  type ProtoSource,
  type SourceFile,
  sizeRefusal,
} from "../engine/index.ts";
import { readBytes, STANDARD_INPUT, shownName, toSource } from "./files.ts";
import type { Reporter } from "./reporter.ts";

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The import path of a file under `root`, if it lies there. */
function below(root: string, file: string): string | undefined {
  const path = relative(resolve(root), resolve(file));
  return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : path.split(sep).join("/");
}

/** Finds the named files and their imports as protoc does, and compiles them. `given` holds any that were read already. */
export async function loadProtos(
  names: readonly string[],
  includes: readonly string[],
  reporter: Reporter,
  given = new Map<string, Uint8Array>(),
): Promise<Model | undefined> {
  const roots = includes.length > 0 ? [...includes] : ["."];
  const ownRoots = new Map<string, string>();
  const byDiskPath = new Map<string, SourceFile | undefined>();
  const taken = new Set<string>();
  let total = 0;
  const open = (diskPath: string, wantedPath: string): ProtoSource | undefined => {
    const key = resolve(diskPath);
    if (byDiskPath.has(key)) return byDiskPath.get(key);
    byDiskPath.set(key, undefined);
    const bytes = given.get(diskPath) ?? readBytes(diskPath, reporter);
    if (!bytes) return undefined;
    total += bytes.length;
    if (total > LIMITS.sourceBytes) {
      reporter.report([sizeRefusal(diskPath)]);
      return undefined;
    }
    if (isDescriptorSet(bytes)) return { path: shownName(diskPath), bytes };
    // Two files of one name in different folders are still two files.
    const path = taken.has(wantedPath) ? key : wantedPath;
    taken.add(path);
    const source = toSource(bytes, path, shownName(diskPath), reporter);
    byDiskPath.set(key, source);
    return source;
  };

  const inputs = names.flatMap((name) => {
    if (name === "-") return open(name, STANDARD_INPUT) ?? [];
    const diskPath = isFile(name) ? name : (roots.map((root) => join(root, name)).find(isFile) ?? name);
    const path = roots.map((root) => below(root, diskPath)).find(Boolean);
    const source = open(diskPath, path ?? basename(diskPath));
    if (source && !path) ownRoots.set(source.path, dirname(diskPath));
    return source ?? [];
  });
  const findImport = (path: string, importer: string) => {
    if (isAbsolute(path) || path.split(/[/\\]/).includes("..")) return undefined;
    const ownRoot = ownRoots.get(importer);
    const searched = ownRoot === undefined ? roots : includes.length > 0 ? [...roots, ownRoot] : [ownRoot];
    const diskPath = searched.map((root) => join(root, path)).find(isFile);
    const source = diskPath === undefined ? undefined : open(diskPath, path);
    if (source && ownRoot !== undefined && !ownRoots.has(source.path)) ownRoots.set(source.path, ownRoot);
    return source && "text" in source ? source : undefined;
  };
  const { value, diagnostics } = await compileProto(inputs, findImport);
  reporter.report(diagnostics);
  return value;
}
