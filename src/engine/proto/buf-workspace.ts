// What buf.yaml (v1beta1, v1 and v2) and buf.work.yaml say about a repository's .proto files.
// See https://buf.build/docs/configuration/v2/buf-yaml/. Every path here has forward slashes.

import type { Diagnostic, Result } from "../diagnostic.ts";
import { toValue } from "../json/tree.ts";

/** An import root, and the folders below it that count. */
export interface BufModule {
  root: string;
  /** Empty when all of the root counts. */
  includes: string[];
  excludes: string[];
}

export interface BufWorkspace {
  /** The path of the file that defines it, and that file's folder. */
  config: string;
  folder: string;
  modules: BufModule[];
  /** The modules that buf would download. */
  dependencies: string[];
}

/** Gives a file's text, or nothing if there is no such file. */
type Read = (path: string) => string | undefined;

/** The workspace of the first of `folders` with a buf.work.yaml, or else of the first with a buf.yaml. */
export async function findBufWorkspace(
  folders: readonly string[],
  read: Read,
): Promise<Result<BufWorkspace>> {
  const candidates = ["buf.work.yaml", "buf.yaml"].flatMap((name) =>
    folders.map((folder) => ({ folder, config: joinPaths(folder, name) })),
  );
  const found = candidates.find(({ config }) => read(config) !== undefined);
  if (!found) return { diagnostics: [] };
  const diagnostics: Diagnostic[] = [];
  const top = await readConfig(found.config, read, diagnostics);
  const directories = strings(member(top, "directories")).map((path) => joinPaths(found.folder, path));
  const parts = directories.length > 0 ? [] : [{ folder: found.folder, config: top }];
  for (const folder of directories)
    parts.push({ folder, config: await readConfig(joinPaths(folder, "buf.yaml"), read, diagnostics) });
  const modules = parts.flatMap(({ folder, config }) => modulesOf(config, folder));
  const dependencies = parts.flatMap(({ config }) => strings(member(config, "deps")));
  return { value: { ...found, modules, dependencies }, diagnostics };
}

async function readConfig(path: string, read: Read, diagnostics: Diagnostic[]): Promise<unknown> {
  const text = read(path);
  if (!text?.trim()) return undefined;
  // Most runs meet no workspace, and need no YAML.
  const { readValues } = await import("../json/read.ts");
  const [root] = (await readValues({ path, text })).value ?? [];
  if (root) return toValue(root);
  const message = "This file cannot be read as YAML, so its modules and excludes are ignored.";
  diagnostics.push({ severity: "note", code: "unreadable-file", message, file: path });
  return undefined;
}

function modulesOf(config: unknown, folder: string): BufModule[] {
  const paths = (list: unknown) => strings(list).map((path) => joinPaths(folder, path));
  const listed = member(config, "modules");
  if (Array.isArray(listed) && listed.length > 0)
    return listed.map((entry) => ({
      root: paths([member(entry, "path")])[0] ?? folder,
      includes: paths(member(entry, "includes")),
      excludes: paths(member(entry, "excludes")),
    }));
  const build = member(config, "build");
  const roots = paths(member(build, "roots"));
  const excludes = paths(member(build, "excludes"));
  return (roots.length > 0 ? roots : [folder]).map((root) => ({ root, includes: [], excludes }));
}

const member = (value: unknown, key: string): unknown => Reflect.get(Object(value), key);
const strings = (list: unknown) =>
  Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];

const joinPaths = (folder: string, path: string) =>
  [folder, ...path.split("/").filter((part) => part !== ".")].filter(Boolean).join("/");

const isWithin = (path: string, folder: string) => folder === "" || `${path}/`.startsWith(`${folder}/`);

export function moduleHolding({ modules }: BufWorkspace, path: string): BufModule | undefined {
  return modules.find(
    ({ root, includes, excludes }) =>
      (includes.length > 0 ? includes : [root]).some((folder) => isWithin(path, folder)) &&
      !excludes.some((folder) => isWithin(path, folder)),
  );
}

/** Whether buf passes over this file, or over all that is in this folder. */
export function isLeftOut(workspace: BufWorkspace, path: string): boolean {
  const leadsToModule = workspace.modules.some(({ root, includes }) =>
    [root, ...includes].some((folder) => isWithin(folder, path)),
  );
  return isWithin(path, workspace.folder) && !leadsToModule && !moduleHolding(workspace, path);
}

export function leftOutNote({ config }: BufWorkspace, [first, ...others]: readonly string[]): Diagnostic[] {
  if (first === undefined) return [];
  const files = others.length > 0 ? `"${first}" and ${others.length} more` : `"${first}"`;
  const message = `The modules of this workspace leave out ${files}. Twinschema skips those files, as buf does.`;
  return [{ severity: "note", code: "buf-workspace", message, file: config }];
}

/** Advice for a workspace whose files gave these diagnostics, if a dependency may be what they lack. */
export function dependencyNote(
  { config, dependencies }: BufWorkspace,
  found: readonly Diagnostic[],
): Diagnostic[] {
  const lacksImport = found.some(({ code, severity }) => code === "missing-import" && severity === "warning");
  if (!lacksImport || dependencies.length === 0) return [];
  const message = `A missing import may be in a dependency of this workspace (${dependencies.join(", ")}), and Twinschema downloads nothing. Run "buf build -o image.binpb", and use that image in place of the .proto files.`;
  return [{ severity: "note", code: "buf-workspace", message, file: config }];
}
