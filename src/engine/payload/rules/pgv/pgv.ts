// protoc-gen-validate generates code for each message and has no runtime to call, so its rules are evaluated here.

import { isList } from "../../../proto/features.ts";
import type { Field, Message, Oneof } from "../../../proto/model.ts";
import { fieldsByKey } from "../../../proto/names.ts";
import { hasOwnJson, holdsNull, wellKnownName } from "../../../proto/well-known.ts";
import { familiesOf, isRequiredBy } from "../../../rules/in-force.ts";
import { listOf, show } from "../../../text/words.ts";
import { type Gap, type Path, pathKey } from "../../finding.ts";
import type { KeyOf } from "../../protobuf/decode.ts";
import { isRecord, type JsonRecord, type Types, typeNameIn } from "../../protobuf/parts.ts";
import type { RuleFinding } from "../violations.ts";
import { type FieldCheck, fieldCheck } from "./field-check.ts";

export interface PgvOutcome {
  findings: RuleFinding[];
  gaps: Gap[];
  /** Whether the payload holds any message that has rules. */
  meetsRules: boolean;
}

/** What there is to check in a message of one type. */
interface Plan {
  fields: Map<string, Field>;
  checks: Map<Field, FieldCheck>;
  requiredOneofs: Oneof[];
}

/** Checks payloads against protoc-gen-validate's rules. Its users validate what they unpack, so it goes into each Any. */
export class Pgv {
  private readonly types: Types;
  private readonly keyOf: KeyOf;
  /** Nothing for a message whose rules are switched off. */
  private readonly plans = new Map<Message, Plan | undefined>();

  constructor(types: Types, keyOf: KeyOf) {
    this.types = types;
    this.keyOf = keyOf;
  }

  /** Takes JSON that protobuf takes. */
  validate(message: Message, json: unknown): PgvOutcome {
    const outcome: PgvOutcome = { findings: [], gaps: [], meetsRules: false };
    this.visit(message, json, [], outcome);
    return outcome;
  }

  private visit(message: Message, json: unknown, path: Path, outcome: PgvOutcome): void {
    if (!isRecord(json)) return;
    if (wellKnownName(message) === "Any") {
      const packed = this.types.get(typeNameIn(`${json["@type"]}`));
      if (packed?.kind !== "message") return;
      if (hasOwnJson(packed)) this.visit(packed, json.value, [...path, "value"], outcome);
      else this.visit(packed, json, path, outcome);
      return;
    }
    const plan = hasOwnJson(message) ? undefined : this.planFor(message);
    if (!plan) return;
    outcome.meetsRules ||= plan.checks.size + plan.requiredOneofs.length > 0;
    const keys = keysOfSetFields(json, plan);
    for (const [field, check] of plan.checks)
      this.checkField(field, check, keys.get(field), json, path, outcome);
    for (const oneof of plan.requiredOneofs)
      if (!oneof.fields.some((field) => keys.has(field))) outcome.findings.push(this.unsetOneof(oneof, path));
    for (const [field, key] of keys) {
      const { type } = field;
      if (typeof type !== "object" || type.kind !== "message" || plan.checks.get(field)?.skipsNested)
        continue;
      if (!isList(field) && !field.mapKey) this.visit(type, json[key], [...path, key], outcome);
      else
        for (const [step, item] of Object.entries(json[key] ?? {}))
          this.visit(type, item, [...path, key, step], outcome);
    }
  }

  private checkField(
    field: Field,
    check: FieldCheck,
    key: string | undefined,
    json: JsonRecord,
    path: Path,
    outcome: PgvOutcome,
  ): void {
    for (const { words, step, isOnKey } of check.violations(key === undefined ? undefined : json[key])) {
      const written = key ?? [field.name, field.jsonName].find((name) => Object.hasOwn(json, name));
      const at = [...path, written ?? this.keyOf(field), ...(step === undefined ? [] : [step])];
      const concerns = [
        pathKey(at),
        pathKey([...at, "@type"]),
        ...(step === undefined ? spellings(field, path) : []),
      ];
      outcome.findings.push({
        severity: "error",
        code: "broken-rule",
        message: words,
        path: at,
        isOnKey,
        concerns,
      });
    }
    if (key === undefined) return;
    for (const name of check.unusable)
      outcome.gaps.push({
        path: [...path, key],
        reason: `protoc-gen-validate cannot use the rule ${show(name)}`,
      });
  }

  private unsetOneof({ name, fields }: Oneof, path: Path): RuleFinding {
    const keys = listOf(
      fields.map((field) => show(this.keyOf(field))),
      "or",
    );
    return {
      severity: "error",
      code: "broken-rule",
      message: `oneof ${name}: ${fields.length > 1 ? "one of " : ""}${keys} must be set`,
      path,
      concerns: [pathKey(path), ...fields.flatMap((field) => spellings(field, path))],
    };
  }

  private planFor(message: Message): Plan | undefined {
    if (!this.plans.has(message)) this.plans.set(message, planOf(message));
    return this.plans.get(message);
  }
}

function planOf(message: Message): Plan | undefined {
  if (!familiesOf(message).includes("pgv")) return undefined;
  const checks = new Map<Field, FieldCheck>();
  for (const field of message.fields) {
    const check = fieldCheck(field);
    if (check) checks.set(field, check);
  }
  const requiredOneofs = message.oneofs.filter((oneof) => isRequiredBy("pgv", oneof));
  return { fields: fieldsByKey(message), checks, requiredOneofs };
}

function keysOfSetFields(json: JsonRecord, { fields }: Plan): Map<Field, string> {
  const keys = new Map<Field, string>();
  for (const key of Object.keys(json)) {
    const field = fields.get(key);
    if (field && !field.extendee && (json[key] !== null || holdsNull(field.type))) keys.set(field, key);
  }
  return keys;
}

const spellings = ({ name, jsonName }: Field, path: Path) => [
  pathKey([...path, name]),
  pathKey([...path, jsonName]),
];
