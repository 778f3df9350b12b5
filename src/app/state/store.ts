import { create } from "zustand";
import type { Diagnostic, Result, SourceFile, Span } from "../../engine/diagnostic.ts";
import type { Direction } from "../../engine/options.ts";
import type { Change, Converted, Focus, PayloadReport, Request } from "../../worker/api.ts";
import { firstWorkspace, type Side, type Workspace } from "./workspace.ts";

export type Pane = "source" | "output" | "payload" | "builtin";
export type OutputView = "code" | "fields";
export type BottomTab = "payload" | "problems" | "bytes";
export type DialogName = "help" | "drafts" | "previous" | "flags" | "builtin";

export interface Notice {
  id: number;
  text: string;
  isWarning?: boolean;
  /** Like a warning, it stays until it is dismissed. */
  stays?: boolean;
  action?: { label: string; run(): void };
  /** The notice stays after a choice, with the text that `choose` gives. */
  choice?: {
    label: string;
    options: { value: string; label: string }[];
    choose(value: string): Promise<string>;
  };
}

export interface Conversion {
  request: Request;
  diagnostics: Diagnostic[];
  /** The last good result, which stays while the source is broken. */
  good?: Converted & { request: Request };
  isStale: boolean;
  /** Set once another text has taken the place of its source, so that it is no use even as a stale one. */
  isReplaced?: boolean;
}

export interface State extends Workspace {
  conversions: Partial<Record<Direction, Conversion>>;
  /** What the last change of options did to the output, whose text is `after`. Without `places`, too much to tell. */
  changes?: { after: string; places?: Change[] };
  /** The verdicts, with the payload that they are about. */
  check?: Result<PayloadReport> & { payload: string; direction: Direction };
  /** What is being worked on, once that has taken long enough to show. */
  busy?: string;
  cursor?: { pane: Pane; offset: number };
  /** The place that each editor is about to show. A quiet one only scrolls, and leaves the cursor alone. */
  reveals: Partial<Record<Pane, { span: Span; isQuiet?: boolean }>>;
  outputView: OutputView;
  /** Where the output and the payload's message are about to move. */
  focus?: Focus;
  /** Whether the user picked each of them, as opposed to the cursor. */
  picked: { output: boolean; message: boolean };
  /** The type that the source's cursor was last in. */
  typeAtCursor?: string;
  /** Set while the next output is to show its own source. */
  revealsSource?: boolean;
  /** Whether the user gave the payload for what is on show, as opposed to earlier work. */
  isPayloadMeant?: boolean;
  /** Set while the verdict on a payload that came in whole is to show its first finding. */
  revealsFinding?: boolean;
  bottomTab: BottomTab;
  /** Whether the lower panel covers the editors. */
  isPanelExpanded?: boolean;
  /** On a phone, the one pane on show. */
  phonePane: "source" | "output" | "bottom";
  dialog?: DialogName;
  /** The built-in import that its dialog shows. */
  builtin?: SourceFile;
  notices: Notice[];
}

export const useStore = create<State>(() => ({
  ...firstWorkspace(),
  conversions: {},
  picked: { output: false, message: false },
  reveals: {},
  outputView: "code",
  bottomTab: "payload",
  phonePane: "source",
  notices: [],
}));

export const sideOf = (state: State): Side => state.sides[state.direction];
export const conversionOf = (state: State): Conversion | undefined => state.conversions[state.direction];

/** The changes belong to one text, and are gone once another is on show. */
export const changesOf = (state: State) =>
  state.changes?.after === conversionOf(state)?.good?.shown?.text ? state.changes : undefined;

export function updateSide(change: Partial<Side>): void {
  useStore.setState(({ direction, sides }) => ({
    sides: { ...sides, [direction]: { ...sides[direction], ...change } },
  }));
}

/** What belongs to one source, and so is forgotten when another comes on show. */
export const UNFOCUSED = {
  cursor: undefined,
  focus: undefined,
  picked: { output: false, message: false },
  typeAtCursor: undefined,
  revealsSource: false,
  isPayloadMeant: false,
} satisfies Partial<State>;
