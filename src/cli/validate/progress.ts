import { isatty } from "node:tty";
import type { Reporter } from "../reporter.ts";
import { restartClock } from "./watchdog.ts";

const BEAT_MILLISECONDS = 250;

/** Returns what to call between records. Now and then it tells the watchdog, and a terminal, that the run goes on. */
export function heartbeat(file: string, reporter: Reporter): (count: number) => void {
  // In a thread, process.stderr is never a terminal.
  const isTerminal = isatty(2);
  let last = performance.now();
  return (count) => {
    const now = performance.now();
    if (now - last < BEAT_MILLISECONDS) return;
    last = now;
    restartClock(file);
    if (isTerminal) reporter.showProgress(`${count.toLocaleString("en")} records checked`);
  };
}
