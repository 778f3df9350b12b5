import type { Fix, Place } from "../../engine/diagnostic.ts";
import { PAYLOAD_PATH, PREVIOUS_PATH } from "../../worker/api.ts";
import { focusOn } from "./following.ts";
import { replaceSide } from "./replacing.ts";
import { conversionOf, sideOf, updateSide, useStore } from "./store.ts";
import { goTo, openDialog, TOP } from "./view.ts";
import { BLANK_NAMES, freePath, isExampleText, toTab, withDefaultsRemoved } from "./workspace.ts";

const side = () => sideOf(useStore.getState());

export function setOptions(change: Readonly<Record<string, unknown>>): void {
  updateSide({
    options: withDefaultsRemoved(useStore.getState().direction, { ...side().options, ...change }),
  });
}

export function addFile(wanted = BLANK_NAMES[useStore.getState().direction]): void {
  const { files } = side();
  updateSide({ files: [...files, toTab({ path: freePath(wanted, files), text: "" })], active: files.length });
  goTo("source", TOP);
}

export function closeFile(index: number): void {
  const { files, active, ...rest } = side();
  const closed = files[index];
  const left = files.filter((file) => file !== closed);
  const { direction } = useStore.getState();
  const next = {
    ...rest,
    files: left.length > 0 ? left : [toTab({ path: BLANK_NAMES[direction], text: "" })],
    active: Math.max(0, active - Number(index <= active)),
  };
  if (!closed || isExampleText(closed.text)) updateSide(next);
  else replaceSide(direction, next, `Closed ${closed.path}.`);
}

/** Returns why the path cannot be used, if it cannot. */
export function renameFile(index: number, typed: string): string | undefined {
  const { files } = side();
  const path = typed
    .trim()
    .replaceAll("\\", "/")
    .replace(/^\.?\/+/, "");
  if (path.split("/").some((part) => part === "" || part === ".."))
    return "Write a path such as shop/v1/order.proto.";
  if (
    path === PAYLOAD_PATH ||
    path === PREVIOUS_PATH ||
    files.some((file, other) => other !== index && file.path === path)
  )
    return "That path is taken.";
  updateSide({ files: files.map((file, other) => (other === index ? { ...file, path } : file)) });
  return undefined;
}

export function jumpTo({ file, span = TOP }: Partial<Place>): void {
  const active = side().files.findIndex(({ path }) => path === file);
  if (file === PAYLOAD_PATH) goTo("payload", span);
  else if (file === PREVIOUS_PATH || side().previousFiles?.some(({ path }) => path === file))
    openDialog("previous");
  else if (active >= 0) {
    updateSide({ active });
    focusOn(span.start);
    goTo("source", span);
  }
}

export function applyFix(fix: Fix): void {
  if (fix.kind === "options") setOptions(fix.options);
  else if (fix.kind === "add-file") addFile(fix.path);
  else applyEdits(fix);
}

function applyEdits({ file: path, edits }: Extract<Fix, { kind: "edit" }>): void {
  const state = useStore.getState();
  const { files, payload, previous = "", previousFiles } = sideOf(state);
  const edited = (text: string) =>
    edits
      .toSorted((a, b) => b.span.start - a.span.start)
      .reduce(
        (result, edit) => result.slice(0, edit.span.start) + edit.text + result.slice(edit.span.end),
        text,
      );
  const { request } = conversionOf(state) ?? {};
  // A fix holds offsets, so it fits only the very text that it was made for.
  if (path === PAYLOAD_PATH && state.check?.payload === payload) updateSide({ payload: edited(payload) });
  else if (path === PREVIOUS_PATH && request?.previous === previous)
    updateSide({ previous: edited(previous) });
  else if (request?.previousFiles === previousFiles && previousFiles?.some((file) => file.path === path))
    updateSide({
      previousFiles: previousFiles.map((file) =>
        file.path === path ? { path, text: edited(file.text) } : file,
      ),
    });
  else if (request?.files === files && files.some((file) => file.path === path)) {
    updateSide({
      files: files.map((file) => (file.path === path ? { ...file, text: edited(file.text) } : file)),
      active: files.findIndex((file) => file.path === path),
    });
  }
}
