import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compileProto } from "../src/engine/index.ts";

export const protosUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".proto"))
    .sort();

export function compileFrom(roots, paths) {
  const read = new Map();
  const find = (path) => {
    const found = read.has(path) ? undefined : roots.map((root) => join(root, path)).find(existsSync);
    if (found) read.set(path, { path, text: readFileSync(found, "utf8") });
    return read.get(path);
  };
  return compileProto(paths.map(find), find);
}
