import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { LIMITS, type Output, tooMuchOutput } from "../engine/index.ts";
import { isFile, realPath, reasonOf } from "./files.ts";
import type { Reporter } from "./reporter.ts";
import { writeOutput } from "./standard-output.ts";

const MOST_NAMES = 20;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const FILES_BETWEEN_SIGNALS = 500;

/** Writes every output into `folder`, or without one prints the first. */
export async function emit(
  outputs: readonly Output[],
  folder: string | undefined,
  reporter: Reporter,
): Promise<void> {
  const refusal = tooMuchOutput(folder === undefined ? outputs.slice(0, 1) : outputs, LIMITS.diskBytes);
  if (refusal) reporter.report([refusal]);
  else if (folder === undefined) printFirst(outputs, reporter);
  else await writeAll(outputs, folder, reporter);
}

function printFirst([first, ...others]: readonly Output[], reporter: Reporter): void {
  if (!first) return;
  writeOutput(first.text());
  if (others.length === 0) return;
  const names = others.slice(0, MOST_NAMES).map(({ name }) => name);
  const more = others.length > MOST_NAMES ? ` and ${others.length - MOST_NAMES} more` : "";
  const message = `Printed ${first.name}. Use -o DIR to also get ${names.join(", ")}${more}.`;
  reporter.report([{ severity: "note", code: "more-outputs", message }]);
}

async function writeAll(outputs: readonly Output[], folder: string, reporter: Reporter): Promise<void> {
  // With a listener, a signal waits for a pause between two files, so no temporary file is left behind.
  for (const signal of STOP_SIGNALS) process.once(signal, () => process.kill(process.pid, signal));
  /** For each folder so far, whether this run created it. */
  const isNew = new Map<string, boolean>();
  for (const [index, output] of outputs.entries()) {
    if (index > 0 && index % FILES_BETWEEN_SIGNALS === 0) await new Promise(setImmediate);
    const path = join(folder, output.name);
    const parent = dirname(path);
    try {
      if (!isNew.has(parent)) isNew.set(parent, mkdirSync(parent, { recursive: true }) !== undefined);
      // A new folder has nothing to lose, and renaming would add a twentieth to the run.
      if (isNew.get(parent)) create(path, output.text());
      else replace(path, output.text());
    } catch (error) {
      reporter.error(path, "unwritable-file", reasonOf(error));
      if (!isNew.has(parent)) return;
    }
  }
}

/** Leaves no part of the file if it cannot be written whole. */
function create(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    if (isFile(path)) rmSync(path);
    throw error;
  }
}

/** Writes beside the file and then renames, so that the file has its old or its new content whatever happens. */
function replace(path: string, text: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe has no content to lose, and must not be replaced.
  if (old && !old.isFile()) {
    writeFileSync(path, text);
    return;
  }
  // A rename would replace a link, and a file that is read-only.
  const target = old ? realPath(path) : path;
  if (old) accessSync(target, constants.W_OK);
  const temporary = join(dirname(target), `.twinschema-${process.pid}.tmp`);
  create(temporary, text);
  try {
    if (old) chmodSync(temporary, old.mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
