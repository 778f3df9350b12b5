/** The comments between two tokens, sorted by whom they belong to. */
export interface Gap {
  trailing: string;
  detached: string[];
  leading: string;
  end: number;
}

/** With `onlyTrailing`, reading ends as soon as no comment can belong to the token before. */
export function readGap(text: string, start: number, onlyTrailing: boolean): Gap {
  const reader = new GapReader(text, start);
  while ((reader.mayTrail || !onlyTrailing) && reader.step());
  return reader.finish();
}

class GapReader {
  mayTrail: boolean;
  private readonly gap: Gap = { trailing: "", detached: [], leading: "", end: 0 };
  private readonly text: string;
  private at: number;
  private isOnFirstLine: boolean;
  /** The comment whose owner is not known yet. Line comments in a row are one. */
  private pending?: string;
  private isPendingLine = false;

  constructor(text: string, start: number) {
    this.text = text;
    this.at = start === 0 && text.charCodeAt(0) === 0xfeff ? 1 : start;
    this.mayTrail = start > 0;
    this.isOnFirstLine = start > 0;
  }

  /** Reads one comment or line break, if there is one before the next token. */
  step(): boolean {
    const { text } = this;
    this.at = skipSpaces(text, this.at);
    const second = text[this.at] === "/" ? text[this.at + 1] : "";
    if (second === "/") this.lineComment();
    else if (second === "*") this.blockComment();
    else if (text[this.at] === "\n") this.lineBreak();
    else return false;
    this.isOnFirstLine = false;
    return true;
  }

  finish(): Gap {
    if (this.at >= this.text.length || this.text[this.at] === "}") this.flush();
    this.gap.leading = this.pending ?? "";
    this.gap.end = this.at;
    return this.gap;
  }

  private lineComment(): void {
    const end = this.text.indexOf("\n", this.at) + 1 || this.text.length;
    if (!this.isPendingLine) this.flush();
    this.pending = (this.pending ?? "") + this.text.slice(this.at + 2, end);
    this.isPendingLine = true;
    this.at = end;
    if (this.isOnFirstLine) this.flush();
  }

  private blockComment(): void {
    const { text } = this;
    const close = text.indexOf("*/", this.at + 2);
    this.flush();
    this.pending = text
      .slice(this.at + 2, close < 0 ? text.length : close)
      .replace(/\n[ \t\r\v\f]*\*?/g, "\n");
    this.isPendingLine = false;
    this.at = skipSpaces(text, close < 0 ? text.length : close + 2);
    const next = text[this.at];
    // A block comment between two tokens on one line could belong to either, so it belongs to neither.
    if (this.isOnFirstLine && next !== undefined && next !== "\n" && next !== "/") this.mayTrail = false;
    if (this.isOnFirstLine) this.flush();
    if (next === "\n") this.at++;
  }

  private lineBreak(): void {
    this.at++;
    if (this.isOnFirstLine) return;
    this.flush();
    this.mayTrail = false;
  }

  private flush(): void {
    if (this.pending === undefined) return;
    if (this.mayTrail) this.gap.trailing = this.pending;
    else this.gap.detached.push(this.pending);
    this.pending = undefined;
    this.mayTrail = false;
  }
}

function skipSpaces(text: string, from: number): number {
  let at = from;
  for (let code = text.charCodeAt(at); ; code = text.charCodeAt(++at)) {
    // Outside comments and strings, only a web page's spaces can be beyond ASCII in a file that parses.
    if (!(code === 32 || code > 127 || (code >= 9 && code <= 13 && code !== 10))) return at;
  }
}
