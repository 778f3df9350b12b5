const LINE_WIDTH = 100;
const FENCE = /^\s*(```|~~~)(?!.*(```|~~~))/;
/** Indented code, a heading or a row of a table. */
const NOT_PROSE = /^( {4}|\s*[#|])/;
const SENTENCE_END = /[.!?:;{}>][)"'*]?$/;
const OPEN_END = /(,|\b(an?|the|and|or|of|to|in|on|at|by|as|for|from|with|is|are|be|if|that))$/;
const WORD_FIRST = /^[("'`[]?[\p{L}\p{N}]/u;
/** Such as `1. First`, `a) First`, `Default: 3` and `"fast" - Skips checks`. */
const ITEM_OR_LABEL = /^(\(?(\d+|[a-z])[.)] |\S+( \S+){0,2}:( |$)|\S+ [-–—=] )/;

export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16)}`,
  );
}

/** Every line gets its own `//`, so no text can leave the comment. */
export function commentLines(paragraphs: readonly string[], indent: string): string[] {
  const width = Math.max(LINE_WIDTH - indent.length - 3, 40);
  return paragraphs
    .flatMap((paragraph) => wrapParagraph(linesOf(paragraph), width))
    .map((line) => `${indent}//${line ? ` ${line}` : ""}`);
}

function linesOf(text: string): string[] {
  return text
    .trim()
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .map((line) => line.replace(/[\p{Cc}\p{Cs}\ufeff\u202a-\u202e\u2066-\u2069]/gu, " ").trimEnd());
}

/** What does not fit on a line starts the next one, if that goes on with the same sentence. */
function wrapParagraph(lines: readonly string[], width: number): string[] {
  let overflow = "";
  let isFenced = false;
  return lines.flatMap((line, index) => {
    if (FENCE.test(line)) isFenced = !isFenced;
    const wrapped = wrap(overflow + line, width);
    const joinsNext = wrapped.length > 1 && !isFenced && goesOn(line, lines[index + 1] ?? "");
    overflow = joinsNext ? `${wrapped.pop()} ` : "";
    return wrapped;
  });
}

function goesOn(line: string, next: string): boolean {
  if (NOT_PROSE.test(line) || SENTENCE_END.test(line) || FENCE.test(next)) return false;
  if (!WORD_FIRST.test(next) || ITEM_OR_LABEL.test(next)) return false;
  // A capital may start a new sentence after one that lacks its full stop.
  return !/^\p{Lu}/u.test(next) || OPEN_END.test(line);
}

function wrap(line: string, width: number): string[] {
  if (line.length <= width) return [line];
  const lines: string[] = [];
  let current: string | undefined;
  for (const word of line.split(" ")) {
    if (current && current.length + word.length >= width) {
      lines.push(current.trimEnd());
      current = word;
    } else current = current === undefined ? word : `${current} ${word}`;
  }
  return [...lines, current ?? ""];
}
