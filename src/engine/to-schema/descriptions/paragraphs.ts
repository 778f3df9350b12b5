// Comments are Markdown by custom, wrapped to fit a source file.

const FENCE = /^\s*(```|~~~)/;
const LIST_ITEM = /^\s*(?:[-*+•]|\d+[.)])\s/;
/** Headings, tables, quotations, rules and link definitions. */
const OWN_LINE = /^\s*(?:#+\s|[|>]|[-=*_]{3,}$|\[[^\]]+\]:\s)/;
const INDENTED = /^(?: {2}|\t)/;
/** These scripts have no spaces between words, so a line break in them stands for none. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}、。，]{2}/u;

const LONGEST_TITLE = 60;

/** Makes one line of each paragraph and each list item. Code, tables and headings keep their lines. */
export function joinWrappedLines(text: string): string {
  const lines: string[] = [];
  /** What the last line is, if the next may continue it. */
  let open: "paragraph" | "item" | undefined;
  let isFenced = false;
  for (const line of text.split("\n")) {
    const isItem = LIST_ITEM.test(line);
    const isCode = isFenced || FENCE.test(line) || (INDENTED.test(line) && !isItem && open !== "item");
    const standsAlone = isCode || line.trim() === "" || OWN_LINE.test(line);
    if (FENCE.test(line)) isFenced = !isFenced;
    if (open && !standsAlone && !isItem) lines.push(continued(lines.pop() ?? "", line.trim()));
    else {
      lines.push(line);
      open = standsAlone ? undefined : isItem ? "item" : "paragraph";
    }
  }
  return lines.join("\n");
}

function continued(start: string, rest: string): string {
  return UNSPACED.test(start.slice(-1) + rest.charAt(0)) ? start + rest : `${start} ${rest}`;
}

/** Takes a first paragraph of one short line for the title. A comment that is a single sentence stays a description. */
export function splitTitle(text: string): { title?: string; rest?: string } {
  const [first = "", ...others] = text.split("\n\n");
  const isLine =
    first.length <= LONGEST_TITLE && !first.includes("\n") && !LIST_ITEM.test(first) && !OWN_LINE.test(first);
  // A line that ends in a colon leads into what follows.
  const isTitle = isLine && !(others.length > 0 ? /:$/ : /[.!?。:]$/).test(first);
  return isTitle ? { title: first, rest: others.join("\n\n") || undefined } : { rest: text };
}
