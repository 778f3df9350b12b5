import { changedOptions, type Direction, resolveOptions } from "../../engine/options.ts";
import type { OpenFile, Request } from "../../worker/api.ts";
import { EXAMPLES, type Example } from "../examples/examples.ts";

/** `id` lasts while the page is open, and ties a file to its undo history through renames. */
export interface Tab extends OpenFile {
  id: number;
}

/** One direction's work. `options` holds only what differs from the defaults. */
export interface Side extends Omit<Request, "direction" | "files"> {
  files: Tab[];
  payload: string;
  /** Whether the items of a top-level list are the payloads. */
  each?: boolean;
}

/** Everything that a draft keeps. */
export interface Workspace {
  direction: Direction;
  sides: Record<Direction, Side>;
}

export const DIRECTIONS = ["to-schema", "to-proto"] as const;
export const BLANK_NAMES = { "to-schema": "untitled.proto", "to-proto": "schema.json" };

let lastId = 0;

export function toTab({ path, text, isDescriptorSet }: OpenFile): Tab {
  return { id: ++lastId, path, text, isDescriptorSet };
}

export function exampleSide({ files, options = {}, payload }: Example): Side {
  return {
    files: Object.entries(files).map(([path, text]) => toTab({ path, text })),
    active: 0,
    options,
    payload,
  };
}

export function firstSide(direction: Direction): Side {
  const example = EXAMPLES.find((candidate) => candidate.direction === direction);
  return example ? exampleSide(example) : blankSide(direction);
}

export function blankSide(direction: Direction): Side {
  return { files: [toTab({ path: BLANK_NAMES[direction], text: "" })], active: 0, options: {}, payload: "" };
}

export function firstWorkspace(): Workspace {
  return {
    direction: "to-schema",
    sides: { "to-schema": firstSide("to-schema"), "to-proto": firstSide("to-proto") },
  };
}

export const isExampleText = (text: string) =>
  text.trim() === "" ||
  EXAMPLES.some((example) => example.payload === text || Object.values(example.files).includes(text));

/** Whether a side holds any text of the user's own. */
export function hasOwnWork({ files, payload, previous = "", previousFiles = [] }: Side): boolean {
  return ![payload, previous, ...[...files, ...previousFiles].map(({ text }) => text)].every(isExampleText);
}

export const hasPreviousProto = ({ previous, previousFiles }: Side) => Boolean(previousFiles ?? previous);

export function requestOf({ direction, sides }: Workspace): Request {
  const { payload: _, each: __, ...side } = sides[direction];
  return { direction, ...side };
}

export function withDefaultsRemoved(
  direction: Direction,
  values: Readonly<Record<string, unknown>>,
): Side["options"] {
  return changedOptions(direction, resolveOptions(direction, values));
}

export function freePath(wanted: string, files: readonly OpenFile[]): string {
  let path = wanted;
  for (let count = 2; files.some((file) => file.path === path); count++)
    path = wanted.replace(/(\.\w+)?$/, `-${count}$1`);
  return path;
}
