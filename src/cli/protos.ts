import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import {
  compileProto,
  type FindImport,
  findAmong,
  isBuiltin,
  isDescriptorSet,
  LIMITS,
  type Model,
  type ProtoSource,
  type Result,
  type SourceFile,
  sizeRefusal,
} from "../engine/index.ts";
import { below, isFile, readBytes, STANDARD_INPUT, shownName, toSource } from "./files.ts";
import { expandFolders, isFolder } from "./folders.ts";
import { bufRoots, impliedRoots } from "./import-roots.ts";
import type { Reporter } from "./reporter.ts";

/** Finds the named files and folders and their imports as protoc does, and compiles them. `given` holds any that were read already. */
export async function loadProtos(
  named: readonly string[],
  includes: readonly string[],
  reporter: Reporter,
  given = new Map<string, Uint8Array>(),
): Promise<Result<Model>> {
  const names = expandFolders(
    named.map((name) =>
      existsSync(name) ? name : (includes.map((root) => join(root, name)).find(isFolder) ?? name),
    ),
    "protos",
    reporter,
  );
  const files = new ProtoFiles(includes, named.filter(isFolder), reporter, given);
  const inputs = names.flatMap((name) => files.input(name) ?? []);
  const first = await compileProto(inputs, (path, importer) => files.findImport(path, importer));
  if (!first.diagnostics.some(({ code }) => code === "missing-import")) return first;

  const modules = includes.length > 0 ? undefined : await bufRoots(names.filter(isFile), reporter);
  const amongInputs = findAmong(inputs.filter((source) => "text" in source));
  let hasMore = false;
  const lookFurther: FindImport = (path, importer) => {
    const usual = files.findImport(path, importer);
    if (usual || isBuiltin(path)) return usual;
    const found = (modules && files.findImplied(path, importer, modules)) ?? amongInputs(path, importer);
    hasMore ||= found !== undefined;
    return found;
  };
  const second = await compileProto(inputs, lookFurther);
  return hasMore ? second : first;
}

/** Opens each file on disk once, under the path that imports know it by. */
class ProtoFiles {
  private readonly includes: readonly string[];
  /** The folders that were given in place of files. With no `-I`, each is the root of its own files. */
  private readonly folders: readonly string[];
  private readonly roots: readonly string[];
  private readonly reporter: Reporter;
  private readonly given: ReadonlyMap<string, Uint8Array>;
  /** For a file outside every root, the folder that serves as its root. */
  private readonly ownRoots = new Map<string, string>();
  private readonly byDiskPath = new Map<string, SourceFile | undefined>();
  private readonly diskPaths = new Map<string, string>();
  private total = 0;

  constructor(
    includes: readonly string[],
    folders: readonly string[],
    reporter: Reporter,
    given: ReadonlyMap<string, Uint8Array>,
  ) {
    this.includes = includes;
    this.folders = includes.length > 0 ? [] : folders;
    this.roots = includes.length > 0 ? includes : ["."];
    this.reporter = reporter;
    this.given = given;
  }

  input(name: string): ProtoSource | undefined {
    if (name === "-") return this.open(name, STANDARD_INPUT);
    const diskPath = isFile(name) ? name : (this.roots.map((root) => join(root, name)).find(isFile) ?? name);
    const path = [...this.folders, ...this.roots].map((root) => below(root, diskPath)).find(Boolean);
    const source = this.open(diskPath, path ?? basename(diskPath));
    if (source && !path) this.ownRoots.set(source.path, dirname(diskPath));
    return source;
  }

  findImport(path: string, importer: string): SourceFile | undefined {
    const ownRoot = this.ownRoots.get(importer);
    if (ownRoot !== undefined) return this.search([...this.includes, ownRoot], path, importer);
    const from = this.diskPaths.get(importer);
    const around = this.folders.filter((folder) => from !== undefined && below(folder, from) !== undefined);
    const usual = this.search([...around, ...this.roots], path, importer);
    // Another folder's file of that path would be taken before any further search, so look nearby now.
    const hasNamesake = this.folders.length > 0 && this.diskPaths.has(path);
    return usual ?? (hasNamesake ? this.findImplied(path, importer, []) : undefined);
  }

  findImplied(path: string, importer: string, modules: readonly string[]): SourceFile | undefined {
    const from = this.diskPaths.get(importer);
    const roots = [...modules, ...(from ? impliedRoots(from, path) : []), ...this.folders];
    return this.search(roots, path, importer, from);
  }

  private search(roots: readonly string[], path: string, importer: string, except?: string) {
    if (isAbsolute(path) || path.split(/[/\\]/).includes("..")) return undefined;
    const diskPath = roots
      .map((root) => join(root, path))
      .find((candidate) => isFile(candidate) && resolve(candidate) !== except);
    const source = diskPath === undefined ? undefined : this.open(diskPath, path);
    const ownRoot = this.ownRoots.get(importer);
    if (source && ownRoot !== undefined && !this.ownRoots.has(source.path))
      this.ownRoots.set(source.path, ownRoot);
    return source && "text" in source ? source : undefined;
  }

  private open(diskPath: string, wantedPath: string): ProtoSource | undefined {
    const key = resolve(diskPath);
    if (this.byDiskPath.has(key)) return this.byDiskPath.get(key);
    this.byDiskPath.set(key, undefined);
    const bytes = this.given.get(diskPath) ?? readBytes(diskPath, this.reporter);
    if (!bytes) return undefined;
    this.total += bytes.length;
    if (this.total > LIMITS.sourceBytes) {
      this.reporter.report([sizeRefusal(diskPath)]);
      return undefined;
    }
    if (isDescriptorSet(bytes)) return { path: shownName(diskPath), bytes };
    // Two files of one name in different folders are still two files.
    const path = this.diskPaths.has(wantedPath) ? key : wantedPath;
    this.diskPaths.set(path, key);
    const source = toSource(bytes, path, shownName(diskPath), this.reporter);
    this.byDiskPath.set(key, source);
    return source;
  }
}
