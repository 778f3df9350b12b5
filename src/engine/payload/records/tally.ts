import type { Diagnostic } from "../diagnostic.ts";
import { headOf, type JsonNode } from "../json/tree.ts";
import { formatCount, LIMITS } from "../limits.ts";
import { type Finding, type Gap, pathKey, place } from "./finding.ts";
import type { Judgement } from "./judge.ts";
import type { PayloadReport } from "./report.ts";
import type { Setting } from "./setting.ts";

const MOST_PLACES = 200;
/** A cause can quote the payload, so a long file can have any number of them. */
const MOST_CAUSES = 1000;

export function withoutVerdict(
  { subject }: Setting,
  count: number,
  diagnostics: Diagnostic[],
): PayloadReport {
  return {
    subject: subject.name,
    count,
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
  private readonly file: string;
  private readonly isNumbered: boolean;
  private readonly byCause = new Map<string, Diagnostic>();
  private record = { root: undefined as JsonNode | undefined, said: new Set<string>() };

  constructor(setting: Setting, file: string, isNumbered: boolean) {
    this.report = {
      ...withoutVerdict(setting, 0, []),
      isValid: true,
      isComplete: true,
      protobuf: setting.codec ? { parses: true } : { reason: setting.withoutCodec },
    };
    this.file = file;
    this.isNumbered = isNumbered;
  }

  /** What is said after this is about that payload. One with nothing to say needs no positions. */
  start(root: JsonNode | undefined): void {
    this.report.count++;
    this.record = { root, said: new Set() };
  }

  add(judgement: Judgement): void {
    const { report } = this;
    const { isValid, schemaErrors, parses, parsed, rules, gaps } = judgement;
    report.isValid &&= isValid;
    report.validCount += Number(isValid && rules?.hold !== false);
    report.isComplete &&= gaps.length === 0;
    for (const finding of [...schemaErrors, ...(rules?.findings ?? [])]) this.say(finding);
    for (const gap of gaps) this.sayGap(gap);
    for (const fault of rules?.faults ?? []) this.once(fault.message, fault);
    // A rejection outweighs a missing verdict, and that outweighs a pass.
    if (
      parsed &&
      !parses &&
      report.protobuf.parses !== false &&
      (parses === false || report.protobuf.parses)
    ) {
      const unknown = parsed.gaps[0] && `Part of this cannot be parsed: ${parsed.gaps[0].reason}.`;
      const reason = parsed.faults[0]?.reason ?? unknown;
      report.protobuf = parses === false ? { parses, reason } : { reason };
    }
    if (rules) this.addRules(rules);
  }

  /** Counts a record that is not JSON. */
  addUnreadable(error: Diagnostic): void {
    const { report } = this;
    report.diagnostics.push({ ...error, record: ++report.count });
    report.isValid = false;
    if (report.protobuf.parses) report.protobuf = { parses: false, reason: "A record is not JSON." };
  }

  /** Such a record may well be valid, so the verdict is only incomplete. */
  addTooLarge(record: JsonNode): void {
    const { report } = this;
    const message = `This payload has more than ${formatCount(LIMITS.payloadValues)} values, which is the limit. The items of a list can be checked as records.`;
    report.count++;
    report.isComplete = false;
    report.diagnostics.push({
      severity: "error",
      code: "too-large",
      message,
      file: this.file,
      span: headOf(record),
    });
    if (report.count > 1) return;
    report.isValid = undefined;
    report.protobuf = {};
  }

  say(finding: Finding): Diagnostic | undefined {
    const { root, said } = this.record;
    if (!root || said.size === said.add(`${pathKey(finding.path)}${finding.message}`).size) return undefined;
    const diagnostic = place(finding, root, this.file);
    if (this.isNumbered) diagnostic.record = this.report.count;
    this.report.diagnostics.push(diagnostic);
    return diagnostic;
  }

  private addRules({ hold, reason, findings }: NonNullable<Judgement["rules"]>): void {
    const { report } = this;
    const broken =
      (report.rules.broken ?? 0) + findings.filter(({ severity }) => severity === "error").length;
    const why = report.rules.reason ?? reason;
    if (broken > 0) report.rules = { hold: false, broken };
    else if (why) report.rules = { reason: why };
    else if (hold) report.rules = { hold };
  }

  /** One warning for each cause, with its further places folded in. */
  private sayGap({ path, reason }: Gap): void {
    const finding: Finding = {
      severity: "warning",
      code: "incomplete",
      message: `This is not checked: ${reason}.`,
      path,
    };
    const first = this.byCause.get(reason);
    const { root, said } = this.record;
    if (!first) {
      const diagnostic = this.say(finding);
      if (diagnostic && this.byCause.size < MOST_CAUSES) this.byCause.set(reason, diagnostic);
    } else if (root && said.size < said.add(`${pathKey(path)}${finding.message}`).size) {
      first.repeats ??= [];
      if (first.repeats.length < MOST_PLACES)
        first.repeats.push({ file: this.file, span: place(finding, root, this.file).span });
    }
  }

  private once(cause: string, diagnostic: Diagnostic): void {
    if (this.byCause.has(cause)) return;
    this.byCause.set(cause, diagnostic);
    this.report.diagnostics.push(diagnostic);
  }
}
