import { fromBinary, fromJson, type JsonValue, type Registry } from "@bufbuild/protobuf";
import { CompilationError, createValidator, type Validator, type Violation } from "@bufbuild/protovalidate";
import type { Diagnostic } from "../../diagnostic.ts";
import { type Message, type ProtoFile, placeOf, typesIn, typesUsedBy } from "../../proto/model.ts";
import { familiesOf } from "../../rules/in-force.ts";
import { messageOf, show } from "../../text/words.ts";
import { compileFault } from "./expression.ts";
import { ownersIn, type RuleOwner } from "./options.ts";
import { RuleRegistries } from "./registry.ts";
import { predefinedRulesOf, type Rule, rulesOf } from "./rule-list.ts";

/** A rule that gives no answer. `reason` continues "This is not checked: ". */
export interface Failure {
  owner: RuleOwner;
  reason: string;
  /** Whether it applies to a field's zero value too, for all that anyone can tell. */
  isCel: boolean;
  /** At its place in the .proto, unless the conversion warns of it already. */
  diagnostic?: Diagnostic;
}

interface Validation {
  violations: Violation[];
  /** The rules that failed on this payload, which the violations leave out. */
  failures: Failure[];
}

const MOST_FAILURES = 20;
const MOST_VALIDATORS = 200;

/** Runs @bufbuild/protovalidate on one message type. It stops at a rule that fails, so such rules are found and left out. */
export class Protovalidate {
  /** The rules that can give no answer on any payload. */
  readonly unusable: Failure[] = [];
  /** Errors in the declarations of predefined rules. */
  readonly declarationErrors: Diagnostic[];
  readonly hasFloats: boolean;
  private readonly message: Message;
  private readonly registries: RuleRegistries;
  private readonly rules: Rule[];
  private readonly omitted = new Set<Rule>();
  private readonly silenced: Set<object>;
  private readonly validators = new Map<string, { registry: Registry; validator: Validator }>();

  /** Throws where the library refuses the files. */
  constructor(files: readonly ProtoFile[], message: Message) {
    const messages = [...typesUsedBy(message)].filter((type) => type.kind === "message");
    this.message = message;
    this.hasFloats = messages.some(({ fields }) => fields.some(({ type }) => type === "float"));
    this.registries = new RuleRegistries(files);
    const disabled = messages.filter((type) => !familiesOf(type).includes("protovalidate"));
    this.silenced = new Set(disabled.flatMap(ownersIn));
    this.rules = messages.flatMap(rulesOf);
    this.declarationErrors = files
      .flatMap((file) =>
        [file, ...typesIn(file)].flatMap((scope) => ("extensions" in scope ? scope.extensions : [])),
      )
      .flatMap(predefinedRulesOf)
      .flatMap((rule) => staticFailure(rule)?.diagnostic ?? []);
    for (const rule of this.rules) this.giveUp(rule, staticFailure(rule) ?? missingTypeFailure(rule));
    // What fails to compile does so on the empty message too.
    for (const [rule, error] of this.eliminate({}).failed)
      if (error instanceof CompilationError) this.giveUp(rule, failureOf(rule, "does not compile", error));
    for (const owner of messages.flatMap(ownersIn)) {
      const name = this.registries.unwritable.get(owner);
      if (name)
        this.unusable.push({ owner, reason: `protovalidate cannot read its rule ${name}`, isCel: false });
    }
  }

  /** Takes bytes, or JSON that the parser has returned. Throws where no rule can be blamed for a failure. */
  validate(payload: unknown): Validation {
    const { violations, failed } = this.eliminate(payload);
    return {
      violations,
      failures: [...failed].map(([rule, error]) => failureOf(rule, "fails on this payload", error)),
    };
  }

  private giveUp(rule: Rule, failure: Failure | undefined): void {
    if (!failure) return;
    this.omitted.add(rule);
    this.unusable.push(failure);
  }

  private eliminate(payload: unknown): { violations: Violation[]; failed: Map<Rule, Error> } {
    const failed = new Map<Rule, Error>();
    for (;;) {
      const result = this.run(payload, failed.keys());
      if (!(result instanceof Error)) return { violations: result, failed };
      const suspects = this.rules.filter((rule) => !failed.has(rule) && !this.omitted.has(rule));
      const errorWith = (count: number) => {
        const trial = this.run(payload, [...failed.keys(), ...suspects.slice(count)]);
        return trial instanceof Error ? trial : undefined;
      };
      // The shortest run of rules from the start that still fails ends with a culprit.
      let [low, high, error] = [0, suspects.length, result];
      while (low < high) {
        const middle = (low + high) >> 1;
        const found = errorWith(middle);
        if (found) [high, error] = [middle, found];
        else low = middle + 1;
      }
      const culprit = suspects[high - 1];
      if (!culprit || failed.size >= MOST_FAILURES) throw error;
      failed.set(culprit, error);
    }
  }

  private run(payload: unknown, without: Iterable<Rule>): Violation[] | Error {
    const left = new Set([...this.omitted, ...without]);
    const key = left.size > 0 ? this.rules.map((rule) => Number(left.has(rule))).join("") : "";
    if (this.validators.size >= MOST_VALIDATORS) this.validators.clear();
    let made = this.validators.get(key);
    if (!made) {
      const registry = this.registries.without(
        new Set([...left].map(({ literal }) => literal)),
        this.silenced,
      );
      made = { registry, validator: createValidator({ registry }) };
      this.validators.set(key, made);
    }
    const type = made.registry.getMessage(this.message.fullName);
    if (!type) throw new Error(`${this.message.fullName} is not among its descriptors`);
    // The parser has held the payload to the limit on depth, which it counts in another way.
    const options = { registry: made.registry, recursionLimit: Infinity };
    const message =
      payload instanceof Uint8Array
        ? fromBinary(type, payload, options)
        : fromJson(type, payload as JsonValue, options);
    const result = made.validator.validate(type, message);
    return result.kind === "error" ? result.error : (result.violations ?? []);
  }
}

function staticFailure(rule: Rule): Failure | undefined {
  const fault = rule.expression?.kind === "string" && compileFault(rule.expression.value, rule.self);
  return fault ? failureOf(rule, "does not compile", fault) : undefined;
}

/** Nothing can be said of a value whose type is not known, nor by an expression that reads one. */
function missingTypeFailure({ owner, name, expression, self }: Rule): Failure | undefined {
  const words = new Set(expression?.kind === "string" ? expression.value.match(/\w+/g) : []);
  const fields = typeof self === "object" && self.kind === "message" ? self.fields : [];
  const readsMissing = fields.some((field) => !field.type && words.has(field.name));
  const isOnMissing = "number" in owner && !owner.type && !/^(repeated|map)$/.test(name);
  const reason = `the rule ${show(name)} needs a type from an import that was not found`;
  return readsMissing || isOnMissing ? { owner, reason, isCel: false } : undefined;
}

function failureOf({ owner, name, literal, expression }: Rule, predicate: string, cause: unknown): Failure {
  const isCel = expression !== undefined || name.endsWith(")");
  const why = messageOf(cause)
    .replace(/^./, (first) => first.toUpperCase())
    .replace(/[^.?]$/, "$&.");
  const diagnostic: Diagnostic = {
    severity: "error",
    code: "unusable-rule",
    message: `The rule ${show(name)} ${predicate}. ${why}`,
    file: owner.file.path,
    span: expression?.span ?? literal.nameSpan ?? placeOf(owner).span,
  };
  const reason = `the rule ${show(name)} ${predicate}`;
  return { owner, reason, isCel, diagnostic: isCel || name === "oneof" ? diagnostic : undefined };
}
