import { create } from "zustand";
import { type FieldTree, isSplit, type Row } from "../../worker/api.ts";
import { converter, JOB_LIMIT, serialised } from "./engine.ts";
import { type Conversion, conversionOf, sideOf, updateSide, useStore } from "./store.ts";
import { goTo, scrollTo, startOf } from "./view.ts";

/** The Fields view. It is kept apart from the view's component, so that it outlasts a look at the code. */
interface Fields {
  tree?: FieldTree;
  /** The conversion that the tree is of. */
  conversion?: Conversion;
  query: string;
  /** The rows that the user has opened or closed, by their ids. */
  choices: ReadonlyMap<string, boolean>;
  selected?: string;
}

export const useFields = create<Fields>(() => ({ query: "", choices: new Map() }));

/** Brings the tree up with the output. While the source is broken, that is the last good one. */
export const loadFields = serialised(async () => {
  const conversion = conversionOf(useStore.getState());
  const { conversion: before } = useFields.getState();
  if (!conversion?.good || conversion.good === before?.good) return;
  const { value: tree } = await converter.run("fields", conversion.good.request, JOB_LIMIT);
  const isSameOutput = conversion.good.shown?.name === before?.good?.shown?.name;
  useFields.setState({ tree, conversion, ...(!isSameOutput && { query: "", selected: undefined }) });
});

export function searchFields(query: string): void {
  useFields.setState({ query, selected: undefined });
}

export function setOpen(id: string, isOpen: boolean): void {
  useFields.setState(({ choices }) => ({ choices: new Map(choices).set(id, isOpen) }));
}

/** Selects a row, and scrolls the source and the code to it without leaving the tree. */
export function selectRow(id: string, { source, code }: Row): void {
  useFields.setState({ selected: id });
  const state = useStore.getState();
  const isOnShow = sideOf(state).files[sideOf(state).active]?.path === source?.file;
  // Where only the file on show is converted, another would replace the tree.
  const convertsAll = state.direction === "to-schema" || isSplit(sideOf(state));
  if (source?.span && (isOnShow || (convertsAll && showFileOf(source.file))))
    scrollTo("source", startOf(source.span));
  if (code) scrollTo("output", startOf(code));
}

export function goToSource({ source }: Row): void {
  if (source?.span && showFileOf(source.file)) goTo("source", startOf(source.span));
}

export function goToCode({ code }: Row): void {
  if (code) goTo("output", startOf(code));
}

/** Shows an open file, and leaves the choice of output alone. Returns whether there is such a file. */
function showFileOf(path: string): boolean {
  const side = sideOf(useStore.getState());
  const active = side.files.findIndex((file) => file.path === path);
  if (active >= 0 && active !== side.active) updateSide({ active });
  return active >= 0;
}
