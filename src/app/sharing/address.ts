import { warn } from "../state/notices.ts";
import { checkAnyway } from "../state/payload.ts";
import { replaceSide, showWorkspace } from "../state/replacing.ts";
import { sideOf, useStore } from "../state/store.ts";
import { firstWorkspace, type Workspace } from "../state/workspace.ts";
import { findDraft, shelveDraft, startSaving, tidyDrafts } from "./drafts.ts";
import { asRecord, saveSide } from "./format.ts";
import { decodeLink, isLink } from "./link.ts";

/** In session storage, which a reload keeps and another tab does not see: the draft that this tab wrote last. */
const OWN_KEY = "twinschema.draft";
/** Likewise, for each step of the tab's history: the draft that it wrote, or else the one that it started from. */
const wroteKey = (step: string) => `twinschema.wrote.${step}`;
const startedKey = (step: string) => `twinschema.started.${step}`;
/** Where tabs of the first release noted the end of the link that they had opened or made. */
const SEEN_KEY = "twinschema.link";

let step = "";
/** What each step showed when it was left, which is there even where storage is not. */
const left = new Map<string, Workspace>();
let isNavigating = false;

function session(name: string, value?: string): string | undefined {
  try {
    if (value !== undefined) sessionStorage.setItem(name, value);
    return sessionStorage.getItem(name) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Takes up the history's current step. Returns whether the tab has been there before. */
function enterStep(): boolean {
  const known = asRecord(history.state).step;
  step = typeof known === "string" ? known : Math.random().toString(36).slice(2);
  if (step !== known) history.replaceState({ step }, "");
  return step === known;
}

export function setHash(hash: string): void {
  history.replaceState(history.state, "", location.href.replace(/#.*/s, "") + hash);
}

/** Changes the work without taking that for an edit. */
function navigating(change: () => void): void {
  isNavigating = true;
  change();
  isNavigating = false;
}

async function openLink(hash: string): Promise<void> {
  if (!isLink(hash)) return;
  const link = await decodeLink(hash);
  if ("problem" in link) return warn(link.problem);
  const state = useStore.getState();
  const isShown =
    state.direction === link.direction &&
    JSON.stringify(saveSide(sideOf(state))) === JSON.stringify(saveSide(link.side));
  if (!isShown) navigating(() => replaceSide(link.direction, link.side));
  // Whoever shares a payload wants its verdict seen.
  checkAnyway();
}

/** Brings back what a step of the history showed. */
function resumeStep(): void {
  const [wrote, started] = [session(wroteKey(step)), session(startedKey(step))];
  const draft = started === "" && !wrote ? undefined : findDraft([wrote, started, session(OWN_KEY)]);
  shelveDraft(draft?.key === wrote ? wrote : undefined);
  navigating(() => showWorkspace(left.get(step) ?? draft?.workspace ?? firstWorkspace()));
}

function travel(): void {
  const { direction, sides } = useStore.getState();
  left.set(step, { direction, sides });
  shelveDraft();
  if (enterStep()) resumeStep();
  else void openLink(location.hash);
}

/** Decides what a visit starts with: what this step showed before, else the link in the address, else the newest draft. */
export async function restore(): Promise<void> {
  const isReturn = enterStep();
  const { hash } = location;
  const isSeen = session(SEEN_KEY) === `${hash.length}${hash.slice(-64)}`;
  if (isReturn) resumeStep();
  else {
    const draft = findDraft([session(OWN_KEY)]);
    if (draft) useStore.setState(draft.workspace);
    session(startedKey(step), draft?.key ?? "");
  }
  tidyDrafts(session(wroteKey(step)) ?? session(startedKey(step)));
  startSaving((key) => {
    session(OWN_KEY, key);
    session(wroteKey(step), key);
  });
  // People copy what is in the address, so a link stays there only while it holds what is on show.
  useStore.subscribe((state, before) => {
    if (!isNavigating && sideOf(state) !== sideOf(before) && isLink(location.hash)) setHash("");
  });
  addEventListener("popstate", travel);
  if (isSeen) {
    session(SEEN_KEY, "");
    setHash("");
  } else if (!isReturn || !session(wroteKey(step))) await openLink(hash);
}
