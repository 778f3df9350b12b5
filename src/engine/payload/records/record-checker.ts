import { formatCount, LIMITS } from "../../limits.ts";
import { show } from "../../text/words.ts";
import { betterFit, knowsKeys } from "../best-fit.ts";
import { type Finding, isWithin, nodeAt, type Path, pathKey, valueAt } from "../finding.ts";
import { type Judgement, judge } from "../judge.ts";
import type { Difference, PayloadReport } from "../report.ts";
import type { Setting } from "../setting.ts";
import { holdsMore } from "./plain-reader.ts";
import { isPayload, MOST_DUPLICATES, type Payload, type Read } from "./read.ts";
import type { Tally } from "./tally.ts";

const CUT_SHORT: Finding = {
  severity: "note",
  code: "more-findings",
  message: "This payload has so many findings that only the first are listed.",
  path: [],
};
const TOO_LARGE: Finding = {
  severity: "error",
  code: "too-large",
  message: `This payload has more than ${formatCount(LIMITS.payloadValues)} values, which is the limit. The items of a list can be checked as records.`,
  path: [],
};

/** Checks the records of one text, whether they come all at once or a few at a time. */
export class RecordChecker {
  private readonly setting: Setting;
  private readonly tally: Tally;
  private readonly onRecord?: (count: number) => void;
  /** The first record on which the schema and protobuf disagree. */
  private disputed?: { payload: Payload; judgement: Judgement };

  constructor(setting: Setting, tally: Tally, onRecord?: (count: number) => void) {
    this.setting = setting;
    this.tally = tally;
    this.onRecord = onRecord;
  }

  /** Throws where the schema sends Ajv round in circles. */
  add({ payloads = [], diagnostics }: Read): void {
    const { tally } = this;
    for (const diagnostic of diagnostics) tally.list(diagnostic);
    for (const record of payloads) {
      this.onRecord?.(tally.report.count);
      if (!isPayload(record)) tally.addUnreadable(record);
      else if (holdsMore(record.value, record.length, LIMITS.payloadValues))
        tally.addUnchecked(record, TOO_LARGE);
      else this.check(record);
    }
  }

  async end(): Promise<PayloadReport> {
    const report = this.tally.end();
    if (this.disputed) report.difference = await this.explain(this.disputed.payload, this.disputed.judgement);
    return report;
  }

  private check(payload: Payload): void {
    const { setting, tally } = this;
    const { value, duplicates } = payload;
    const numberText = (path: Path) => {
      const node = nodeAt(payload.node(), path);
      return node?.kind === "scalar" ? node.text : undefined;
    };
    const judgement = judge(value, setting, { numberText, duplicates });
    const { isValid, parses, parsed, schemaErrors } = judgement;
    const unchecked = setting.unchecked.find(value, numberText);
    const findings = withWarnings(judgement.findings, unchecked.warnings);
    if (setting.codec && setting.rootKey && valueAt(value, [setting.rootKey]) !== undefined)
      findings.push(rootKeyNote(setting.rootKey));
    if (judgement.isCut || unchecked.isCut || duplicates.length >= MOST_DUPLICATES) findings.push(CUT_SHORT);
    tally.add(judgement);
    const listed = findings.filter(tally.admits);
    for (const finding of this.withSpellingFix(listed, value)) tally.place(finding, payload);
    tally.addGaps(judgement, payload);
    if (unchecked.skipsValues) tally.report.schemaSkipsValues = true;
    if (tally.report.count === 1) {
      tally.report.betterFit = betterFit(value, setting.subject, setting.alternatives);
      tally.report.knowsKeys = knowsKeys(value, setting.subject);
      if (parses && parsed) tally.report.wire = setting.codec?.wire(parsed, value);
    }
    if (isValid ? parses === false : parses && schemaErrors.length > 0)
      this.disputed ??= { payload, judgement };
  }

  private mismatchIn(value: unknown) {
    const { sharesJson, codec, spelling } = this.setting;
    return sharesJson && codec ? spelling.mismatch(value, codec) : undefined;
  }

  /** Keys that protobuf knows are right as they are, so it is the schema that should change. */
  private withSpellingFix(findings: Finding[], value: unknown): Finding[] {
    const mismatch = findings.length > 0 ? this.mismatchIn(value) : undefined;
    return findings.map((finding) => {
      const { code, path, suggestion } = finding;
      if (!["unchecked-key", "invalid-value"].includes(code) || !mismatch?.paths.has(pathKey(path)))
        return finding;
      const message =
        code === "unchecked-key" && suggestion
          ? `The schema has this field as ${show(suggestion)}, so it does not check this value.`
          : finding.message;
      return { ...finding, message, fix: mismatch.fix };
    });
  }

  private async explain({ value, duplicates }: Payload, judgement: Judgement): Promise<Difference> {
    if (duplicates.length > 0) return { reason: "A schema sees only the last of two equal keys." };
    const mismatch = this.mismatchIn(value);
    if (mismatch) return { reason: mismatch.reason, fix: mismatch.fix };
    const { faults = [], anys = [] } = judgement.parsed ?? {};
    return this.setting.explain(value, {
      parses: judgement.parses === true,
      rulesHold: judgement.rules?.hold === true,
      isInsideAny: faults.some(({ path }) => anys.some((any) => isWithin(path.slice(0, -1), any.path))),
    });
  }
}

/** The warning on a near miss says all there is to say of that unknown key. Protobuf's findings come last. */
function withWarnings(findings: readonly Finding[], warnings: Finding[]): Finding[] {
  if (findings.length === 0) return warnings;
  const missed = new Set(warnings.filter(({ isOnKey }) => isOnKey).map(({ path }) => pathKey(path)));
  const isSaid = ({ severity, isOnKey, path }: Finding) =>
    severity === "warning" && isOnKey && missed.has(pathKey(path));
  const isRejection = ({ code }: Finding) => code === "protobuf-rejects";
  const rejections = findings.filter((finding) => isRejection(finding) && !isSaid(finding));
  return [...findings.filter((finding) => !isRejection(finding)), ...warnings, ...rejections];
}

function rootKeyNote(key: string): Finding {
  const message =
    "Protobuf's verdict is without this key. Take it out before parsing, or ignore unknown keys.";
  return { severity: "note", code: "schema-key", message, path: [key], isOnKey: true };
}
