import type { Comments } from "../model.ts";

/**
 * A declaration's comments, attached as protoc attaches them. They are cut from the text on first
 * use, because most declarations of a large file are not in the schema that is being shown.
 */
export class SourceComments implements Comments {
  private readonly text: string;
  private readonly gapBefore: number;
  private readonly gapAfter: number;
  private before?: Gap;

  /** The gaps start after the previous declaration's last token, and after this one's `;` or `{`. */
  constructor(text: string, gapBefore: number, gapAfter: number) {
    this.text = text;
    this.gapBefore = gapBefore;
    this.gapAfter = gapAfter;
  }

  get leading(): string {
    return this.readBefore().leading;
  }

  get detached(): readonly string[] {
    return this.readBefore().detached;
  }

  get trailing(): string {
    return readGap(this.text, this.gapAfter, true).trailing;
  }

  private readBefore(): Gap {
    if (this.before) return this.before;
    let gap = readGap(this.text, this.gapBefore, false);
    const { detached } = gap;
    // Empty statements keep the detached comments before them and lose the rest.
    while (this.text[gap.end] === ";") {
      gap = readGap(this.text, gap.end + 1, false);
      for (const comment of gap.detached) detached.push(comment);
    }
    this.before = { ...gap, detached };
    return this.before;
  }
}

/** The comments between two tokens, sorted by whom they belong to. */
interface Gap {
  trailing: string;
  detached: string[];
  leading: string;
  end: number;
}

function readGap(text: string, start: number, onlyTrailing: boolean): Gap {
  const gap: Gap = { trailing: "", detached: [], leading: "", end: start };
  let at = start === 0 && text.charCodeAt(0) === 0xfeff ? 1 : start;
  let mayTrail = start > 0;
  let onFirstLine = start > 0;
  let pending: string | undefined;
  let pendingIsLine = false;
  const flush = () => {
    if (pending === undefined) return;
    if (mayTrail) gap.trailing = pending;
    else gap.detached.push(pending);
    pending = undefined;
    mayTrail = false;
  };
  while (mayTrail || !onlyTrailing) {
    at = skipSpaces(text, at);
    const second = text.charCodeAt(at) === 47 ? text[at + 1] : "";
    if (second === "/") {
      const end = text.indexOf("\n", at) + 1 || text.length;
      if (!pendingIsLine) flush();
      pending = (pending ?? "") + text.slice(at + 2, end);
      pendingIsLine = true;
      at = end;
      if (onFirstLine) flush();
    } else if (second === "*") {
      const close = text.indexOf("*/", at + 2);
      flush();
      pending = text.slice(at + 2, close < 0 ? text.length : close).replace(/\n[ \t\r\v\f]*\*?/g, "\n");
      pendingIsLine = false;
      at = skipSpaces(text, close < 0 ? text.length : close + 2);
      const endsLine = text[at] === "\n";
      // A block comment between two tokens on one line could belong to either, so it belongs to neither.
      if (onFirstLine && !endsLine && at < text.length && text[at] !== "/") mayTrail = false;
      if (onFirstLine) flush();
      if (endsLine) at++;
    } else if (text[at] === "\n") {
      at++;
      if (!onFirstLine) {
        flush();
        mayTrail = false;
      }
    } else break;
    onFirstLine = false;
  }
  if (at >= text.length || text[at] === "}") flush();
  gap.leading = pending ?? "";
  gap.end = at;
  return gap;
}

function skipSpaces(text: string, from: number): number {
  let at = from;
  for (let code = text.charCodeAt(at); ; code = text.charCodeAt(++at)) {
    // Outside comments and strings, only a web page's spaces can be beyond ASCII in a file that parses.
    if (!(code === 32 || code > 127 || (code >= 9 && code <= 13 && code !== 10))) return at;
  }
}
