import { warn } from "../state/notices.ts";
import { useStore } from "../state/store.ts";
import { DIRECTIONS, hasOwnWork, type Workspace } from "../state/workspace.ts";
import { asRecord, FORMAT, readWorkspace, saveWorkspace } from "./format.ts";

export interface Draft {
  key: string;
  savedAt: number;
  workspace: Workspace;
}

const PREFIX = "twinschema.draft.";
/** In session storage, which a reload keeps and another tab does not see. */
const OWN_KEY = "twinschema.draft";
const SAVE_AFTER = 400;
/** Below this many characters a draft is cheap enough to write on every keystroke. */
const SMALL = 50_000;

/** Every page load writes under a key of its own, so that no tab can overwrite another's work. */
const newKey = () => `${PREFIX}${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

let key = newKey();
/** The draft that this tab wrote before it was reloaded, which its next save replaces. */
let superseded: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let isDirty = false;
let hasWritten = false;
let hasWarned = false;
/** Drafts that storage would not take. They last until the tab closes. */
const unsaved: Draft[] = [];

const holdsWork = ({ sides }: Workspace) => DIRECTIONS.some((name) => hasOwnWork(sides[name]));

function storedDrafts(): Draft[] {
  const read = (name: string): Draft[] => {
    try {
      const saved = asRecord(JSON.parse(localStorage.getItem(name) ?? ""));
      const workspace = saved.format === FORMAT ? readWorkspace(saved) : undefined;
      return workspace ? [{ key: name, savedAt: Number(saved.savedAt) || 0, workspace }] : [];
    } catch {
      return [];
    }
  };
  try {
    return Object.keys(localStorage)
      .filter((name) => name.startsWith(PREFIX))
      .flatMap(read)
      .sort((a, b) => b.savedAt - a.savedAt);
  } catch {
    return [];
  }
}

/** The drafts other than the one on show, newest first and each once. */
export function earlierDrafts(): Draft[] {
  const seen = new Set([JSON.stringify(saveWorkspace(useStore.getState()))]);
  return [...unsaved, ...storedDrafts()].filter(({ key: name, workspace }) => {
    const text = JSON.stringify(saveWorkspace(workspace));
    return name !== key && holdsWork(workspace) && !seen.has(text) && seen.add(text);
  });
}

export function deleteDraft(draft: Draft): void {
  const text = JSON.stringify(saveWorkspace(draft.workspace));
  if (unsaved.includes(draft)) unsaved.splice(unsaved.indexOf(draft), 1);
  for (const twin of storedDrafts())
    if (JSON.stringify(saveWorkspace(twin.workspace)) === text) localStorage.removeItem(twin.key);
}

/** This tab's own draft after a reload; in a new tab, the newest of any. */
export function draftToResume(): { workspace: Workspace; isOwn: boolean } | undefined {
  const drafts = storedDrafts();
  const own = drafts.find((draft) => draft.key === sessionValue(OWN_KEY));
  superseded = own?.key;
  // Examples with a toggle flipped are worth resuming, but not worth piling up.
  for (const draft of drafts.filter(({ workspace }) => !holdsWork(workspace)).slice(10))
    localStorage.removeItem(draft.key);
  const draft = own ?? drafts[0];
  return draft && { workspace: draft.workspace, isOwn: draft === own };
}

export function sessionValue(name: string): string | undefined {
  try {
    return sessionStorage.getItem(name) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the work on show is safe in storage. */
export function saveDraft(): boolean {
  clearTimeout(timer);
  try {
    // A duplicated tab takes over this tab's key, and may have removed it.
    if (!isDirty && (!hasWritten || localStorage.getItem(key) !== null)) return true;
    // Written over its own earlier copy where storage has no room for both.
    const text = JSON.stringify({
      format: FORMAT,
      savedAt: Date.now(),
      ...saveWorkspace(useStore.getState()),
    });
    if (superseded && text.length > 10 * SMALL) key = superseded;
    localStorage.setItem(key, text);
    sessionStorage.setItem(OWN_KEY, key);
    if (superseded && superseded !== key) localStorage.removeItem(superseded);
    [superseded, isDirty, hasWritten, hasWarned] = [undefined, false, true, false];
    return true;
  } catch {
    if (!hasWarned)
      warn(
        "The browser's storage is full or blocked, so this work will not survive a reload. Share or download it, or delete old drafts.",
      );
    hasWarned = true;
    return false;
  }
}

/** Leaves the work on show where it is in storage, and goes on under a new key. */
export function shelveDraft(): void {
  const { direction, sides } = useStore.getState();
  if (!saveDraft()) unsaved.unshift({ key, savedAt: Date.now(), workspace: { direction, sides } });
  [key, superseded, hasWritten] = [newKey(), undefined, false];
}

export function startSaving(): void {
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
  addEventListener("storage", (event) => event.key === key && saveDraft());
}
