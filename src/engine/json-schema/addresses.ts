/** The URIs and file paths that references are made of. */

import { pointerKeys } from "../json/tree.ts";

export const encodeKey = (key: string) => encodeURIComponent(key.replace(/\p{Cs}/gu, "\ufffd"));

export function decodeKey(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function splitReference(reference: string): { address: string; fragment: string } {
  const hash = reference.indexOf("#");
  return hash < 0
    ? { address: reference, fragment: "" }
    : { address: reference.slice(0, hash), fragment: reference.slice(hash + 1) };
}

export function resolveUri(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href : undefined;
}

export const isRelative = (address: string) => !/^(\/|[a-z][\w+.-]*:)/i.test(address);

/** A path's parts without its detours. A `..` that leads above its start stays, and so does a leading slash. */
export function partsOf(path: string): string[] {
  const parts: string[] = [];
  for (const [index, part] of path.split(/[/\\]/).entries()) {
    if (part === ".." && (parts.at(-1) ?? "..") !== "..") parts.pop();
    else if (part !== "." && (part !== "" || index === 0)) parts.push(part);
  }
  return parts;
}

export const plainPath = (path: string) => partsOf(path).join("/");
export const fileName = (path: string) => partsOf(path).at(-1) ?? "";

/** Stands for the folders above the current one, so that `../a.json` and `a.json` get different URIs. */
const ABOVE = "~/".repeat(32);

export function fileUri(path: string): string {
  return new URL(partsOf(path).map(encodeKey).join("/").replace(/^\/+/, "/"), `file:///${ABOVE}`).href;
}

/** The path of the file that a relative address names, seen from the file at `from`. */
export function pathFrom(from: string, address: string): string {
  return plainPath([...partsOf(from).slice(0, -1), decodeKey(address)].join("/"));
}

/** The relative address that leads from one URI to another, if both are on one host. */
export function relativeAddress(from: string, to: string): string | undefined {
  const [start, end] = [from, to].map((uri) => (/^(https?|file):/.test(uri) ? uri.split("/") : undefined));
  if (!start || !end || start[2] !== end[2]) return undefined;
  const folders = start.slice(3, -1);
  const parts = end.slice(3);
  const differing = folders.findIndex((folder, index) => folder !== parts[index]);
  const shared = differing < 0 ? folders.length : differing;
  return "../".repeat(folders.length - shared) + parts.slice(shared).join("/");
}

/** The keys of a JSON pointer in a URI's fragment, with or without its `#` and its first slash. */
export function fragmentKeys(pointer: string): string[] {
  const fragment = decodeKey(pointer.replace(/^#/, ""));
  return pointerKeys(fragment && !fragment.startsWith("/") ? `/${fragment}` : fragment);
}
