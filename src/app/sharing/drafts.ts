import { warn } from "../state/notices.ts";
import { useStore } from "../state/store.ts";
import { DIRECTIONS, hasOwnWork, type Workspace } from "../state/workspace.ts";
import {
  type Draft,
  newDraftKey,
  openEntry,
  removeDrafts,
  storedEntries,
  workOf,
  writeDraft,
} from "./draft-store.ts";
import { PIECE_PREFIX } from "./text-store.ts";

const SAVE_AFTER = 400;
/** Below this many characters a draft is cheap enough to write on every keystroke. */
const SMALL = 50_000;
const MOST_WITHOUT_WORK = 10;

/** Every page load writes under a key of its own, so that no tab can overwrite another's work. */
let key = newDraftKey();
/** The draft that this tab wrote before it was reloaded, which its next save replaces. */
let superseded: string | undefined;
let pieces = new Set<string>();
let timer: ReturnType<typeof setTimeout> | undefined;
let isDirty = false;
let hasWarned = false;
let hasAsked = false;
let onSaved: (key: string) => void = () => {};
/** Drafts that storage would not take. They last until the tab closes. */
const unsaved: Draft[] = [];

const holdsWork = ({ sides }: Workspace) => DIRECTIONS.some((name) => hasOwnWork(sides[name]));
const storedDrafts = () => storedEntries().flatMap((entry) => openEntry(entry) ?? []);

/** The drafts other than the one on show, newest first and each once. */
export function earlierDrafts(): Draft[] {
  const open = workOf(useStore.getState());
  const drafts = [...unsaved, ...storedDrafts()].filter(
    (draft) => draft.key !== key && holdsWork(draft.workspace),
  );
  const works = drafts.map(({ workspace }) => workOf(workspace));
  return drafts.filter((_, index) => works[index] !== open && works.indexOf(works[index] ?? "") === index);
}

export function deleteDraft(draft: Draft): void {
  const work = workOf(draft.workspace);
  if (unsaved.includes(draft)) unsaved.splice(unsaved.indexOf(draft), 1);
  removeDrafts(
    storedDrafts()
      .filter(({ workspace }) => workOf(workspace) === work)
      .map((twin) => twin.key),
  );
}

/** The first of these that is stored, or else the newest. */
export function findDraft(keys: readonly (string | undefined)[]): Draft | undefined {
  const entries = storedEntries();
  for (const entry of [
    ...keys.flatMap((wanted) => entries.filter((one) => one.key === wanted)),
    ...entries,
  ]) {
    const draft = openEntry(entry);
    if (draft) return draft;
  }
  return undefined;
}

/** Drops the older of drafts with the same work, and all but a few examples with a toggle flipped. */
export function tidyDrafts(except: string | undefined): void {
  const entries = storedEntries();
  const twins = entries.filter((entry) => entries.find(({ work }) => work === entry.work) !== entry);
  const idle = entries
    .filter((entry) => entry.pieces.length === 0 && !twins.includes(entry))
    .flatMap((entry) => openEntry(entry) ?? [])
    .filter(({ workspace }) => !holdsWork(workspace));
  removeDrafts(
    [...twins, ...idle.slice(MOST_WITHOUT_WORK)].map((one) => one.key).filter((name) => name !== except),
  );
}

/** Returns whether the work on show is safe in storage. */
export function saveDraft(): boolean {
  clearTimeout(timer);
  if (!isDirty) return true;
  const before = pieces;
  try {
    pieces = writeDraft(key, useStore.getState());
  } catch {
    removeDrafts([]);
    if (!hasWarned)
      warn(
        "The browser's storage is full or blocked, so this work will not survive a reload. Share or download it, or delete old drafts.",
      );
    hasWarned = true;
    return false;
  }
  onSaved(key);
  askToPersist();
  if (superseded || [...before].some((piece) => !pieces.has(piece)))
    removeDrafts(superseded ? [superseded] : []);
  [superseded, isDirty, hasWarned] = [undefined, false, false];
  return true;
}

/** Asks the browser not to evict the drafts. Firefox puts the question to the user, so it waits until there is work to lose. */
function askToPersist(): void {
  if (hasAsked || !holdsWork(useStore.getState())) return;
  hasAsked = true;
  // Plain HTTP has no storage manager, and a refusal changes nothing.
  navigator.storage?.persist?.().catch(() => {});
}

/** Leaves the work on show where it is in storage, and goes on under a new key. That replaces `resumed`, if given. */
export function shelveDraft(resumed?: string): void {
  const { direction, sides } = useStore.getState();
  if (!saveDraft()) unsaved.unshift({ key, savedAt: Date.now(), workspace: { direction, sides } });
  [key, superseded, pieces] = [newDraftKey(), resumed, new Set()];
}

export function startSaving(saved: typeof onSaved): void {
  onSaved = saved;
  useStore.subscribe((state, before) => {
    if (state.sides === before.sides && state.direction === before.direction) return;
    isDirty = true;
    clearTimeout(timer);
    const size = Object.values(state.sides).reduce(
      (sum, side) => side.files.reduce((inner, { text }) => inner + text.length, sum + side.payload.length),
      0,
    );
    // The warning of a failed save changes the store too, so the save waits for this update to end.
    if (size < SMALL) queueMicrotask(saveDraft);
    else timer = setTimeout(saveDraft, SAVE_AFTER);
  });
  addEventListener("pagehide", saveDraft);
  document.addEventListener("visibilitychange", saveDraft);
  // Another tab may remove this draft as its own earlier one, or a piece just before this draft came to use it.
  addEventListener("storage", ({ key: name, newValue }) => {
    if (newValue !== null || !(name === key || (name && pieces.has(name.replace(PIECE_PREFIX, ""))))) return;
    isDirty = true;
    saveDraft();
  });
}
