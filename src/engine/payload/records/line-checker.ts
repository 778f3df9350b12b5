import type { Diagnostic } from "../../diagnostic.ts";
import { sizeRefusal } from "../../limits.ts";
import type { PayloadReport } from "../report.ts";
import { cannotValidate } from "../schema/compiled-schema.ts";
import type { CheckOptions, Setting } from "../setting.ts";
import { readPart } from "./read.ts";
import { RecordChecker } from "./record-checker.ts";
import { type Passage, Splitter } from "./splitter.ts";
import { Tally, unjudged } from "./tally.ts";

export interface LineOptions extends CheckOptions {
  /** The spans are offsets into the passage. */
  onFindings(findings: Diagnostic[], passage: Passage): void;
}

/** Checks JSON Lines that arrive in pieces. It keeps no record, and hands each finding on instead of listing it. */
export class LineChecker {
  private readonly setting: Setting;
  private readonly path: string;
  private readonly options: LineOptions;
  private readonly tally: Tally;
  private readonly records: RecordChecker;
  private readonly splitter = new Splitter();
  private hasFailed = false;

  constructor(setting: Setting, path: string, options: LineOptions) {
    this.setting = setting;
    this.path = path;
    this.options = options;
    this.tally = new Tally(setting, path, true, options.admits);
    this.records = new RecordChecker(setting, this.tally, options.onRecord);
  }

  /** Returns false once the schema has proved unusable, so that no more need be read. */
  add(piece: string): boolean {
    this.checkAll(this.splitter.add(piece));
    return !this.hasFailed;
  }

  async end(): Promise<PayloadReport> {
    if (!this.hasFailed) this.checkAll(this.splitter.end());
    return this.hasFailed ? unjudged(this.setting, this.tally.report.count, []) : this.records.end();
  }

  private checkAll(passages: readonly Passage[]): void {
    const { path, options } = this;
    const { diagnostics } = this.tally.report;
    for (const passage of passages) {
      const { text } = passage;
      try {
        this.records.add(
          text === undefined
            ? { payloads: [sizeRefusal(path)], diagnostics: [] }
            : readPart({ path, text }, options.each ?? false),
        );
      } catch (error) {
        diagnostics.push(cannotValidate(error));
        this.hasFailed = true;
      }
      if (diagnostics.length > 0) options.onFindings(diagnostics.splice(0), passage);
      if (this.hasFailed) return;
    }
  }
}
