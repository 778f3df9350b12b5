import { type Finding, type Gap, pathKey, valueAt } from "./finding.ts";
import type { ProtobufCodec } from "./protobuf/codec.ts";
import type { Fault } from "./protobuf/faults.ts";
import { isRecord } from "./protobuf/messages.ts";
import type { NumberText, Parsed } from "./protobuf/parse-run.ts";
import type { RuleChecker, RulesVerdict } from "./rules/rule-checker.ts";
import type { CompiledSchema } from "./schema/compiled-schema.ts";
import type { SchemaFinding } from "./schema/explain.ts";

/** The three that give a verdict. A schema with no message has only the first. */
export interface Judges {
  schema: CompiledSchema;
  codec?: ProtobufCodec;
  rules?: RuleChecker;
  /** Set where a payload is meant for a protobuf parser, so that what that rejects is an error. */
  isProtoJson: boolean;
  /** A key at the root that is for the schema alone. */
  rootKey?: string;
}

/** What the judges make of one payload. */
export interface Judgement {
  /** The schema's verdict. */
  isValid: boolean;
  /** The schema's errors, other than those that a rule has said already. */
  schemaErrors: SchemaFinding[];
  /** All that the three have found, each fault once. */
  findings: Finding[];
  /** Set when there are more than are listed. */
  isCut?: boolean;
  parsed?: Parsed;
  /** Absent when protobuf has no verdict. */
  parses?: boolean;
  rules?: RulesVerdict;
  gaps: Gap[];
}

/** What only the text of a payload shows. */
interface Written {
  numberText?: NumberText;
  duplicates?: readonly Finding[];
}

const UNRULED: Gap = {
  path: [],
  reason: "the rules apply to a parsed message, and protobuf does not parse this",
};

/** Throws where the schema sends Ajv round in circles. */
export function judge(
  payload: unknown,
  judges: Judges,
  { numberText, duplicates = [] }: Written = {},
): Judgement {
  const { errors, isCut, gaps } = judges.schema.judge(payload);
  const parsed = judges.codec?.parse(withoutKey(payload, judges.rootKey), numberText);
  const rules = parsed && judges.rules?.check(parsed);
  const isValid = errors.length === 0;
  const schemaErrors = rules && !isValid ? withoutRuled(errors, rules, payload) : errors;
  // Past the schema's cap there is no telling which faults it has found.
  const faults = isCut || !parsed ? [] : parsed.faults.filter((fault) => isValid || !isSaidBy(errors, fault));
  const findings = [
    ...(judges.isProtoJson
      ? duplicates.map((found): Finding => ({ ...found, severity: "error" }))
      : duplicates),
    ...schemaErrors,
    ...faults.map((fault) => rejection(fault, judges.isProtoJson)),
    ...(rules?.findings ?? []),
  ];
  for (const { path } of duplicates) parsed?.faults.push({ path, reason: "A key is here twice." });
  const isUnruled =
    rules?.reason && parsed?.dropped.length && !findings.some(({ severity }) => severity === "error");
  return {
    isValid,
    schemaErrors,
    findings,
    isCut: isCut || parsed?.isCut || rules?.isCut,
    parsed,
    parses: parsed?.faults.length ? false : parsed?.gaps.length === 0 || undefined,
    rules,
    gaps: [...gaps, ...(parsed?.gaps ?? []), ...(rules?.gaps ?? []), ...(isUnruled ? [UNRULED] : [])],
  };
}

function withoutKey(payload: unknown, key: string | undefined): unknown {
  if (key === undefined || !isRecord(payload) || !Object.hasOwn(payload, key)) return payload;
  return Object.fromEntries(Object.entries(payload).filter(([name]) => name !== key));
}

function withoutRuled(
  errors: SchemaFinding[],
  { findings }: RulesVerdict,
  payload: unknown,
): SchemaFinding[] {
  const said = new Set(findings.flatMap(({ severity, concerns }) => (severity === "error" ? concerns : [])));
  // A value in a spelling that the schema does not take is a matter of its own.
  const isSaid = ({ keyword, path, concerns }: SchemaFinding) =>
    concerns.some((concern) => said.has(concern)) && (keyword !== "type" || valueAt(payload, path) === null);
  return errors.filter((error) => !isSaid(error));
}

/** An error on a key that the schema does not allow says nothing of its value. */
function isSaidBy(errors: readonly SchemaFinding[], { path, isOnKey }: Fault): boolean {
  const place = pathKey(path);
  return errors.some(
    ({ keyword, concerns }) => concerns.includes(place) && (isOnKey || keyword !== "additionalProperties"),
  );
}

function rejection(
  { isUnknownKey, reason, path, isOnKey, suggestion }: Fault,
  isProtoJson: boolean,
): Finding {
  const message = `Protobuf rejects this${isUnknownKey ? " unless it ignores unknown keys" : ""}. ${reason}`;
  return {
    severity: isProtoJson && !isUnknownKey ? "error" : "warning",
    code: "protobuf-rejects",
    message,
    path,
    isOnKey,
    suggestion,
  };
}
