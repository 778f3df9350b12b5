import type { Direction } from "../../engine/options.ts";
import { shelveDraft } from "../sharing/drafts.ts";
import { notify } from "./notices.ts";
import { UNFOCUSED, updateSide, useStore } from "./store.ts";
import { scrollTo, TOP } from "./view.ts";
import { DIRECTIONS, hasOwnWork, isExampleText, type Side, type Workspace } from "./workspace.ts";

/** The one way to swap work out wholesale. What was there is shelved first, and can be brought back. */
export function replaceWorkspace(next: Workspace, message?: string): void {
  const { direction, sides } = useStore.getState();
  const losesWork = DIRECTIONS.some((name) => next.sides[name] !== sides[name] && hasOwnWork(sides[name]));
  if (losesWork) shelveDraft();
  showWorkspace(next);
  const action = { label: "Bring it back", run: () => replaceWorkspace({ direction, sides }) };
  if (losesWork) notify({ text: `${message ?? ""} Your earlier work is kept under Drafts.`.trim(), action });
  else if (message) notify({ text: message });
}

export function showWorkspace(next: Workspace): void {
  useStore.setState(({ conversions, sides }) => ({
    ...next,
    ...UNFOCUSED,
    conversions: Object.fromEntries(
      DIRECTIONS.filter((name) => next.sides[name] === sides[name]).map((name) => [name, conversions[name]]),
    ),
    check: undefined,
    phonePane: "source",
    isPanelExpanded: false,
  }));
}

export function replaceSide(direction: Direction, side: Side, message?: string): void {
  replaceWorkspace({ direction, sides: { ...useStore.getState().sides, [direction]: side } }, message);
}

/** `pasted` is the text that came in at once, if any did. */
export function editPayload(payload: string, pasted?: string): void {
  updateSide({ payload });
  useStore.setState({ isPayloadMeant: true, revealsFinding: pasted === payload });
  if (pasted === payload) scrollTo("payload", TOP);
}

let lastSample: string | undefined;

/** Puts a whole new payload in place. A payload of the user's own can be brought back. */
export function replacePayload(payload: string, { isSample = false } = {}): void {
  const { direction, sides } = useStore.getState();
  const before = sides[direction].payload;
  editPayload(payload, payload);
  const isOwn = !isExampleText(before) && before !== payload && before !== lastSample;
  if (isSample) lastSample = payload;
  if (!isOwn) return;
  const run = () => {
    useStore.setState({ direction });
    replacePayload(before);
  };
  notify({ text: "The payload was replaced.", action: { label: "Bring it back", run } });
}
