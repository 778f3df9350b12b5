import diffSequences from "@jest/diff-sequences";

/** A run of lines that differ, counted from 1 in the new text. Where lines were only removed, `count` is 0. */
export interface Change {
  line: number;
  count: number;
}

/** About a second's work. The comparison is quadratic for texts that share their lines in another order. */
const MOST_COMPARISONS = 50_000_000;
const GIVE_UP = Symbol("too many differences");

/** A comma that a line gains because another follows it is no change. */
const linesOf = (text: string) => text.split("\n").map((line) => line.replace(/,$/, ""));

/** Where `after` differs from `before`. Returns nothing if they differ too much to tell. */
export function changesBetween(before: string, after: string): Change[] | undefined {
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  const pairs = commonLines(oldLines, newLines);
  if (!pairs) return undefined;
  const changes: Change[] = [];
  let [oldNext, newNext] = [0, 0];
  for (const [oldAt, newAt] of [...pairs, [oldLines.length, newLines.length] as const]) {
    if (oldAt > oldNext || newAt > newNext) changes.push({ line: newNext + 1, count: newAt - newNext });
    [oldNext, newNext] = [oldAt + 1, newAt + 1];
  }
  return changes;
}

/** The indexes of the lines that stay, in the old text and the new. */
function commonLines(oldLines: string[], newLines: string[]): [number, number][] | undefined {
  // Lines that only one text has cannot stay, and leaving them out makes the search far shorter.
  const sharedWith = (lines: string[], others: Set<string>) =>
    lines.flatMap((text, at) => (others.has(text) ? [{ text, at }] : []));
  const [olds, news] = [sharedWith(oldLines, new Set(newLines)), sharedWith(newLines, new Set(oldLines))];
  const pairs: [number, number][] = [];
  let comparisons = 0;
  const isSame = (oldIndex: number, newIndex: number) => {
    if (++comparisons > MOST_COMPARISONS) throw GIVE_UP;
    return olds[oldIndex]?.text === news[newIndex]?.text;
  };
  try {
    diffSequences(olds.length, news.length, isSame, (length, oldIndex, newIndex) => {
      for (let step = 0; step < length; step++)
        pairs.push([olds[oldIndex + step]?.at ?? 0, news[newIndex + step]?.at ?? 0]);
    });
    return pairs;
  } catch (thrown) {
    if (thrown !== GIVE_UP) throw thrown;
    return undefined;
  }
}
