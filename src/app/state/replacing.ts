import type { Direction } from "../../engine/options.ts";
import { shelveDraft } from "../sharing/drafts.ts";
import { notify } from "./notices.ts";
import { updateSide, useStore } from "./store.ts";
import { DIRECTIONS, hasOwnWork, isExampleText, type Side, type Workspace } from "./workspace.ts";

/** The one way to swap work out wholesale. What was there is shelved first, and can be brought back. */
export function replaceWorkspace(next: Workspace, message?: string): void {
  const { direction, sides } = useStore.getState();
  const losesWork = DIRECTIONS.some((name) => next.sides[name] !== sides[name] && hasOwnWork(sides[name]));
  if (losesWork) shelveDraft();
  useStore.setState(({ conversions }) => ({
    ...next,
    conversions: Object.fromEntries(
      DIRECTIONS.filter((name) => next.sides[name] === sides[name]).map((name) => [name, conversions[name]]),
    ),
    check: undefined,
    cursor: undefined,
    phonePane: "source",
  }));
  const action = { label: "Bring it back", run: () => replaceWorkspace({ direction, sides }) };
  if (losesWork) notify({ text: `${message ?? ""} Your earlier work is kept under Drafts.`.trim(), action });
  else if (message) notify({ text: message });
}

export function replaceSide(direction: Direction, side: Side, message?: string): void {
  replaceWorkspace({ direction, sides: { ...useStore.getState().sides, [direction]: side } }, message);
}

/** Puts a whole new payload in place. A payload of the user's own can be brought back. */
export function replacePayload(payload: string): void {
  const { direction, sides } = useStore.getState();
  const before = sides[direction].payload;
  updateSide({ payload });
  if (isExampleText(before) || before === payload) return;
  const run = () => {
    useStore.setState({ direction });
    replacePayload(before);
  };
  notify({ text: "The payload was replaced.", action: { label: "Bring it back", run } });
}
