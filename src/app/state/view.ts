import type { SourceFile, Span } from "../../engine/diagnostic.ts";
import {
  type BottomTab,
  type DialogName,
  type OutputView,
  type Pane,
  type State,
  useStore,
} from "./store.ts";

export const TOP: Span = { start: 0, end: 0 };

/** A declaration can fill many screens, and its first line is what one looks for. */
export const startOf = ({ start }: Span): Span => ({ start, end: start });

/** Brings an editor or a tab of the lower panel into sight. */
export function show(name: "source" | "output" | BottomTab): void {
  useStore.setState(
    name === "source" || name === "output"
      ? { phonePane: name, isPanelExpanded: false }
      : { phonePane: "bottom", bottomTab: name },
  );
}

/** Shows a pane, and puts the cursor at a place in it. */
export function goTo(pane: Exclude<Pane, "builtin">, span: Span): void {
  show(pane);
  if (pane === "output") showOutputAs("code");
  setReveal(pane, { span });
}

/** Scrolls an editor to a place, and leaves the focus and the layout alone. */
export function scrollTo(pane: Pane, span: Span): void {
  setReveal(pane, { span, isQuiet: true });
}

export function setReveal(pane: Pane, reveal: State["reveals"][Pane]): void {
  useStore.setState(({ reveals }) => ({ reveals: { ...reveals, [pane]: reveal } }));
}

export function showOutputAs(outputView: OutputView): void {
  useStore.setState({ outputView });
}

export function togglePanel(): void {
  useStore.setState(({ isPanelExpanded }) => ({ isPanelExpanded: !isPanelExpanded }));
}

export function openDialog(dialog: DialogName): void {
  useStore.setState({ dialog });
}

export function openBuiltin(builtin: SourceFile, span: Span): void {
  useStore.setState({ builtin, dialog: "builtin" });
  setReveal("builtin", { span });
}
