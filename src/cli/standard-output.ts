import { fstatSync, writeFileSync } from "node:fs";
import type { Readable } from "node:stream";

let isGuarded = false;

/** Makes a failed write end the run. It covers a thread's output too, which passes through the main one. */
export function guardOutput(): void {
  if (isGuarded) return;
  isGuarded = true;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early. The run goes on, so that its exit code stays true.
    if (error.code !== "EPIPE") fail(error);
  });
  // Where messages cannot be written there is no one to tell, and the exit code still says how the run went.
  process.stderr.on("error", () => {});
  // A thread would wait for ever for its output to be taken.
  for (const stream of [process.stdout, process.stderr])
    stream.on("unpipe", (source: Readable) => setImmediate(() => source.resume()));
}

export function writeOutput(content: string | Uint8Array): void {
  guardOutput();
  // Not imported, since a run that prints nothing would pay for loading it.
  const { isMainThread } = process.getBuiltinModule("node:worker_threads");
  try {
    // Node's stream for a file does not notice a write that a filling disk cuts short.
    if (isMainThread && fstatSync(1).isFile()) writeFileSync(1, content);
    else process.stdout.write(content);
  } catch (error) {
    fail(error);
  }
}

/** Waits for a slow reader, so that what is written does not pile up in memory. */
export async function outputTaken(): Promise<void> {
  // Unlike the drain event, the callback also comes when the reader has left.
  if (process.stdout.writableNeedDrain) await new Promise((resolve) => process.stdout.write("", resolve));
}

function fail(error: unknown): never {
  const reason = error instanceof Error ? error.message : error;
  process.stderr.write(`<stdout>: error: The output cannot be written (${reason}).\n`);
  process.exit(1);
}
