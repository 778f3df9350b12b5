import { partsOf } from "../../json-schema/addresses.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import { isBuiltin } from "../../proto/builtins.ts";
import { firstFree, protoFileName, snakeCase } from "../words.ts";

export interface Paths {
  /** From the folder that all the documents share. */
  schema: string;
  proto: string;
}

/** Where each document lies among the others, and where its .proto goes. */
export function pathsOf(documents: readonly SchemaDocument[]): Map<SchemaDocument, Paths> {
  const folders = documents.map(({ path }) => partsOf(path).slice(0, -1));
  const [first = []] = folders;
  const differing = first.findIndex((name, depth) => folders.some((folder) => folder[depth] !== name));
  const shared = differing < 0 ? first.length : differing;
  const claim = pathClaimer();
  const entries = documents.toSorted(byPath).map((document) => {
    const parts = partsOf(document.path)
      .slice(shared)
      .filter((part) => part !== ".." && part !== "");
    // Python makes a module of each folder.
    const folder = parts.slice(0, -1).map((name) => `${snakeCase(name, "v")}/`);
    return [
      document,
      { schema: parts.join("/"), proto: claim(folder.join("") + protoFileName(document.path)) },
    ] as const;
  });
  return new Map(entries);
}

export const byPath = (a: { path: string }, b: { path: string }) => (a.path < b.path ? -1 : 1);

/** Returns a function that hands out each path once, and none that a built-in import has. */
export function pathClaimer(): (path: string) => string {
  const [taken, counters] = [new Set<string>(), new Map<string, number>()];
  const isFree = (stem: string) => !taken.has(stem) && !isBuiltin(`${stem}.proto`);
  return (path) => {
    const stem = firstFree(path.replace(/\.proto$/, ""), "_", isFree, counters);
    taken.add(stem);
    return `${stem}.proto`;
  };
}

/** With its last slash, or empty. */
export const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);
