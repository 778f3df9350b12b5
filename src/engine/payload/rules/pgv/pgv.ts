// protoc-gen-validate generates code for each message and has no runtime to call, so its rules are evaluated here.

import type { Field, Message, Oneof } from "../../../proto/model.ts";
import { holdsNull } from "../../../proto/well-known.ts";
import { familiesOf, isRequiredBy } from "../../../rules/in-force.ts";
import { listOf, show } from "../../../text/words.ts";
import { type Path, pathKey } from "../../finding.ts";
import type { KeyOf } from "../../protobuf/faults.ts";
import { keyIn, keysOf, type MessageValue, messagesIn, type Types } from "../../protobuf/messages.ts";
import { hasRules } from "../options.ts";
import type { Outcome } from "../rule-checker.ts";
import { type RuleFinding, spellings } from "../violations.ts";
import { type FieldCheck, fieldCheck } from "./field-check.ts";

/** What there is to check in a message of one type. */
interface Plan {
  checks: Map<Field, FieldCheck>;
  requiredOneofs: Oneof[];
}

/** Checks payloads against protoc-gen-validate's rules. Its users validate what they unpack, so it goes into each Any. */
export class Pgv {
  private readonly types: Types;
  private readonly keyOf: KeyOf;
  private readonly hasOwnRules: boolean;
  /** Nothing for a message whose rules are switched off. */
  private readonly plans = new Map<Message, Plan | undefined>();

  /** `used` are the messages that a payload can hold outside an Any. */
  constructor(used: readonly Message[], types: Types, keyOf: KeyOf) {
    this.types = types;
    this.keyOf = keyOf;
    this.hasOwnRules = used.some((message) => hasRules(message, "pgv"));
  }

  /** Takes JSON that the parser has returned. Gives nothing if no rule is concerned. */
  validate(message: Message, json: unknown): Outcome | undefined {
    const outcome: Outcome = { findings: [], gaps: [], faults: [] };
    let meetsRules = this.hasOwnRules;
    for (const value of messagesIn({ message, json, path: [] }, this.enters, this.types)) {
      const plan = this.planFor(value.message);
      if (!plan || plan.checks.size + plan.requiredOneofs.length === 0) continue;
      meetsRules = true;
      const keys = keysOfSetFields(value);
      for (const [field, check] of plan.checks)
        this.checkField(field, check, keys.get(field), value, outcome);
      for (const oneof of plan.requiredOneofs)
        if (!oneof.fields.some((field) => keys.has(field)))
          outcome.findings.push(this.unsetOneof(oneof, value.path));
    }
    return meetsRules ? outcome : undefined;
  }

  private readonly enters = (field: Field): boolean => {
    const plan = field.parent && !field.extendee && this.planFor(field.parent);
    return plan ? !plan.checks.get(field)?.skipsNested : false;
  };

  private checkField(
    field: Field,
    check: FieldCheck,
    key: string | undefined,
    value: MessageValue,
    outcome: Outcome,
  ): void {
    const { json, path } = value;
    for (const { words, step, isOnKey } of check.violations(key === undefined ? undefined : json[key])) {
      const at = [...path, keyIn(value, field) ?? this.keyOf(field), ...(step === undefined ? [] : [step])];
      const concerns = [
        pathKey(at),
        pathKey([...at, "@type"]),
        ...(step === undefined ? spellings([field], path) : []),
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
      concerns: [pathKey(path), ...spellings(fields, path)],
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
  return { checks, requiredOneofs };
}

function keysOfSetFields({ message, json }: MessageValue): Map<Field, string> {
  const keys = new Map<Field, string>();
  for (const key of Object.keys(json)) {
    const field = keysOf(message).get(key);
    if (field && !field.extendee && (json[key] !== null || holdsNull(field.type))) keys.set(field, key);
  }
  return keys;
}
