import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { below } from "./files.ts";

/** A folder and those that hold it, the innermost first, up to the top of its repository. */
export function foldersFrom(start: string): string[] {
  const folders: string[] = [];
  for (let folder = resolve(start); folder !== folders.at(-1); folder = dirname(folder)) {
    folders.push(folder);
    if (existsSync(join(folder, ".git"))) break;
  }
  return folders;
}

export const shown = (folder: string) => relative(".", folder) || ".";

/**
 * The folders above an importer that an import line may start from. Outside the current folder,
 * only one where the line's first folder is the importer's too.
 */
export function impliedRoots(importer: string, path: string): string[] {
  const [first] = path.split("/");
  return foldersFrom(dirname(importer))
    .filter(
      (folder, index) =>
        index === 0 || below(".", folder) !== undefined || relative(folder, importer).split(sep)[0] === first,
    )
    .map(shown);
}
