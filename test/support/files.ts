import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");
export const GOOGLE_PROTOS = join(ROOT, "node_modules/google-proto-files");

export const readCase = (path) => readFileSync(join(ROOT, "test/cases", path), "utf8");

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Calls `use` with a temporary folder that holds `files`, and removes the folder afterwards. */
export async function withFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), "twinschema-"));
  try {
    writeFiles(folder, files);
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
