import type { SourceFile } from "../../engine/diagnostic.ts";
import { allOutputs } from "./exporting.ts";
import { warn } from "./notices.ts";
import { type Picked, readPicked } from "./opening.ts";
import { sideOf, updateSide, useStore } from "./store.ts";

/** One file needs no name, since it stands for whatever is converted. */
export function setPrevious(files: readonly SourceFile[]): void {
  const previousFiles = files.length > 1 ? files.map(({ path, text }) => ({ path, text })) : undefined;
  updateSide({ previous: (!previousFiles && files[0]?.text) || undefined, previousFiles });
}

export function editPrevious(path: string, text: string): void {
  const { previousFiles = [{ path, text }] } = sideOf(useStore.getState());
  setPrevious(previousFiles.map((file) => (file.path === path ? { path, text } : file)));
}

export async function pinOutputs(): Promise<void> {
  setPrevious(await allOutputs());
}

export async function openPreviousFiles(picked: readonly Picked[]): Promise<void> {
  const files = await readPicked(picked, "previous");
  if (files.length > 0) setPrevious(files);
}

/** The files import each other by their paths below the chosen folder. */
export async function openPreviousFolder(picked: readonly Picked[]): Promise<void> {
  const protos = picked.filter(({ path }) => /\.proto$/i.test(path));
  if (protos.length === 0) warn("That folder has no .proto file.");
  else await openPreviousFiles(protos.map((one) => ({ ...one, path: one.path.replace(/^[^/]*\//, "") })));
}
