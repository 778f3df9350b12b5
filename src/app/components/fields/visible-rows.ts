import type { FieldTree, Row } from "../../../worker/api.ts";

/** A row at one place in the tree. A recursive type's rows have as many places as are opened. */
export interface TreeItem {
  /** The names on the way to it, so that it keeps its state while the source is edited. */
  id: string;
  row: Row;
  parent?: TreeItem;
  level: number;
  /** Its place among its siblings, counted from 1, and their number. */
  position: number;
  siblings: number;
  /** Absent for a row with nothing inside. */
  isOpen?: boolean;
}

/** A row at the top, with the rows that it shows before anyone has touched it. */
interface Top {
  row: Row;
  opensWith?: readonly Row[];
}

/** The rows in sight, from the top down. `choices` holds what the user has opened or closed. */
export function visibleRows(
  tree: FieldTree,
  query: string,
  choices: ReadonlyMap<string, boolean>,
): TreeItem[] {
  const items: TreeItem[] = [];
  const rowsIn = ({ opens }: Row) => (opens === undefined ? [] : (tree.groups[opens] ?? []));
  const add = (siblings: readonly Top[], parent: TreeItem | undefined) => {
    const ids = new Set<string>();
    for (const [index, { row, opensWith }] of siblings.entries()) {
      const named = `${parent?.id ?? query}/${row.name}`;
      // Types of different packages can have one name.
      const id = ids.has(named) ? `${named} ${index}` : named;
      ids.add(id);
      const inner = opensWith ?? rowsIn(row);
      const isOpen = inner.length > 0 ? (choices.get(id) ?? opensWith !== undefined) : undefined;
      const level = (parent?.level ?? 0) + 1;
      const item = { id, row, parent, level, position: index + 1, siblings: siblings.length, isOpen };
      items.push(item);
      if (isOpen)
        add(
          inner.map((child) => ({ row: child })),
          item,
        );
    }
  };
  const tops = query
    ? search(tree.types, query, rowsIn)
    : tree.roots.map((row, index) => ({ row, opensWith: index === 0 ? rowsIn(row) : undefined }));
  add(tops, undefined);
  return items;
}

/** Lets `traceId` find `trace_id`. */
const plain = (text: string) => text.toLowerCase().replaceAll("_", "");

/** Each type that has the words in its name, or else with those of its rows that do. The closest names come first. */
function search(types: readonly Row[], query: string, rowsIn: (row: Row) => readonly Row[]): Top[] {
  const words = plain(query)
    .split(/[\s.]+/)
    .filter(Boolean);
  const has = (text: string) => words.every((word) => plain(text).includes(word));
  const rankOf = ({ name }: Row) => [plain(name) === words.join(""), has(name), true].indexOf(true);
  const found = types.flatMap((row) => {
    if (has(row.name))
      return [{ row, opensWith: rankOf(row) === 0 ? rowsIn(row) : undefined, rank: rankOf(row) }];
    const inner = rowsIn(row).filter(({ name, type = "", description = "" }) =>
      has(`${row.name} ${name} ${type} ${firstLine(description)}`),
    );
    // A type goes before a field whose name is as close.
    const rank = inner.reduce((best, child) => Math.min(best, rankOf(child)), 2) + 0.5;
    return inner.length > 0 ? [{ row, opensWith: inner, rank }] : [];
  });
  return found.sort((a, b) => a.rank - b.rank);
}

export const firstLine = (text: string) => text.trim().split("\n", 1)[0] ?? "";
