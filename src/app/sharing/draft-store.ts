import { DIRECTIONS, type Workspace } from "../state/workspace.ts";
import { asRecord, readWorkspace, saveWorkspace } from "./format.ts";
import { loadText, removeAllBut, storeText } from "./text-store.ts";

export interface Draft {
  key: string;
  savedAt: number;
  workspace: Workspace;
}

/** A draft as it is stored, with its long texts not yet put together. */
interface Entry {
  key: string;
  savedAt: number;
  json: string;
  /** Equal for drafts that differ only in what was on show. */
  work: string;
  pieces: unknown[];
}

const PREFIX = "twinschema.draft.";
/** Format 2 is format 1 with long texts in pieces, so one reader takes both. */
const FORMAT = 2;
const LONG_TEXT = 4096;

export const newDraftKey = () =>
  `${PREFIX}${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

const piecesIn = (value: unknown): unknown[] | undefined =>
  typeof value === "object" && value !== null && "pieces" in value && Array.isArray(value.pieces)
    ? value.pieces
    : undefined;

/** Newest first. None where storage is blocked. */
export function storedEntries(): Entry[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(readEntry).sort((a, b) => b.savedAt - a.savedAt);
  } catch {
    return [];
  }
}

function readEntry(key: string): Entry[] {
  try {
    const json = localStorage.getItem(key) ?? "";
    const lists: unknown[][] = [];
    const saved = asRecord(
      JSON.parse(json, (_, value) => {
        lists.push(piecesIn(value) ?? []);
        return value;
      }),
    );
    return [{ key, savedAt: Number(saved.savedAt) || 0, json, work: workIn(saved), pieces: lists.flat() }];
  } catch {
    return [];
  }
}

function workIn(saved: Record<string, unknown>): string {
  const sides = DIRECTIONS.map((name) => asRecord(asRecord(saved.sides)[name]));
  return JSON.stringify(
    sides.map(({ files, options, previous, previousFiles, payload }) => [
      files,
      options,
      previous,
      previousFiles,
      payload,
    ]),
  );
}

export const workOf = (workspace: Workspace) => workIn(asRecord(saveWorkspace(workspace)));

export function openEntry({ key, savedAt, json }: Entry): Draft | undefined {
  try {
    const saved = asRecord(
      JSON.parse(json, (_, value) => {
        const pieces = piecesIn(value);
        return pieces ? loadText(pieces) : value;
      }),
    );
    const workspace = saved.format === 1 || saved.format === FORMAT ? readWorkspace(saved) : undefined;
    return workspace && { key, savedAt, workspace };
  } catch {
    return undefined;
  }
}

/** Returns the names of the pieces that it uses. Throws when storage is full or blocked. */
export function writeDraft(key: string, workspace: Workspace): Set<string> {
  const used = new Set<string>();
  const inPieces = (name: string, value: unknown) => {
    if (!/^(text|payload|previous)$/.test(name) || typeof value !== "string" || value.length < LONG_TEXT)
      return value;
    const pieces = storeText(value);
    for (const piece of pieces) used.add(piece);
    return { pieces };
  };
  localStorage.setItem(
    key,
    JSON.stringify({ format: FORMAT, savedAt: Date.now(), ...saveWorkspace(workspace) }, inPieces),
  );
  return used;
}

/** Removes these drafts, and then every piece that no draft uses. */
export function removeDrafts(keys: readonly string[]): void {
  try {
    for (const key of keys) localStorage.removeItem(key);
    removeAllBut(new Set(storedEntries().flatMap(({ pieces }) => pieces)));
  } catch {
    // Blocked storage has nothing to remove.
  }
}
