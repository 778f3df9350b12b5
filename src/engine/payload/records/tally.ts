import type { Diagnostic } from "../../diagnostic.ts";
import { type Finding, pathKey, place } from "../finding.ts";
import type { Judgement } from "../judge.ts";
import type { PayloadReport } from "../report.ts";
import type { RulesVerdict } from "../rules/rule-checker.ts";
import type { Setting } from "../setting.ts";
import type { Payload } from "./read.ts";

const MOST_PLACES = 200;
/** A cause can quote the payload, so a long file can have any number of them. */
const MOST_CAUSES = 1000;

/** Whether a finding is to be listed. It is asked once for each, so it can count them. */
export type Admits = (finding: Pick<Finding, "code" | "severity">) => boolean;

/** For a text that cannot be read, or a schema that cannot be used. */
export function unjudged({ subject }: Setting, count: number, diagnostics: Diagnostic[]): PayloadReport {
  const isNotJson = diagnostics.some(({ code }) => code === "syntax" || code === "empty-file");
  return {
    verdict: count === 0 && isNotJson ? "invalid" : "incomplete",
    subject: subject.name,
    count,
    passedCount: 0,
    validCount: 0,
    isComplete: false,
    protobuf: {},
    rules: {},
    diagnostics,
  };
}

/** Adds the judgements of a text's payloads up into one report. */
export class Tally {
  readonly report: PayloadReport;
  readonly admits: Admits;
  private readonly file: string;
  private readonly isNumbered: boolean;
  private readonly byCause = new Map<string, Diagnostic>();
  private hasInvalid = false;

  constructor(setting: Setting, file: string, isNumbered: boolean, admits: Admits = () => true) {
    this.report = {
      ...unjudged(setting, 0, []),
      isValid: true,
      isComplete: true,
      protobuf: setting.codec ? { parses: true } : { reason: setting.withoutCodec },
    };
    this.file = file;
    this.isNumbered = isNumbered;
    this.admits = admits;
  }

  add(judgement: Judgement): void {
    const { report } = this;
    const { isValid, findings, rules, gaps } = judgement;
    const passes = isValid && !findings.some(({ severity }) => severity === "error");
    report.count++;
    report.passedCount += Number(passes);
    report.validCount += Number(isValid && rules?.hold !== false);
    report.isValid &&= isValid;
    report.isComplete &&= gaps.length === 0;
    this.hasInvalid ||= !passes;
    if (!judgement.parses) this.addRejection(judgement);
    if (rules) this.addRules(rules);
  }

  /** Counts a record that is not JSON. */
  addUnreadable(error: Diagnostic): void {
    const { report } = this;
    this.list({ ...error, record: ++report.count });
    this.hasInvalid = true;
    report.isValid = false;
    if (report.protobuf.parses || report.hasOnlyUnknownKeys)
      report.protobuf = { parses: false, reason: "A record is not JSON." };
    report.hasOnlyUnknownKeys &&= undefined;
  }

  /** Counts a record that is past a limit. It may well be valid, so the verdict is only incomplete. */
  addUnchecked(payload: Payload, why: Finding): void {
    const { report } = this;
    report.count++;
    report.isComplete = false;
    if (this.admits(why)) this.place(why, payload);
    if (report.count > 1) return;
    report.isValid = undefined;
    report.protobuf = {};
  }

  list(diagnostic: Diagnostic): void {
    if (this.admits(diagnostic)) this.report.diagnostics.push(diagnostic);
  }

  /** Lists a finding on the latest record, which has been admitted. */
  place(finding: Finding, payload: Payload): Diagnostic {
    const diagnostic = place(finding, payload.node(), this.file);
    if (this.isNumbered) diagnostic.record = this.report.count;
    this.report.diagnostics.push(diagnostic);
    return diagnostic;
  }

  end(): PayloadReport {
    const { report } = this;
    report.verdict = this.hasInvalid ? "invalid" : report.isComplete ? "valid" : "incomplete";
    return report;
  }

  /** A bad value outweighs an unknown key, that a missing verdict, and that a pass. */
  private addRejection({ parsed }: Judgement): void {
    const { report } = this;
    const fault = parsed?.faults.find(({ isUnknownKey }) => !isUnknownKey) ?? parsed?.faults[0];
    if (fault && (report.protobuf.parses !== false || (report.hasOnlyUnknownKeys && !fault.isUnknownKey))) {
      report.protobuf = { parses: false, reason: fault.reason };
      report.hasOnlyUnknownKeys = fault.isUnknownKey || undefined;
    } else if (parsed?.gaps[0] && report.protobuf.parses)
      report.protobuf = { reason: `Part of this cannot be parsed: ${parsed.gaps[0].reason}.` };
  }

  private addRules({ hold, reason, findings }: RulesVerdict): void {
    const { report } = this;
    const broken =
      (report.rules.broken ?? 0) + findings.filter(({ severity }) => severity === "error").length;
    const why = report.rules.reason ?? reason;
    if (broken > 0) report.rules = { hold: false, broken };
    else if (why) report.rules = { reason: why };
    else if (hold) report.rules = { hold };
  }

  /** One warning for each cause, with its further places folded in, and the errors in the rules that are such causes. */
  addGaps({ gaps, rules }: Judgement, payload: Payload): void {
    if (gaps.length === 0) return;
    const distinct = new Map(gaps.map((gap) => [pathKey(gap.path) + gap.reason, gap]));
    for (const { path, reason, advice = "" } of distinct.values()) {
      const message = `This is not checked: ${reason}.${advice}`;
      const finding: Finding = { severity: "warning", code: "incomplete", message, path };
      const first = this.byCause.get(reason);
      if (first) {
        first.repeats ??= [];
        if (first.repeats.length < MOST_PLACES)
          first.repeats.push({ file: this.file, span: place(finding, payload.node(), this.file).span });
      } else if (this.admits(finding)) {
        const diagnostic = this.place(finding, payload);
        if (this.byCause.size < MOST_CAUSES) this.byCause.set(reason, diagnostic);
      }
    }
    for (const fault of rules?.faults ?? []) {
      if (!this.byCause.has(fault.message)) this.report.diagnostics.push(fault);
      this.byCause.set(fault.message, fault);
    }
  }
}
