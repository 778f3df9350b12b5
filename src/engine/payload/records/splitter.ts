import { LIMITS } from "../../limits.ts";

/** Whole lines of a file, and the number of the first. */
export interface Passage {
  /** Absent for a line that is past the size limit. */
  text: string | undefined;
  line: number;
}

/** Lines that are no records by themselves wait for the rest of their value until they are this long together. */
const LONGEST_WAIT = 1024 * 1024;

function looksWhole(line: string): boolean {
  const text = line.trim();
  const last = text.at(-1);
  return (text[0] === "{" && last === "}") || (text[0] === "[" && last === "]");
}

/** Whether the start of a text is JSON Lines. Its last line may be cut short. */
export function looksLikeLines(start: string): boolean {
  const lines = start
    .split(/[\r\n]+/, 1000)
    .slice(0, -1)
    .filter((line) => line.trim() !== "");
  // A list with its commas on lines of their own, or a YAML stream, has up to every other line whole.
  return lines.filter(looksWhole).length * 3 > lines.length * 2;
}

/** Cuts a text that arrives in pieces into passages: a line that looks like a record, or the lines between two such. */
export class Splitter {
  private passages: Passage[] = [];
  private line = 1;
  /** The line that has not ended yet. It is dropped once it is past the limit. */
  private open: string | undefined = "";
  private waiting?: { text: string; line: number };
  private isAfterReturn = false;

  add(piece: string): Passage[] {
    const rest = this.isAfterReturn && piece.startsWith("\n") ? piece.slice(1) : piece;
    if (piece !== "") this.isAfterReturn = piece.endsWith("\r");
    const [first = "", ...others] = rest.split(rest.includes("\r") ? /\r\n?|\n/ : "\n");
    this.extend(first);
    for (const text of others) {
      this.endLine();
      this.extend(text);
    }
    return this.passages.splice(0);
  }

  end(): Passage[] {
    this.endLine();
    this.release();
    return this.passages.splice(0);
  }

  private extend(text: string): void {
    const { open } = this;
    this.open =
      open === undefined || open.length + text.length > LIMITS.sourceBytes ? undefined : open + text;
  }

  private endLine(): void {
    const { open: text, waiting } = this;
    const line = this.line++;
    this.open = "";
    // An indented line can be an item of the value that is waiting.
    if (text === undefined || (looksWhole(text) && !(waiting && /^\s/.test(text)))) {
      this.release();
      this.passages.push({ text, line });
    } else if (waiting) {
      waiting.text += `\n${text}`;
      if (text === "}" || text === "]" || waiting.text.length > LONGEST_WAIT) this.release();
    } else if (text.trim() !== "") this.waiting = { text, line };
  }

  private release(): void {
    if (this.waiting) this.passages.push(this.waiting);
    this.waiting = undefined;
  }
}
