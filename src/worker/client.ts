import type { DiagnosticCode, Result } from "../engine/index.ts";
import type { JobName, Jobs, Reply } from "./api.ts";

type ValueOf<Name extends JobName> = ReturnType<Jobs[Name]>["value"];

export interface Limit {
  seconds: number;
  /** What to tell the user when the time is up. */
  message: string;
}

const DIED = "The converter stopped unexpectedly and was restarted. Your text is untouched.";

/** Runs jobs in one worker, one at a time. A worker that dies or overruns is replaced. */
export class EngineClient {
  private worker?: { thread: Worker; isReady: boolean };
  private queue: Promise<unknown> = Promise.resolve();

  run<Name extends JobName>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    limit: Limit,
    onProgress?: (text: string) => void,
  ): Promise<Result<NonNullable<ValueOf<Name>>>> {
    const attempt = () => this.attempt<NonNullable<ValueOf<Name>>>({ name, input }, limit, onProgress);
    // A death may have had nothing to do with this job, so it gets one more go.
    const result = this.queue
      .then(attempt)
      .then((first) => (first.diagnostics[0]?.code === "worker-died" ? attempt() : first));
    this.queue = result;
    return result;
  }

  private attempt<T>(call: object, limit: Limit, onProgress?: (text: string) => void): Promise<Result<T>> {
    this.worker ??= {
      thread: new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
      isReady: false,
    };
    const { worker } = this;
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      let cause = "";
      const giveUp = (code: DiagnosticCode, message: string) => {
        clearTimeout(timer);
        worker.thread.terminate();
        if (this.worker === worker) this.worker = undefined;
        resolve({ diagnostics: [{ severity: "error", code, message }] });
      };
      const restartClock = () => {
        clearTimeout(timer);
        timer = setTimeout(() => giveUp("timeout", limit.message + cause), limit.seconds * 1000);
      };
      const start = () => {
        worker.isReady = true;
        restartClock();
        worker.thread.postMessage(call);
      };
      worker.thread.onerror = (event) => {
        event.preventDefault();
        giveUp("worker-died", DIED);
      };
      worker.thread.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("ready" in data) start();
        else if ("waiting" in data) restartClock();
        else if ("cause" in data) cause = data.cause;
        else if ("progress" in data) {
          restartClock();
          onProgress?.(data.progress);
        } else {
          clearTimeout(timer);
          resolve(data.result as Result<T>);
        }
      };
      if (worker.isReady) start();
    });
  }
}
