import type { Diagnostic } from "../../engine/diagnostic.ts";
import type { PayloadReport } from "../../worker/api.ts";
import { setOptions } from "./editing.ts";
import { convert, currentRequest, VALIDATION_LIMIT, validator } from "./engine.ts";
import { notify, notifyOf } from "./notices.ts";
import { type Picked, readPicked } from "./opening.ts";
import { replacePayload } from "./replacing.ts";
import { type State, useStore } from "./store.ts";

/** The report on a payload that is left from other work: it was not given for this message, and its keys do not fit. */
export function leftoverOf({ check, direction, isPayloadMeant }: State): PayloadReport | undefined {
  const report = check?.direction === direction ? check.value : undefined;
  return report?.knowsKeys === false && !isPayloadMeant ? report : undefined;
}

/** The verdicts to show. A leftover payload has none, since they would seem to blame a good schema. */
export const checkOf = (state: State) =>
  state.check?.direction === state.direction && !leftoverOf(state) ? state.check : undefined;

export function checkAnyway(): void {
  useStore.setState({ isPayloadMeant: true });
}

export function findingsOf(check: State["check"]): Diagnostic[] {
  return [...(check?.diagnostics ?? []), ...(check?.value?.diagnostics ?? [])];
}

export async function generateSample(): Promise<void> {
  await convert();
  const request = currentRequest();
  const { value, diagnostics } = await validator.run("sample", request, VALIDATION_LIMIT);
  if (useStore.getState().direction !== request.direction) return;
  if (value !== undefined) replacePayload(value, { isSample: true });
  const pruned = diagnostics.find(({ code }) => code === "sample-pruned");
  const run = () => {
    setOptions({ keep_json: true });
    void generateSample();
  };
  if (!pruned) notifyOf(diagnostics);
  else
    notify({
      text: pruned.message,
      action: request.options.keep_json ? undefined : { label: "Turn on keep_json", run },
    });
}

export async function openPayload(picked: Picked[]): Promise<void> {
  const [file] = await readPicked(picked.slice(0, 1), "payload");
  if (file) replacePayload(file.text);
}
