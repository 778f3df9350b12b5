import type { SourceFile } from "../diagnostic.ts";
import { isBuiltin } from "./builtins.ts";
import type { FindImport } from "./load.ts";

/**
 * Finds imports among files whose import root is unknown. `a/b.proto` is that very path, else a file
 * below some root (`repo/proto/a/b.proto`), else one that was opened without its folders (`b.proto`).
 */
export function findAmong(files: readonly SourceFile[]): FindImport {
  const byName = new Map<string, SourceFile[]>();
  const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);
  for (const file of files)
    byName.set(baseName(file.path), [...(byName.get(baseName(file.path)) ?? []), file]);
  return (path, importer) => {
    const candidates = byName.get(baseName(path)) ?? [];
    const exact = candidates.find((file) => file.path === path);
    if (exact) return exact;
    const others = candidates.filter((file) => file.path !== importer);
    const rooted = others.filter((file) => file.path.endsWith(`/${path}`));
    // Of several roots, the innermost that holds the importer too is the likeliest.
    const shared = rooted.filter((file) => importer.startsWith(file.path.slice(0, -path.length)));
    const nearby = shared.sort((a, b) => b.path.length - a.path.length)[0] ?? rooted[0];
    return nearby ?? (isBuiltin(path) ? undefined : others.find((file) => path.endsWith(`/${file.path}`)));
  };
}
