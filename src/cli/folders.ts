import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { isFile, realPath, reasonOf } from "./files.ts";
import type { Reporter } from "./reporter.ts";
import { UsageError } from "./usage.ts";

const KINDS = {
  protos: { pattern: /\.proto$/i, noun: ".proto" },
  schemas: { pattern: /\.(jsonc?|ya?ml)$/i, noun: "JSON or YAML" },
  against: { pattern: /\.(jsonc?|ya?ml)$/i, noun: ".proto, JSON or YAML" },
  payloads: { pattern: /\.(json[cl]?|ndjson|ya?ml)$/i, noun: "JSON, JSON Lines or YAML" },
};

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Puts the files of one kind in place of each folder. `except` are files that have another part in the run. */
export function expandFolders(
  names: readonly string[],
  kind: keyof typeof KINDS,
  reporter: Reporter,
  except: readonly string[] = [],
): string[] {
  const { pattern, noun } = KINDS[kind];
  const taken = new Set(except.map((file) => resolve(file)));
  return names.flatMap((name) => {
    if (!isFolder(name)) return name;
    const files = filesBelow(name, pattern, (folder, error) =>
      reporter.error(folder, "unreadable-file", reasonOf(error)),
    );
    const others = files.filter((file) => !taken.has(resolve(file)));
    // A folder may hold the schema alone and still serve its references, but it must hold some payload.
    if ((kind === "payloads" ? others : files).length === 0)
      reporter.error(name, "unreadable-file", `This folder has no ${noun} file.`);
    return others;
  });
}

/** Says nothing of what cannot be read, which `expandFolders` does. */
export function protosBelow(folder: string, isSkipped?: (path: string) => boolean): string[] {
  return filesBelow(folder, KINDS.protos.pattern, () => {}, isSkipped);
}

/** A folder of protos stays as it is. One of schemas stands for its only one, since the root is never guessed. */
export function againstIn(name: string, reporter: Reporter): string | undefined {
  if (!isFolder(name) || protosBelow(name).length > 0) return name;
  const [only, ...others] = expandFolders([name], "against", reporter);
  if (others.length > 0)
    throw new UsageError(`${name} holds several schemas. Name one, as in --against ${only} --with ${name}.`);
  return only;
}

/** Sorted. Links are followed last and only to what is new, so that a loop ends and no file comes twice. */
function filesBelow(
  top: string,
  pattern: RegExp,
  onError: (folder: string, error: unknown) => void,
  isSkipped: (path: string) => boolean = () => false,
): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const starts = [top];
  const visit = (path: string) => {
    const isWanted = isFolder(path) || (pattern.test(path) && isFile(path));
    if (!isWanted || isSkipped(path)) return;
    const real = realPath(path);
    if (seen.has(real)) return;
    seen.add(real);
    if (isFile(path)) files.push(path);
    else enter(path);
  };
  const enter = (folder: string) => {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
        if (entry.isSymbolicLink()) starts.push(join(folder, entry.name));
        else visit(join(folder, entry.name));
      }
    } catch (error) {
      onError(folder, error);
    }
  };
  for (const start of starts) visit(start);
  return files.sort();
}
