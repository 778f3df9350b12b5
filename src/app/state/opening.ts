import { LIMITS, sizeRefusal } from "../../engine/limits.ts";
import type { OpenFile } from "../../worker/api.ts";
import { converter, JOB_LIMIT, whileBusy } from "./engine.ts";
import { focusOnMain } from "./following.ts";
import { notifyOf, warn } from "./notices.ts";
import { replaceSide } from "./replacing.ts";
import { type Destination, offerEncodings } from "./rereading.ts";
import { useStore } from "./store.ts";
import { show } from "./view.ts";
import { hasOwnWork, isExampleText, type Tab, toTab } from "./workspace.ts";

export interface Picked {
  path: string;
  file: File;
}

const IS_PROTO = /\.(proto|binpb|pb|desc|protoset)$/i;
const IS_SCHEMA = /\.(jsonc?|ya?ml)$/i;
/** The worker reads it to learn which protos count. */
const IS_BUF_CONFIG = /\/buf(\.work)?\.yaml$/;
const SKIPPED_FOLDER = /(^|\/)(node_modules|\.[^/]+)\//;

export function pickedFrom(list: FileList | null): Picked[] {
  return [...(list ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

/** The entries must be taken before the first `await`, while the drop still lends them. */
export async function droppedFrom(transfer: DataTransfer): Promise<Picked[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry?.() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return pickedFrom(transfer.files);
  const picked: Picked[] = [];
  for (const entry of entries) {
    if (isFile(entry))
      picked.push({
        path: entry.fullPath.slice(1),
        file: await new Promise((resolve, reject) => entry.file(resolve, reject)),
      });
    else if (isFolder(entry) && !SKIPPED_FOLDER.test(`${entry.name}/`)) {
      const reader = entry.createReader();
      const next = () =>
        new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
    }
  }
  return picked;
}

const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;
const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

/** Decodes files in the worker, and reports the ones that cannot be read. */
export async function readPicked(picked: readonly Picked[], destination: Destination): Promise<Tab[]> {
  if (picked.reduce((sum, { file }) => sum + file.size, 0) > LIMITS.sourceBytes) {
    notifyOf([sizeRefusal(picked.length === 1 ? picked[0]?.path : undefined)]);
    return [];
  }
  try {
    const entries = await Promise.all(
      picked.map(async ({ path, file }) => ({ path, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    const { value, diagnostics } = await whileBusy("Opening", () =>
      converter.run("open", { entries, isText: destination !== "files" }, JOB_LIMIT),
    );
    const tabs = value?.files.map(toTab) ?? [];
    const notes = diagnostics.filter(({ code }) => code === "encoding");
    notifyOf(diagnostics.filter(({ code }) => code !== "encoding"));
    if (value && notes.length > 0) offerEncodings(value, tabs, notes, destination);
    return tabs;
  } catch {
    warn("The browser could not read these files.");
    return [];
  }
}

/** Of a folder or a zip with both kinds, the protos are meant. */
export async function openSources(picked: readonly Picked[]): Promise<void> {
  const isLoose = ({ path }: Picked) => !path.includes("/");
  const inFolders = picked.filter(
    (item) => !isLoose(item) && !SKIPPED_FOLDER.test(item.path.replace(/^[^/]*/, "")),
  );
  const wanted = inFolders.some(({ path }) => IS_PROTO.test(path)) ? [IS_PROTO, IS_BUF_CONFIG] : [IS_SCHEMA];
  const chosen = [
    ...picked.filter(isLoose),
    ...inFolders.filter(({ path }) => wanted.some((kind) => kind.test(path))),
  ];
  if (picked.length > 0 && chosen.length === 0) warn("That folder has no .proto, JSON or YAML file.");
  const read = chosen.length > 0 ? await readPicked(chosen, "files") : [];
  if (read.length > 0) addSources(read);
}

/** Adds files to the direction that they belong to. */
export function addSources(read: readonly Tab[]): void {
  const state = useStore.getState();
  const isProto = (file: OpenFile) => file.isDescriptorSet || IS_PROTO.test(file.path);
  const direction = read.some(isProto)
    ? "to-schema"
    : read.some(({ path }) => IS_SCHEMA.test(path))
      ? "to-proto"
      : state.direction;
  const opened = read
    .filter((file) => direction === "to-proto" || isProto(file) || !IS_SCHEMA.test(file.path))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const side = state.sides[direction];
  const paths = new Set(opened.map(({ path }) => path));
  const own = side.files.filter(({ text }) => !isExampleText(text));
  const kept = own.filter(({ path }) => !paths.has(path));
  const next = {
    ...side,
    files: [...kept, ...opened],
    active: kept.length,
    payload: own.length === 0 && isExampleText(side.payload) ? "" : side.payload,
  };
  if (kept.length < own.length || !hasOwnWork(side))
    replaceSide(
      direction,
      next,
      kept.length < own.length ? "Files of the same path were replaced." : undefined,
    );
  else useStore.setState({ direction, sides: { ...state.sides, [direction]: next } });
  show("source");
  // Files that are added to others are often their imports, and then the work stays where it was.
  const isImport = opened.some(({ path }) =>
    kept.some(({ text }) => text.includes(`${path.replace(/^.*\//, "")}"`)),
  );
  focusOnMain(opened.length > 1 || isImport ? "all" : "file", { revealsSource: true });
}
