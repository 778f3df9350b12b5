import type { Focus } from "../../worker/api.ts";
import { conversionOf, sideOf, updateSide, useStore } from "./store.ts";

/** Has the next conversion move the output and the payload's message to a type. */
export function focusOn(at: Focus["at"], { isTyping = false } = {}): void {
  useStore.setState(({ picked, isPayloadMeant }) => ({
    focus: { at, keepsOutput: isTyping && picked.output, keepsMessage: picked.message },
    picked: { ...picked, output: isTyping && picked.output },
    isPayloadMeant: isPayloadMeant && (isTyping || picked.message),
  }));
}

/** For a source that is new as a whole, to which no earlier choice applies. */
export function focusOnMain(at: "file" | "all", { revealsSource = false } = {}): void {
  useStore.setState({ picked: { output: false, message: false }, typeAtCursor: undefined, revealsSource });
  focusOn(at);
}

/** Typing never overrules what was picked. Moving into another type overrules a picked output. */
export function followCursor(offset: number, isTyping: boolean): void {
  const state = useStore.getState();
  const conversion = conversionOf(state);
  // The text that was just pasted is still on its way to its main message.
  if (isTyping && typeof state.focus?.at === "string") return;
  const outline = conversion?.request.active === sideOf(state).active ? conversion.good?.outline : undefined;
  const name = outline?.find(({ span }) => span.start <= offset && offset <= span.end)?.name;
  if (name !== undefined) useStore.setState({ typeAtCursor: name });
  useStore.setState({ revealsSource: false });
  if (isTyping) focusOn(offset, { isTyping });
  else if (name !== undefined && name !== state.typeAtCursor) focusOn(offset);
}

export function showFile(active: number): void {
  const state = useStore.getState();
  const { files, active: before } = sideOf(state);
  if (active === before) return;
  updateSide({ active });
  useStore.setState({ cursor: undefined, typeAtCursor: undefined });
  if (state.direction === "to-proto") focusOnMain("file");
  else if (conversionOf(state)?.good?.shown?.source?.file !== files[active]?.path) focusOn("file");
}

export function pickOutput(output: string): void {
  const state = useStore.getState();
  // The payload goes along, unless that would take it to an enum or away from a picked message.
  const { subject, subjects = [], names = [], typeNames = [] } = conversionOf(state)?.good ?? {};
  const isMessage = subjects.includes(typeNames[names.indexOf(output)] ?? "");
  updateSide({ output, message: isMessage && !state.picked.message ? undefined : subject });
  useStore.setState({
    focus: undefined,
    cursor: undefined,
    picked: { ...state.picked, output: true },
    revealsSource: true,
    isPayloadMeant: state.isPayloadMeant && state.picked.message,
  });
}

/** Without a name, the payload goes back to following the output. */
export function pickMessage(message: string | undefined): void {
  updateSide({ message });
  useStore.setState(({ picked }) => ({
    focus: undefined,
    picked: { ...picked, message: message !== undefined },
    isPayloadMeant: message !== undefined,
  }));
}
