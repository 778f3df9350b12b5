import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import {
  compileProto,
  type FindImport,
  findAmong,
  isDescriptorSet,
  LIMITS,
  type Model,
  type ProtoSource,
  type Result,
  type SourceFile,
  sizeRefusal,
} from "../engine/index.ts";
import { BufWorkspaces } from "./buf-workspaces.ts";
import { below, isFile, readBytes, realPath, STANDARD_INPUT, shownName, toSource } from "./files.ts";
import { expandFolders, isFolder } from "./folders.ts";
import { impliedRoots } from "./import-roots.ts";
import type { Reporter } from "./reporter.ts";

/** What a command was given. `further` files are loaded, but are not inputs. */
export interface ProtoArguments {
  inputs: readonly string[];
  further?: readonly string[];
  includes: readonly string[];
  /** The files that were read already, by name. */
  given?: ReadonlyMap<string, Uint8Array>;
}

/** Finds the named files and folders and their imports, as protoc does with `-I` and as buf does without, and compiles them. */
export async function loadProtos(args: ProtoArguments, reporter: Reporter): Promise<Result<Model>> {
  const workspaces = new BufWorkspaces(reporter);
  const expand = async (names: readonly string[]) => {
    const found: string[] = [];
    for (const written of names) {
      const name = existsSync(written)
        ? written
        : (args.includes.map((root) => join(root, written)).find(isFolder) ?? written);
      const files = expandFolders([name], "protos", reporter);
      const followsBuf = args.includes.length === 0 && existsSync(name);
      for (const file of followsBuf ? await workspaces.select(name, files) : files) found.push(file);
    }
    return found;
  };
  const names = { inputs: await expand(args.inputs), further: await expand(args.further ?? []) };
  const files = new ProtoFiles(args, workspaces, reporter);
  const inputs = names.inputs.flatMap((name) => files.input(name) ?? []);
  const further = names.further.flatMap((name) => files.input(name) ?? []);
  const amongGiven = findAmong([...inputs, ...further].filter((source) => "text" in source));
  const findImport: FindImport = (path, importer) =>
    files.findImport(path, importer) ?? amongGiven(path, importer);
  const { value, diagnostics } = await compileProto(inputs, findImport, further);
  return { value, diagnostics: [...diagnostics, ...workspaces.adviceOn(diagnostics)] };
}

/** Opens each file on disk once, under the path that imports know it by. */
class ProtoFiles {
  private readonly includes: readonly string[];
  /** The folders that were given in place of files. With no `-I`, each is the root of its own files. */
  private readonly folders: readonly string[];
  private readonly roots: readonly string[];
  private readonly workspaces: BufWorkspaces;
  private readonly reporter: Reporter;
  private readonly given: ProtoArguments["given"];
  /** For a file outside every root, the folder that serves as its root. */
  private readonly ownRoots = new Map<string, string>();
  private readonly byRealPath = new Map<string, SourceFile | undefined>();
  private readonly diskPaths = new Map<string, string>();
  private total = 0;

  constructor(
    { inputs, further = [], includes, given }: ProtoArguments,
    workspaces: BufWorkspaces,
    reporter: Reporter,
  ) {
    this.includes = includes;
    this.folders = includes.length > 0 ? [] : [...inputs, ...further].filter(isFolder);
    this.roots = includes.length > 0 ? includes : ["."];
    this.workspaces = workspaces;
    this.reporter = reporter;
    this.given = given;
  }

  input(name: string): ProtoSource | undefined {
    if (name === "-") return this.open(name, STANDARD_INPUT);
    const diskPath = isFile(name) ? name : (this.roots.map((root) => join(root, name)).find(isFile) ?? name);
    const roots = [...this.workspaces.rootsOf(diskPath), ...this.folders, ...this.roots];
    const path = roots.map((root) => below(root, diskPath)).find(Boolean);
    const source = this.open(diskPath, path ?? basename(diskPath));
    if (source && !path) this.ownRoots.set(source.path, dirname(diskPath));
    return source;
  }

  findImport(path: string, importer: string): SourceFile | undefined {
    const from = this.diskPaths.get(importer);
    const usual = this.search(this.usualRoots(importer, from), path, importer);
    if (usual || this.includes.length > 0) return usual;
    const guesses = from ? [...this.workspaces.rootsAround(from), ...impliedRoots(from, path)] : [];
    return this.search([...guesses, ...this.folders], path, importer, from);
  }

  private usualRoots(importer: string, from: string | undefined): readonly string[] {
    if (from === undefined) return this.roots;
    const ownRoot = this.ownRoots.get(importer);
    if (ownRoot !== undefined) return [...this.includes, ownRoot];
    const around = this.folders.filter((folder) => below(folder, from) !== undefined);
    return [...this.workspaces.rootsOf(from), ...around, ...this.roots];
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
    const key = realPath(diskPath);
    if (this.byRealPath.has(key)) return this.byRealPath.get(key);
    this.byRealPath.set(key, undefined);
    const bytes = this.given?.get(diskPath) ?? readBytes(diskPath, this.reporter);
    if (!bytes) return undefined;
    this.total += bytes.length;
    if (this.total > LIMITS.sourceBytes) {
      this.reporter.report([sizeRefusal(diskPath)]);
      return undefined;
    }
    if (isDescriptorSet(bytes)) return { path: shownName(diskPath), bytes };
    // Two files of one name in different folders are still two files.
    const path = this.diskPaths.has(wantedPath) ? key : wantedPath;
    this.diskPaths.set(path, resolve(diskPath));
    const source = toSource(bytes, path, shownName(diskPath), this.reporter);
    this.byRealPath.set(key, source);
    return source;
  }
}
