import type { Diagnostic } from "../../diagnostic.ts";
import { type Message, typesUsedBy } from "../../proto/model.ts";
import { hasOwnJson, wellKnownName } from "../../proto/well-known.ts";
import { messageOf } from "../../text/words.ts";
import { type Gap, isWithin, type Path, pathKey, valueAt } from "../finding.ts";
import { encode } from "../protobuf/encode.ts";
import type { KeyOf } from "../protobuf/faults.ts";
import type { LoadedTypes } from "../protobuf/loaded-types.ts";
import { keysOf } from "../protobuf/messages.ts";
import type { Parsed } from "../protobuf/parse-run.ts";
import { hasRules, unreadRuleFile } from "./options.ts";
import type { Pgv } from "./pgv/pgv.ts";
import type { Protovalidate } from "./protovalidate.ts";
import { failuresReached, ruledMessages } from "./reach.ts";
import { placeViolation, type RuleFinding } from "./violations.ts";

/** What one family of rules makes of a payload. */
export interface Outcome {
  /** Errors for the violations, and warnings for protovalidate's inside an Any. */
  findings: RuleFinding[];
  gaps: Gap[];
  /** Errors in the .proto that this payload ran into. */
  faults: Diagnostic[];
  /** Why the rules could not be run. */
  reason?: string;
}

export interface RulesVerdict extends Outcome {
  /** Absent where there are no rules, or no verdict. In the second case there is a `reason`. */
  hold?: boolean;
  /** Set when there are too many violations to list them all. */
  isCut: boolean;
}

const MOST_VIOLATIONS = 200;
const NOT_PARSED = "Rules are checked on the message that protobuf parses.";

const messagesUsedBy = (message: Message) =>
  [...typesUsedBy(message)].filter((type) => type.kind === "message");

/** Gives the verdict of both families of rules. */
export class RuleChecker {
  private readonly message: Message;
  private readonly loaded: LoadedTypes;
  private readonly keyOf: KeyOf;
  private readonly hasUnreadRules: boolean;
  private pgv?: Pgv;
  private runnerClass?: typeof Protovalidate;
  private readonly runners = new Map<Message, Protovalidate | string | undefined>();

  private constructor(message: Message, loaded: LoadedTypes, keyOf: KeyOf) {
    this.message = message;
    this.loaded = loaded;
    this.keyOf = keyOf;
    this.hasUnreadRules = messagesUsedBy(message).some(unreadRuleFile);
  }

  /** Nothing where no payload can meet a rule. The code for a family is loaded only if it has rules to check. */
  static async create(message: Message, loaded: LoadedTypes, keyOf: KeyOf): Promise<RuleChecker | undefined> {
    const checker = new RuleChecker(message, loaded, keyOf);
    const used = messagesUsedBy(message);
    const holdsAny = used.some((type) => wellKnownName(type) === "Any");
    const reachable = holdsAny ? [...loaded.types.values()].filter((type) => type.kind === "message") : used;
    if (reachable.some((type) => hasRules(type, "pgv")))
      checker.pgv = new (await import("./pgv/pgv.ts")).Pgv(used, loaded.types, keyOf);
    if (reachable.some((type) => hasRules(type, "protovalidate")))
      checker.runnerClass = (await import("./protovalidate.ts")).Protovalidate;
    return checker.pgv || checker.runnerClass || checker.hasUnreadRules ? checker : undefined;
  }

  /** The errors in the rules themselves. */
  faults(): Diagnostic[] {
    const runner = this.runnerFor(this.message);
    if (typeof runner !== "object") return [];
    return [...runner.declarationErrors, ...runner.unusable.flatMap(({ diagnostic }) => diagnostic ?? [])];
  }

  /** Where protobuf rejects a field, the rules are checked on the others. */
  check(parsed: Parsed): RulesVerdict {
    const [json, dropped] = [parsed.json(), parsed.dropped];
    const first = this.protovalidate(this.message, [], parsed);
    const second = this.pgv?.validate(this.message, json);
    const outcomes = [first, second].filter((outcome) => outcome !== undefined);
    // Files that are moving from one family to the other state each rule twice.
    const places = new Set(second && first?.findings.map(({ path }) => pathKey(path)));
    const ofPgv = second?.findings.filter(({ path }) => !places.has(pathKey(path))) ?? [];
    const all = [...(first?.findings ?? []), ...ofPgv, ...this.insideAnys(parsed)];
    const findings = all.slice(0, MOST_VIOLATIONS).filter((finding) => !followsFrom(dropped, finding));
    const sound = dropped.length > 0 ? [] : outcomes;
    const gaps = sound.flatMap((outcome) => outcome.gaps);
    const isBroken = findings.some(({ severity }) => severity === "error");
    const reason = outcomes.length > 0 && !isBroken ? this.whyNoVerdict(parsed, first, gaps) : undefined;
    return {
      hold: outcomes.length > 0 && !reason ? !isBroken : undefined,
      reason,
      findings,
      isCut: all.length > MOST_VIOLATIONS,
      gaps: this.hasUnreadRules ? [...gaps, ...this.unreadRules(json)] : gaps,
      faults: sound.flatMap(({ faults }) => faults),
    };
  }

  private whyNoVerdict(parsed: Parsed, first: Outcome | undefined, gaps: readonly Gap[]): string | undefined {
    if (parsed.dropped.length > 0) return NOT_PARSED;
    if (gaps.length > 0) return first?.reason ?? "A rule gives no answer.";
    // A type from a missing import may have rules of its own.
    const meetsMissing =
      parsed.gaps.length > 0 &&
      ruledMessages(this.message, parsed.json()).some(({ message, json }) =>
        Object.keys(json).some((key) => !keysOf(message).get(key)?.type),
      );
    return meetsMissing ? "A type is missing." : undefined;
  }

  private unreadRules(json: unknown): Gap[] {
    return ruledMessages(this.message, json).flatMap(({ message, path }) => {
      const absent = unreadRuleFile(message);
      const reason = `any rules on it cannot be read, since the descriptor set lacks "${absent}"`;
      return absent ? [{ path, reason }] : [];
    });
  }

  /** Nothing for a message without such rules. */
  private protovalidate(message: Message, path: Path, parsed: Parsed): Outcome | undefined {
    const runner = this.runnerFor(message);
    if (!runner) return undefined;
    const json = valueAt(parsed.json(), path);
    try {
      if (typeof runner === "string") throw new Error(runner);
      // From JSON, protobuf-es would not round a float, would rewrite the URL of an Any, and would refuse an unknown type.
      const { violations, failures } = runner.validate(
        runner.hasFloats || parsed.anys.length > 0 ? encode(json, message, this.loaded.types) : json,
      );
      return {
        findings: violations
          .slice(0, MOST_VIOLATIONS + 1)
          .map((violation) => placeViolation(violation, { message, json, path }, this.keyOf)),
        ...failuresReached([...runner.unusable, ...failures], () => ruledMessages(message, json, path)),
      };
    } catch (error) {
      const reason = `protovalidate cannot run the rules: ${messageOf(error)}`;
      return { findings: [], gaps: [{ path, reason }], faults: [], reason };
    }
  }

  /** protovalidate does not unpack an Any, so this is no part of its verdict. Whoever does unpack it will care. */
  private insideAnys(parsed: Parsed): RuleFinding[] {
    return parsed.anys
      .flatMap(({ path, content }) =>
        content && !hasOwnJson(content) ? (this.protovalidate(content, path, parsed)?.findings ?? []) : [],
      )
      .map((finding) => ({
        ...finding,
        severity: "warning",
        message: `${finding.message} (inside an Any, which protovalidate does not unpack)`,
      }));
  }

  /** Nothing for a message without rules, and the reason for one that the library refuses. */
  private runnerFor(message: Message): Protovalidate | string | undefined {
    const { runnerClass: Runner, runners } = this;
    if (!Runner || runners.has(message)) return runners.get(message);
    try {
      const isRuled = messagesUsedBy(message).some((type) => hasRules(type, "protovalidate"));
      runners.set(message, isRuled ? new Runner(this.loaded.files, message) : undefined);
    } catch (error) {
      runners.set(message, messageOf(error));
    }
    return runners.get(message);
  }
}

/** A rule on a field that was dropped, or on what holds that field, may be broken only for the lack of it. */
function followsFrom(dropped: readonly Path[], { path, concerns }: RuleFinding): boolean {
  return dropped.some(
    (field) => isWithin(field, path) || isWithin(path, field) || concerns.includes(pathKey(field)),
  );
}
