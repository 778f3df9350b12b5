import { watchPatterns } from "../engine/index.ts";
import type { Call, JobName, Jobs, Reply } from "./api.ts";
import { HANDLERS } from "./jobs.ts";

const reply = (message: Reply) => self.postMessage(message);

watchPatterns((cause) => reply({ cause }));

function run<Name extends JobName>(name: Name, input: Parameters<Jobs[Name]>[0]) {
  return HANDLERS[name](input, (progress) => reply({ progress }));
}

self.onmessage = async ({ data }: MessageEvent<Call>) => {
  try {
    reply({ result: await run(data.name, data.input) });
  } catch (error) {
    const message = `Twinschema failed on this input, which is a fault of its own: ${error instanceof Error ? error.message : error}`;
    reply({ result: { diagnostics: [{ severity: "error", code: "internal", message }] } });
  }
};
reply({ ready: true });
