import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { LIMITS, type SourceFile, sizeRefusal } from "../engine/index.ts";
import { decodeFile } from "./decoding.ts";
import type { Reporter } from "./reporter.ts";

export const STANDARD_INPUT = "<stdin>";

const REASONS = new Map([
  ["ENOENT", "There is no such file."],
  ["EISDIR", "This is a folder, not a file."],
  ["EACCES", "Permission is denied."],
  ["ENOTDIR", "Part of this path is not a folder."],
  ["ENOSPC", "The disk is full."],
  ["EFBIG", "The file would be larger than the system allows."],
  ["EEXIST", "A file is in the way of this folder."],
]);

export function reasonOf(error: unknown): string {
  const code = error instanceof Error && "code" in error ? `${error.code}` : "";
  return REASONS.get(code) ?? (error instanceof Error ? error.message : `${error}`);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** What two names of one file have in common, whatever links lead to it. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The path of a file from `root`, with forward slashes, if it lies there. */
export function below(root: string, file: string): string | undefined {
  const path = relative(resolve(root), resolve(file));
  return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : path.split(sep).join("/");
}

export function shownName(argument: string): string {
  return argument === "-" ? STANDARD_INPUT : argument;
}

/** Reports why a file cannot be read. Reads no further than the size limit, whatever the file is. */
export function readBytes(argument: string, reporter: Reporter): Uint8Array | undefined {
  try {
    const stats = argument === "-" ? undefined : statSync(argument);
    const bytes = stats?.isFile()
      ? stats.size > LIMITS.sourceBytes
        ? undefined
        : readFileSync(argument)
      : readStream(argument);
    if (!bytes) reporter.report([sizeRefusal(shownName(argument))]);
    return bytes;
  } catch (error) {
    reporter.error(shownName(argument), "unreadable-file", reasonOf(error));
    return undefined;
  }
}

function readStream(argument: string): Uint8Array | undefined {
  const descriptor = argument === "-" ? 0 : openSync(argument, "r");
  const buffer = Buffer.allocUnsafe(LIMITS.sourceBytes + 1);
  let length = 0;
  for (let read = -1; read !== 0 && length < buffer.length; length += Math.max(read, 0)) {
    try {
      read = readSync(descriptor, buffer, length, buffer.length - length, null);
    } catch (error) {
      // A pipe that another program made non-blocking says this until it has more.
      if (!(error instanceof Error && "code" in error && error.code === "EAGAIN")) throw error;
      read = -1;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  if (descriptor !== 0) closeSync(descriptor);
  return length > LIMITS.sourceBytes ? undefined : buffer.subarray(0, length);
}

/** Decodes a file and makes it known to the reporter under `path`. */
export function toSource(
  bytes: Uint8Array,
  path: string,
  shownAs: string,
  reporter: Reporter,
): SourceFile | undefined {
  const { value: text, diagnostics } = decodeFile(path, bytes);
  reporter.register({ path, text: text ?? "" }, shownAs);
  reporter.report(diagnostics);
  return text === undefined ? undefined : { path, text };
}

export function readSource(
  argument: string,
  reporter: Reporter,
  path = shownName(argument),
): SourceFile | undefined {
  const bytes = readBytes(argument, reporter);
  return bytes && toSource(bytes, path, shownName(argument), reporter);
}
