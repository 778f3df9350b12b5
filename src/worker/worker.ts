import { watchPatterns } from "../engine/index.ts";
import type { Call, JobName, Jobs, Reply } from "./api.ts";
import { HANDLERS } from "./jobs.ts";

const TICK_MILLISECONDS = 500;

const reply = (message: Reply) => self.postMessage(message);

watchPatterns((cause) => reply({ cause }));

function run<Name extends JobName>(name: Name, input: Parameters<Jobs[Name]>[0]) {
  return HANDLERS[name](input, (progress) => reply({ progress }));
}

self.onmessage = async ({ data }: MessageEvent<Call>) => {
  // A timer cannot fire while the job computes, so each tick shows that it is idle and not stuck.
  const ticks = setInterval(() => reply({ waiting: true }), TICK_MILLISECONDS);
  try {
    reply({ result: await run(data.name, data.input) });
  } catch (error) {
    const message = `Twinschema failed on this input, which is a fault of its own: ${error instanceof Error ? error.message : error}`;
    reply({ result: { diagnostics: [{ severity: "error", code: "internal", message }] } });
  } finally {
    clearInterval(ticks);
  }
};
reply({ ready: true });
