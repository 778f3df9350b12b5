import type { Diagnostic } from "../diagnostic.ts";
import { isNode, type Records } from "../json/read-lines.ts";
import { child, countValues, type JsonNode, toValue } from "../json/tree.ts";
import { LIMITS } from "../limits.ts";
import { show } from "../text/words.ts";
import { betterFit } from "./best-fit.ts";
import { type Finding, nodeAt, type Path, pathKey, pathOfKey } from "./finding.ts";
import { type Judgement, judge, refusalFinding } from "./judge.ts";
import type { Difference } from "./report.ts";
import { MOST_WARNINGS } from "./schema/unchecked.ts";
import type { Setting } from "./setting.ts";
import type { Spelling } from "./spelling.ts";
import type { Tally } from "./tally.ts";

const MOST_DUPLICATES = 100;
const CUT_SHORT: Finding = {
  severity: "note",
  code: "more-findings",
  message: "This payload has so many findings that only the first are listed.",
  path: [],
};

type Mismatch = ReturnType<Spelling["mismatch"]>;

/** Puts the items of each top-level list in its place. */
export function itemsOf({ records, diagnostics }: Records): Records {
  const items = records.flatMap<JsonNode | Diagnostic>((record) =>
    isNode(record) && record.kind === "array" ? record.items : [record],
  );
  return { records: items, diagnostics };
}

/** Adds records that were read with their positions to a tally. Throws where the schema sends Ajv round in circles. */
export async function checkRecords(
  { records, diagnostics }: Records,
  setting: Setting,
  tally: Tally,
  onRecord?: (count: number) => void,
): Promise<void> {
  for (const found of diagnostics) if (found.code !== "duplicate-key") tally.report.diagnostics.push(found);
  const duplicatesIn = duplicateFinder(diagnostics.filter(({ code }) => code === "duplicate-key"));
  for (const record of records) {
    onRecord?.(tally.report.count);
    if (!isNode(record)) tally.addUnreadable(record);
    else if (isTooLarge(record)) tally.addTooLarge(record);
    else await checkRecord(record, duplicatesIn(record), setting, tally);
  }
}

function isTooLarge(record: JsonNode): boolean {
  return record.end - record.start > LIMITS.payloadValues && countValues(record) > LIMITS.payloadValues;
}

async function checkRecord(
  node: JsonNode,
  duplicates: readonly Finding[],
  setting: Setting,
  tally: Tally,
): Promise<void> {
  const { codec, subject, alternatives, spelling, sharesJson } = setting;
  const { report } = tally;
  const value = toValue(node);
  const judged = judge(value, setting, (path) => numberText(node, path));
  const [duplicate] = duplicates;
  const judgement = duplicate ? withDuplicate(judged, duplicate) : judged;
  const { isValid, parses, parsed, schemaErrors } = judgement;
  const unchecked = setting.unchecked.find(node);
  const mismatch = sharesJson && codec ? spelling.mismatch(value, codec) : undefined;
  offerSpelling([...schemaErrors, ...unchecked], mismatch);
  tally.start(node);
  for (const finding of duplicates) tally.say(finding);
  tally.add(judgement);
  for (const finding of [...unchecked, ...rootKeyNote(node, setting)]) tally.say(finding);
  if (judgement.isCut || unchecked.length >= MOST_WARNINGS || duplicates.length >= MOST_DUPLICATES)
    tally.say(CUT_SHORT);
  if (report.count === 1) {
    report.betterFit = betterFit(value, subject, alternatives);
    if (parses && codec && parsed) report.wire = codec.wire(parsed, value);
  }
  const refusal = isValid && refusalFinding(judgement);
  if (refusal) tally.say(refusal);
  if (refusal || (parses && schemaErrors.length > 0))
    report.difference ??=
      evidentDifference(duplicate, mismatch) ??
      (await setting.explain(value, !refusal, judgement.rules?.hold === true));
}

/** Keys that protobuf knows are right as they are, so it is the schema that should change. */
function offerSpelling(findings: readonly Finding[], mismatch: Mismatch): void {
  for (const finding of findings) {
    if (!mismatch?.paths.has(pathKey(finding.path))) continue;
    finding.fix = mismatch.fix;
    if (finding.code === "unchecked-key" && finding.suggestion)
      finding.message = `The schema has this field as ${show(finding.suggestion)}, so it does not check this value.`;
  }
}

function evidentDifference(duplicate: Finding | undefined, mismatch: Mismatch): Difference | undefined {
  if (duplicate) return { reason: "A schema sees only the last of two equal keys." };
  return mismatch && { reason: mismatch.reason, fix: mismatch.fix };
}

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
  const refusal = { severity: "error" as const, path, reason: "A key is here twice.", isOnKey: true };
  return judgement.parsed
    ? { ...judgement, parses: false, parsed: { ...judgement.parsed, faults: [refusal] } }
    : judgement;
}
