import { groupBy } from "../group-by.ts";
import { decodeKey, fileName, isRelative, partsOf } from "./addresses.ts";
import type { SchemaDocument } from "./documents.ts";

/** A file that references ask for, and that neither an `$id` nor a path gives. */
export interface WantedFile {
  uri: string;
  /** As written. */
  address: string;
  /** Where the file would lie, if the address says. */
  path?: string;
  referrer: SchemaDocument;
}

/**
 * Files are often opened without their folders, or far from the address that their author gave them.
 * This pairs a wanted URI with a file of its name, where neither of them has another match as good.
 */
export function matchLoosely(
  wanted: readonly WantedFile[],
  documents: readonly SchemaDocument[],
  boundExactly: ReadonlySet<SchemaDocument>,
): Map<string, SchemaDocument> {
  const byName = groupBy(documents, ({ path }) => fileName(path));
  const pairs = wanted.flatMap((file) =>
    (byName.get(fileName(decodeKey(file.address))) ?? [])
      // A file that is known under one path is not also the one at another, though it may have a URL.
      .filter((candidate) => !(boundExactly.has(candidate) && isRelative(file.address)))
      .map((candidate) => ({ uri: file.uri, candidate, likeness: likeness(file, candidate) }))
      .filter((pair) => pair.likeness > 0),
  );
  const [byUri, byFile] = [groupBy(pairs, ({ uri }) => uri), groupBy(pairs, ({ candidate }) => candidate)];
  return new Map(
    pairs
      .filter((pair) =>
        [...(byUri.get(pair.uri) ?? []), ...(byFile.get(pair.candidate) ?? [])].every(
          (clashing) => clashing === pair || clashing.likeness < pair.likeness,
        ),
      )
      .map(({ uri, candidate }) => [uri, candidate]),
  );
}

/** How many parts the two have in common at their ends, or none if they cannot be one file. */
function likeness({ address, referrer }: WantedFile, candidate: SchemaDocument): number {
  const named = (path: string) =>
    partsOf(path)
      .filter((part) => part !== ".." && part !== "")
      .reverse();
  if (candidate === referrer && partsOf(address).length > 1) return 0;
  const [asked, held] = [named(decodeKey(address)), named(candidate.path)];
  const shared = asked.findIndex((part, index) => part !== held[index]);
  if (shared < 0) return asked.length;
  // The folders of a URL say nothing about those on a disk, but the folders of a path do.
  return shared === held.length || !isRelative(address) ? shared : 0;
}
