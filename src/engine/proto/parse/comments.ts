import type { Comments } from "../model.ts";
import { type Gap, readGap } from "./gaps.ts";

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
