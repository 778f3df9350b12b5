import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { LIMITS, watchPatterns } from "../../engine/index.ts";
import type { Reporter } from "../reporter.ts";

/** The file that is under the clock, if one is, or what to blame should the time run out. */
type News = { file: string | undefined } | { cause: string };

export const isWatched = !isMainThread;

const tell = (news: News) => parentPort?.postMessage(news);
watchPatterns((cause) => tell({ cause }));

/** Runs this command again in a thread, which can be stopped where a pattern cannot. Resolves to its exit code. */
export function watch(program: URL, reporter: Reporter): Promise<number> {
  // The main thread's stack size, so that a schema is too deep in both or in neither.
  const thread = new Worker(program, { argv: process.argv.slice(2), resourceLimits: { stackSizeMb: 1 } });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let cause = "";
  thread.on("message", (news: News) => {
    if ("cause" in news) {
      cause = news.cause;
      return;
    }
    const { file } = news;
    clearTimeout(timer);
    if (file === undefined) return;
    timer = setTimeout(() => {
      reporter.error(
        file,
        "timeout",
        `Checking took more than ${LIMITS.jobSeconds} seconds, so the run was stopped.${cause}`,
      );
      void thread.terminate();
    }, LIMITS.jobSeconds * 1000);
  });
  return new Promise((resolve, reject) => {
    thread.on("exit", resolve).on("error", (error) => {
      if (!("code" in error) || error.code !== "ERR_WORKER_OUT_OF_MEMORY") return reject(error);
      reporter.error(undefined, "too-large", "Checking ran out of memory.");
    });
  });
}

export function restartClock(file: string): void {
  tell({ file });
}

/** Puts one step under the watchdog's clock. */
export async function timed<T>(file: string, step: () => T | Promise<T>): Promise<T> {
  restartClock(file);
  const result = await step();
  tell({ file: undefined });
  return result;
}
