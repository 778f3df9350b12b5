import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { below } from "./files.ts";
import type { Reporter } from "./reporter.ts";

/** The folders that hold a file, the innermost first, up to the top of its repository. */
function foldersAbove(file: string): string[] {
  const folders: string[] = [];
  for (let folder = dirname(resolve(file)); folder !== folders.at(-1); folder = dirname(folder)) {
    folders.push(folder);
    if (existsSync(join(folder, ".git"))) break;
  }
  return folders;
}

const shown = (folder: string) => relative(".", folder) || ".";

/** The modules of each `buf.yaml` or `buf.work.yaml` above these files. */
export async function bufRoots(files: readonly string[], reporter: Reporter): Promise<string[]> {
  const configs = [...new Set(files.flatMap(foldersAbove))]
    .flatMap((folder) => ["buf.yaml", "buf.work.yaml"].map((name) => join(shown(folder), name)))
    .filter((path) => existsSync(path));
  if (configs.length === 0) return [];
  const { parse } = await import("yaml");
  return configs.flatMap((file) => {
    try {
      return modulesIn(parse(readFileSync(file, "utf8"))).map((path) => join(dirname(file), path));
    } catch {
      const message = "This cannot be read as YAML, so its modules are not searched for imports.";
      reporter.report([{ severity: "note", code: "unreadable-file", message, file }]);
      return [];
    }
  });
}

function modulesIn(config: unknown): string[] {
  const at = (value: unknown, key: string): unknown => Reflect.get(Object(value), key);
  const listed = at(config, "modules") ?? at(config, "directories") ?? at(at(config, "build"), "roots");
  if (!Array.isArray(listed)) return ["."];
  return listed.map((entry) => at(entry, "path") ?? entry).filter((path) => typeof path === "string");
}

/**
 * The folders above an importer that an import line may start from. Outside the current folder,
 * only one where the line's first folder is the importer's too.
 */
export function impliedRoots(importer: string, path: string): string[] {
  const [first] = path.split("/");
  return foldersAbove(importer)
    .filter(
      (folder, index) =>
        index === 0 || below(".", folder) !== undefined || relative(folder, importer).split(sep)[0] === first,
    )
    .map(shown);
}
