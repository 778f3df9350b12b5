import { type Finding, type Gap, valueAt } from "./finding.ts";
import type { ProtobufCodec } from "./protobuf/codec.ts";
import { isRecord } from "./protobuf/messages.ts";
import type { NumberText, Parsed } from "./protobuf/parser.ts";
import type { RuleChecker, RulesVerdict } from "./rules/rule-checker.ts";
import type { CompiledSchema } from "./schema/compiled-schema.ts";
import type { SchemaFinding } from "./schema/explain.ts";

/** The three that give a verdict. A schema with no message has only the first. */
export interface Judges {
  schema: CompiledSchema;
  codec?: ProtobufCodec;
  rules?: RuleChecker;
  /** A key at the root that is for the schema alone. */
  rootKey?: string;
}

/** What the judges make of one payload. */
export interface Judgement {
  isValid: boolean;
  /** The schema's errors, other than those that a rule has said already. */
  schemaErrors: SchemaFinding[];
  /** Set when the schema or the rules have more errors than they list. */
  isCut?: boolean;
  parsed?: Parsed;
  /** Absent when protobuf has no verdict. */
  parses?: boolean;
  rules?: RulesVerdict;
  gaps: Gap[];
}

/** Throws where the schema sends Ajv round in circles. */
export function judge(payload: unknown, judges: Judges, numberText?: NumberText): Judgement {
  const { errors, isCut, gaps } = judges.schema.judge(payload);
  const parsed = judges.codec?.parse(withoutKey(payload, judges.rootKey), numberText);
  const rules = parsed && judges.rules?.check(parsed);
  const isValid = errors.length === 0;
  const said = new Set(
    rules?.findings.flatMap(({ severity, concerns }) => (severity === "error" ? concerns : [])),
  );
  // A value in a spelling that the schema does not take is a matter of its own.
  const isSaid = ({ keyword, path, concerns }: SchemaFinding) =>
    concerns.some((concern) => said.has(concern)) && (keyword !== "type" || valueAt(payload, path) === null);
  const unruled: Gap[] =
    isValid && rules?.reason && parsed?.dropped.length
      ? [{ path: [], reason: "the rules apply to a parsed message, and protobuf does not parse this" }]
      : [];
  return {
    isValid,
    schemaErrors: errors.filter((error) => !isSaid(error)),
    isCut: isCut || rules?.isCut,
    parsed,
    parses: parsed?.faults.length ? false : parsed?.gaps.length === 0 || undefined,
    rules,
    gaps: [...gaps, ...(parsed?.gaps ?? []), ...(rules?.gaps ?? []), ...unruled],
  };
}

function withoutKey(payload: unknown, key: string | undefined): unknown {
  if (key === undefined || !isRecord(payload) || !Object.hasOwn(payload, key)) return payload;
  return Object.fromEntries(Object.entries(payload).filter(([name]) => name !== key));
}

export function refusalFinding({ parsed }: Judgement): Finding | undefined {
  if (!parsed?.faults[0]) return undefined;
  const { reason, severity: _, ...place } = parsed.faults[0];
  return {
    severity: "warning",
    code: "protobuf-rejects",
    message: `Protobuf rejects this. ${reason}`,
    ...place,
  };
}
