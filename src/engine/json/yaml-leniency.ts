// js-yaml refuses three things that people write and most readers accept. It gets a copy without them, only to find
// the layout: the values still come from the original text.

import { EVENT_ID, type Event } from "js-yaml";

const UNPRINTABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

export interface LooseText {
  text: string;
  /** Where spaces were added, as rising offsets into the copy. */
  added: readonly number[];
}

/** `except` has the original offsets of lines that must stay as they are. */
export function loosen(original: string, except?: ReadonlySet<number>): LooseText {
  return indentClosingBrackets(withoutInnerTabs(swap(original, UNPRINTABLE, "\ufffd")), except);
}

export const originalOffset = ({ added }: LooseText, offset: number) => offset - countBelow(added, offset);

/** Moving a bracket that closes nothing can hide a mistake, by making it part of the scalar above. */
export function bracketsInScalars(loose: LooseText, events: readonly Event[]): Set<number> {
  const found = new Set<number>();
  const { added } = loose;
  for (const event of events) {
    if (event.type !== EVENT_ID.SCALAR) continue;
    for (const offset of added.slice(countBelow(added, event.valueStart), countBelow(added, event.valueEnd)))
      found.add(originalOffset(loose, offset));
  }
  return found;
}

/** `replaceAll` keeps a piece for each match, and millions of those fill the heap. */
const swap = (text: string, from: string | RegExp, to: string) => text.split(from).join(to);

/** js-yaml takes a tab in `a: [1,\t2]` for indentation. */
const withoutInnerTabs = (text: string) =>
  text.includes("\t") ? text.replace(/\S.*/g, (rest) => swap(rest, "\t", " ")) : text;

/** The first line of a block scalar sets its indentation, so that one is matched with its header and left alone. */
const BRACKET_LINE = /\s[|>][+-]?[ \t]*(?:#.{0,500})?\r?\n\s*[\]}]|\n([ \t]*[\]}])/g;

/** A closing bracket often stands right below its key, which is one column too far left. */
function indentClosingBrackets(original: string, except?: ReadonlySet<number>): LooseText {
  const added: number[] = [];
  const text = original.replace(BRACKET_LINE, (found, line: string | undefined, at: number) => {
    if (!line || except?.has(at + 1)) return found;
    added.push(at + 1 + added.length);
    return `\n ${line}`;
  });
  return { text, added };
}

function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Makes an event of the copy point into the original. */
export function restoreOffsets(loose: LooseText, event: Event): void {
  const move = (offset: number) => originalOffset(loose, offset);
  if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) return;
  event.anchorStart = move(event.anchorStart);
  event.anchorEnd = move(event.anchorEnd);
  if (event.type === EVENT_ID.ALIAS) return;
  event.tagStart = move(event.tagStart);
  event.tagEnd = move(event.tagEnd);
  if (event.type === EVENT_ID.SCALAR) {
    event.valueStart = move(event.valueStart);
    event.valueEnd = move(event.valueEnd);
  } else event.start = move(event.start);
}
