import type { Diagnostic, Result, SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { readLines } from "../json/read-lines.ts";
import { child, type JsonNode, toValue } from "../json/tree.ts";
import { KIND, kindsOf } from "../json-schema/summary.ts";
import { jsonKey } from "../proto/names.ts";
import { betterFit, type Candidate } from "./best-fit.ts";
import { type Finding, nodeAt, type Path, pathKey, pathOfKey } from "./finding.ts";
import { type Judgement, judge, refusalFinding } from "./judge.ts";
import { decodeBytes } from "./protobuf/decode.ts";
import { wireOf } from "./protobuf/wire.ts";
import type { Difference, PayloadReport } from "./report.ts";
import type { SampleJudges } from "./samples/repair.ts";
import { makeSample } from "./samples/sample.ts";
import { type CompiledSchema, cannotValidate } from "./schema/compiled-schema.ts";
import { findUnchecked, type OtherNames } from "./schema/unchecked.ts";
import { Tally } from "./tally.ts";
import { show } from "./words.ts";

const MOST_DUPLICATES = 100;

/** What differs between checking against a .proto and against a JSON Schema. */
export interface Setting extends SampleJudges {
  subject: Candidate;
  alternatives(): readonly Candidate[];
  /** Why there is no codec. */
  withoutCodec: string;
  otherNames?: OtherNames;
  /** Why the schema disagrees with protobuf, which parses this payload or does not. */
  explain(payload: unknown, parses: boolean, hasRulesVerdict: boolean): Promise<Difference>;
  /** A stricter schema, whose samples protobuf parses too. */
  forSamples?(): Promise<CompiledSchema | undefined>;
}

/** Gives the verdicts of the schema, of protobuf and of the rules on payloads. */
export class PayloadChecker {
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  /** With `each`, the items of a top-level list are the payloads. */
  async check(payload: SourceFile, { each = false } = {}): Promise<PayloadReport> {
    const { subject, codec, withoutCodec } = this.setting;
    const read = await readValues(payload);
    const lines = read.diagnostics[0]?.code === "syntax" ? readLines(payload) : undefined;
    const [values, diagnostics] = [lines?.records ?? read.value, (lines ?? read).diagnostics];
    const blank = {
      subject: subject.name,
      count: 0,
      validCount: 0,
      isComplete: false,
      protobuf: {},
      rules: {},
    };
    if (!values) return { ...blank, diagnostics };
    const records = each
      ? values.flatMap<JsonNode | Diagnostic>((node) =>
          isNode(node) && node.kind === "array" ? node.items : [node],
        )
      : values;
    const report: PayloadReport = {
      ...blank,
      count: records.length,
      isValid: true,
      isComplete: true,
      protobuf: codec ? { parses: true } : { reason: withoutCodec },
      diagnostics: diagnostics.filter(({ code }) => code !== "duplicate-key"),
    };
    const tally = new Tally(report, payload.path, each || records.length > 1);
    const duplicatesIn = duplicateFinder(diagnostics.filter(({ code }) => code === "duplicate-key"));
    try {
      for (const record of records) {
        if (isNode(record))
          await this.checkRecord(record, record === records[0], duplicatesIn(record), tally);
        else tally.addUnreadable(record);
      }
    } catch (error) {
      return { ...blank, count: records.length, diagnostics: [...diagnostics, cannotValidate(error)] };
    }
    if (!each && this.isListOfRecords(records.filter(isNode))) report.isListOfRecords = true;
    return report;
  }

  /** A payload for the schema and the rules. Where none could be found, the nearest one comes with warnings. */
  async sample(): Promise<Result<string>> {
    try {
      return await makeSample(this.setting, await this.setting.forSamples?.());
    } catch (error) {
      return { diagnostics: [cannotValidate(error)] };
    }
  }

  /** Turns protobuf bytes, in hex or base64, into JSON. Its keys are JSON names, unless they are to be the schema's. */
  decode(text: string, { schemaKeys = false } = {}): Result<string> {
    const { codec, withoutCodec: message, spelling } = this.setting;
    if (!codec) return { diagnostics: [{ severity: "error", code: "bad-bytes", message }] };
    return decodeBytes(text, codec, schemaKeys ? spelling.keyOf : jsonKey);
  }

  private async checkRecord(
    node: JsonNode,
    isFirst: boolean,
    duplicates: readonly Finding[],
    tally: Tally,
  ): Promise<void> {
    const {
      schema,
      codec,
      subject,
      alternatives,
      spelling,
      sharesJson,
      otherNames = () => [],
    } = this.setting;
    const { report } = tally;
    const value = toValue(node);
    const judged = await judge(value, this.setting, (path) => numberText(node, path));
    const [duplicate] = duplicates;
    const judgement = duplicate ? withDuplicate(judged, duplicate) : judged;
    const { isValid, parses, parsed, rules, schemaErrors } = judgement;
    const unchecked = findUnchecked(node, schema, otherNames);
    // Keys that protobuf knows are right as they are, so it is the schema that should change.
    const mismatch = sharesJson && parsed ? spelling.mismatch(parsed.parts) : undefined;
    for (const finding of [...schemaErrors, ...unchecked]) {
      if (!mismatch?.paths.has(pathKey(finding.path))) continue;
      finding.fix = mismatch.fix;
      if (finding.code === "unchecked-key" && finding.suggestion)
        finding.message = `The schema has this field as ${show(finding.suggestion)}, so it does not check this value.`;
    }
    tally.start(node);
    for (const finding of duplicates) tally.say(finding);
    tally.add(judgement);
    for (const finding of [...unchecked, ...rootKeyNote(node, this.setting)]) tally.say(finding);
    if (isFirst) report.betterFit = betterFit(value, subject, alternatives);
    if (isFirst && parses && codec && parsed?.bytes) report.wire = wireOf(parsed.bytes, codec.message, value);
    const refusal = isValid && refusalFinding(judgement);
    if (refusal) tally.say(refusal);
    if (report.difference || !(refusal || (parses && schemaErrors.length > 0))) return;
    if (duplicate) report.difference = { reason: "A schema sees only the last of two equal keys." };
    else if (mismatch) report.difference = { reason: mismatch.reason, fix: mismatch.fix };
    else report.difference = await this.setting.explain(value, !refusal, rules?.hold !== undefined);
  }

  private isListOfRecords([list, second]: readonly JsonNode[]): boolean {
    const { root, summaries } = this.setting.schema;
    if (second || list?.kind !== "array" || list.items.length === 0) return false;
    const kinds = kindsOf(summaries.of(root));
    return (
      Boolean(kinds & KIND.object) &&
      !(kinds & KIND.array) &&
      list.items.every(({ kind }) => kind === "object")
    );
  }
}

const isNode = (record: JsonNode | Diagnostic): record is JsonNode => "kind" in record;

function rootKeyNote(payload: JsonNode, { rootKey, codec }: Setting): Finding[] {
  if (rootKey === undefined || !codec || !child(payload, rootKey)) return [];
  const message =
    "Protobuf's verdict is without this key. Take it out before parsing, or ignore unknown keys.";
  return [{ severity: "note", code: "schema-key", message, path: [rootKey], isOnKey: true }];
}

function numberText(root: JsonNode, path: Path): string | undefined {
  const node = nodeAt(root, path);
  return node?.kind === "scalar" ? node.text : undefined;
}

/** Gives, for records in their order, a warning for each key that one has twice. */
function duplicateFinder(diagnostics: readonly Diagnostic[]): (record: JsonNode) => Finding[] {
  const all = diagnostics
    .flatMap(({ message, span, repeats = [] }) =>
      [{ span }, ...repeats].map((place) => ({ message, offset: place.span?.start ?? 0 })),
    )
    .sort((a, b) => b.offset - a.offset);
  return (record) => {
    const found: Finding[] = [];
    for (let next = all.at(-1); next && next.offset < record.end; next = all.at(-1)) {
      all.pop();
      if (found.length >= MOST_DUPLICATES) continue;
      const path = pathOfKey(record, next.offset) ?? [];
      found.push({ severity: "warning", code: "duplicate-key", message: next.message, path, isOnKey: true });
    }
    return found;
  };
}

/** The plain value has lost the first of the two keys, so only the text shows what protobuf would reject. */
function withDuplicate(judgement: Judgement, { path }: Finding): Judgement {
  const refusal = { path, reason: "A key is here twice.", isOnKey: true };
  return judgement.parsed
    ? { ...judgement, parses: false, parsed: { ...judgement.parsed, refusal } }
    : judgement;
}
