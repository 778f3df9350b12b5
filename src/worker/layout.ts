import type { Model } from "../engine/index.ts";
import type { Layout, OpenFile } from "./api.ts";

export function layoutOf({ files, inputs }: Model, open: readonly OpenFile[]): Layout {
  const texts = new Set(open.filter(({ isDescriptorSet }) => !isDescriptorSet).map(({ path }) => path));
  const roots = new Set<string>();
  const misplaced = new Map<string, string>();
  const needed = new Set<string>();
  for (const { path: line, file } of files
    .filter(({ path }) => texts.has(path))
    .flatMap(({ imports }) => imports)) {
    if (file && texts.has(file.path)) {
      if (file.path === line) roots.add(".");
      else if (file.path.endsWith(`/${line}`)) roots.add(file.path.slice(0, -line.length - 1));
      else misplaced.set(file.path, line);
    } else if ((!file || file.builtin) && !line.startsWith("google/protobuf/")) needed.add(line);
  }
  const folders = [...roots];
  if ([...texts].some((path) => !folders.some((root) => path.startsWith(`${root}/`)))) roots.add(".");
  return {
    roots: [...roots].sort((a, b) => Number(a === ".") - Number(b === ".") || b.length - a.length),
    misplaced: [...misplaced].map(([path, importedAs]) => ({ path, importedAs })),
    packed: inputs.filter(({ path }) => !texts.has(path)).map(({ path }) => path),
    needed: [...needed],
  };
}
