import { shortName } from "../words.ts";
import { convert, currentRequest, VALIDATION_LIMIT, validator } from "./engine.ts";
import { pickMessage } from "./following.ts";
import { notify } from "./notices.ts";
import { addSources, openSources, type Picked, readPicked } from "./opening.ts";
import { editPayload, replacePayload } from "./replacing.ts";
import { conversionOf, sideOf, useStore } from "./store.ts";
import { show } from "./view.ts";
import type { Tab } from "./workspace.ts";

export const mayBePayload = (path: string) => /^[^/]*\.(jsonl?|ndjson|ya?ml)$/i.test(path);

/** One dropped file of data whose keys fit an open message is a payload. Anything else is a source. */
export async function openDropped(picked: readonly Picked[]): Promise<void> {
  if (picked.length !== 1 || !mayBePayload(picked[0]?.path ?? "")) return openSources(picked);
  const [file] = await readPicked(picked, "files");
  if (!file) return;
  const subject = await subjectOf(file);
  if (subject === undefined) addSources([file]);
  else takeAsPayload(file, subject);
}

async function subjectOf(file: Tab): Promise<string | undefined> {
  await convert();
  const request = currentRequest();
  // A file with the name of an open source is a newer copy of that.
  if (file.isDescriptorSet || request.files.some(({ path }) => path === file.path)) return undefined;
  return (await validator.run("subjectOf", { request, file }, VALIDATION_LIMIT)).value;
}

function takeAsPayload(file: Tab, subject: string): void {
  const state = useStore.getState();
  if (subject !== conversionOf(state)?.good?.subject) pickMessage(subject);
  replacePayload(file.text);
  show("payload");
  const run = () => {
    if (sideOf(useStore.getState()).payload === file.text) editPayload(sideOf(state).payload);
    addSources([file]);
  };
  notify({
    text: `${file.path} fits ${shortName(subject)}, so it is checked as a payload.`,
    action: { label: "Open it as a source", run },
  });
}
