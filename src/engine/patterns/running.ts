// Nothing can stop a pattern from within its own thread. The thread that keeps the time is told when one starts and ends.

import { show } from "../text/words.ts";

let listener: ((cause: string) => void) | undefined;

/** The listener gets what to append to the message of a time limit. That is nothing once the pattern has finished. */
export function watchPatterns(next: typeof listener): void {
  listener = next;
}

export function whileRunning(pattern: string, test: () => boolean): boolean {
  listener?.(` The pattern ${show(pattern)} was still running, and may backtrack without end.`);
  try {
    return test();
  } finally {
    listener?.("");
  }
}
