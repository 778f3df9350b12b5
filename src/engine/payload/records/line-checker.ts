import type { Diagnostic } from "../../diagnostic.ts";
import { readPassage } from "../../json/read-lines.ts";
import { sizeRefusal } from "../../limits.ts";
import { judge } from "../judge.ts";
import { checkRecords, itemsOf } from "../records.ts";
import type { PayloadReport } from "../report.ts";
import { cannotValidate } from "../schema/compiled-schema.ts";
import type { Setting } from "../setting.ts";
import { Tally, withoutVerdict } from "../tally.ts";
import { readPlain } from "./plain-reader.ts";
import { type Passage, Splitter } from "./splitter.ts";

export interface LineOptions {
  each: boolean;
  /** Called before each record, with the number of those that are done. */
  onRecord(count: number): void;
  /** The spans are offsets into the passage. */
  onFindings(findings: Diagnostic[], passage: Passage): void;
}

/** Checks JSON Lines that arrive in pieces. It keeps no record, and hands each finding on instead of listing it. */
export class LineChecker {
  private readonly setting: Setting;
  private readonly path: string;
  private readonly options: LineOptions;
  private readonly tally: Tally;
  private readonly splitter = new Splitter();
  private hasFailed = false;

  constructor(setting: Setting, path: string, options: LineOptions) {
    this.setting = setting;
    this.path = path;
    this.options = options;
    this.tally = new Tally(setting, path, true);
  }

  /** Resolves to false once the schema has proved unusable, so that no more need be read. */
  async add(piece: string): Promise<boolean> {
    await this.checkAll(this.splitter.add(piece));
    return !this.hasFailed;
  }

  async end(): Promise<PayloadReport> {
    if (!this.hasFailed) await this.checkAll(this.splitter.end());
    const { report } = this.tally;
    return this.hasFailed ? withoutVerdict(this.setting, report.count, []) : report;
  }

  private async checkAll(passages: readonly Passage[]): Promise<void> {
    const { report } = this.tally;
    for (const passage of passages) {
      this.options.onRecord(report.count);
      try {
        const value = this.plainValue(passage);
        if (value === undefined || !(await this.addIfSound(value))) await this.checkWithPositions(passage);
      } catch (error) {
        report.diagnostics.push(cannotValidate(error));
        this.hasFailed = true;
      }
      if (report.diagnostics.length > 0) this.options.onFindings(report.diagnostics.splice(0), passage);
      if (this.hasFailed) return;
    }
  }

  private plainValue({ text }: Passage): unknown {
    // The report says more about the first record.
    if (text === undefined || this.tally.report.count === 0) return undefined;
    const value = readPlain(text, this.setting);
    return this.options.each && Array.isArray(value) ? undefined : value;
  }

  private async addIfSound(value: unknown): Promise<boolean> {
    const judgement = judge(value, this.setting);
    const { isValid, parsed, rules, gaps } = judgement;
    if (!isValid || parsed?.faults.length || gaps.length > 0 || rules?.findings.length) return false;
    this.tally.start(undefined);
    this.tally.add(judgement);
    return true;
  }

  private async checkWithPositions({ text }: Passage): Promise<void> {
    const { path, setting, tally } = this;
    const read =
      text === undefined ? { records: [sizeRefusal(path)], diagnostics: [] } : readPassage({ path, text });
    await checkRecords(this.options.each ? itemsOf(read) : read, setting, tally, this.options.onRecord);
  }
}
