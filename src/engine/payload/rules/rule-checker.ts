import type { Diagnostic } from "../../diagnostic.ts";
import { type Message, typesUsedBy } from "../../proto/model.ts";
import { hasOwnJson, wellKnownName } from "../../proto/well-known.ts";
import { messageOf } from "../../text/words.ts";
import { type Gap, pathKey } from "../finding.ts";
import type { Parsed, ProtobufCodec } from "../protobuf/codec.ts";
import { isPacked, isRecord, type Part } from "../protobuf/parts.ts";
import type { Spelling } from "../spelling.ts";
import { hasRules, unreadRuleFile } from "./options.ts";
import type { Pgv } from "./pgv/pgv.ts";
import type { Failure, Protovalidate } from "./protovalidate.ts";
import { pathsTo, ruledParts } from "./reach.ts";
import { type RuleFinding, ViolationPlacer } from "./violations.ts";

export interface RulesVerdict {
  /** Absent where there are no rules, or no verdict. */
  hold?: boolean;
  /** Why there is no verdict, although there are rules. */
  reason?: string;
  /** Errors for the violations, and warnings for protovalidate's inside an Any. */
  findings: RuleFinding[];
  /** Set when there are too many violations to list them all. */
  isCut?: boolean;
  gaps: Gap[];
  /** Errors in the .proto that this payload ran into. */
  faults: Diagnostic[];
}

const MOST_VIOLATIONS = 200;
const NO_ANSWER = "A rule gives no answer.";
const NOT_PARSED = "Rules are checked on the message that protobuf parses.";

/** Gives the verdict of both families of rules. The code for each is loaded only where it has rules to check. */
export class RuleChecker {
  private readonly codec: ProtobufCodec;
  private readonly spelling: Spelling;
  private readonly hasOwnPgv: boolean;
  private readonly pgv?: Promise<Pgv>;
  /** False where no payload can meet a rule of any kind. */
  readonly isNeeded: boolean;
  private readonly runners = new Map<Message, Promise<Protovalidate | string | undefined>>();

  constructor(codec: ProtobufCodec, spelling: Spelling) {
    this.codec = codec;
    this.spelling = spelling;
    const { types } = codec.loaded;
    const used = [...typesUsedBy(codec.message)].filter((type) => type.kind === "message");
    const holdsAny = used.some((type) => wellKnownName(type) === "Any");
    this.hasOwnPgv = used.some((type) => hasRules(type, "pgv"));
    if (
      this.hasOwnPgv ||
      (holdsAny && [...types.values()].some((type) => type.kind === "message" && hasRules(type, "pgv")))
    )
      this.pgv = import("./pgv/pgv.ts").then(({ Pgv }) => new Pgv(types, spelling.keyOf));
    this.isNeeded =
      holdsAny ||
      this.hasOwnPgv ||
      used.some((type) => hasRules(type, "protovalidate") || unreadRuleFile(type));
  }

  /** The errors in the rules themselves. */
  async faults(): Promise<Diagnostic[]> {
    const runner = await this.runnerFor(this.codec.message);
    if (typeof runner !== "object") return [];
    return [...runner.declarationErrors, ...runner.unusable.flatMap(({ diagnostic }) => diagnostic ?? [])];
  }

  async check({ parts, bytes, json, gaps: unknown }: Parsed): Promise<RulesVerdict> {
    const ruled = ruledParts(parts);
    const verdict = await this.validate(ruled, parts, bytes);
    await this.addPgv(verdict, bytes && json);
    // A type from a missing import may have rules of its own. What an Any holds is never validated.
    const meetsMissing =
      unknown.length > 0 && ruled.some(({ entries }) => entries.some(({ field }) => field && !field.type));
    if (verdict.hold && meetsMissing)
      Object.assign(verdict, { hold: undefined, reason: "A type is missing." });
    for (const { message, path } of ruled) {
      const absent = unreadRuleFile(message);
      if (absent)
        verdict.gaps.push({
          path,
          reason: `any rules on it cannot be read, since the descriptor set lacks "${absent}"`,
        });
    }
    for (const part of bytes ? parts.filter(isPacked) : [])
      for (const finding of await this.insideAny(part, parts)) verdict.findings.push(finding);
    return verdict;
  }

  /** `json` is absent where protobuf does not parse the payload. */
  private async addPgv(verdict: RulesVerdict, json: unknown): Promise<void> {
    if (json === undefined && this.hasOwnPgv) verdict.reason = NOT_PARSED;
    const outcome = json === undefined ? undefined : (await this.pgv)?.validate(this.codec.message, json);
    if (!outcome || !(this.hasOwnPgv || outcome.meetsRules)) return;
    // Files that are moving from one family to the other state each rule twice.
    const found = new Set(verdict.findings.map(({ path }) => pathKey(path)));
    verdict.findings.push(
      ...outcome.findings.slice(0, MOST_VIOLATIONS).filter(({ path }) => !found.has(pathKey(path))),
    );
    verdict.isCut ||= outcome.findings.length > MOST_VIOLATIONS;
    for (const gap of outcome.gaps) verdict.gaps.push(gap);
    if (outcome.gaps.length > 0) verdict.reason ??= NO_ANSWER;
    if (verdict.findings.length > 0) Object.assign(verdict, { hold: false, reason: undefined });
    else verdict.hold = verdict.reason === undefined || undefined;
  }

  private async validate(ruled: Part[], parts: Part[], bytes: Uint8Array | undefined): Promise<RulesVerdict> {
    const [start] = ruled;
    const runner = start && (await this.runnerFor(start.message));
    const none: RulesVerdict = { findings: [], gaps: [], faults: [] };
    if (!start || !runner) return none;
    if (!bytes) return { ...none, reason: NOT_PARSED };
    try {
      if (typeof runner === "string") throw new Error(runner);
      const { violations, failures } = runner.validate(bytes);
      const placer = new ViolationPlacer(parts, this.spelling.keyOf);
      const findings = violations
        .slice(0, MOST_VIOLATIONS)
        .map((violation) => placer.place(violation, start.path));
      const met = meetings([...runner.unusable, ...failures], ruled);
      const hold = findings.length > 0 ? false : met.gaps.length === 0 || undefined;
      const reason = hold === undefined ? NO_ANSWER : undefined;
      return { hold, reason, findings, isCut: violations.length > MOST_VIOLATIONS, ...met };
    } catch (error) {
      const reason = `protovalidate cannot run the rules: ${messageOf(error)}`;
      return { ...none, reason, gaps: [{ path: start.path, reason }] };
    }
  }

  /** protovalidate does not unpack an Any, so this is no part of its verdict. Whoever does unpack it will care. */
  private async insideAny(part: Part, parts: Part[]): Promise<RuleFinding[]> {
    if (hasOwnJson(part.message) || !isRecord(part.value) || !(await this.runnerFor(part.message))) return [];
    const { "@type": _, ...content } = part.value;
    const { findings } = await this.validate(
      ruledParts(parts, part),
      parts,
      this.codec.parse(content, undefined, part.message).bytes,
    );
    return findings.map((finding) => ({
      ...finding,
      severity: "warning",
      message: `${finding.message} (inside an Any, which protovalidate does not unpack)`,
    }));
  }

  /** Nothing for a message without rules, and the reason for one that the library refuses. */
  private runnerFor(message: Message): Promise<Protovalidate | string | undefined> {
    const make = async () => {
      if (
        ![...typesUsedBy(message)].some((type) => type.kind === "message" && hasRules(type, "protovalidate"))
      )
        return undefined;
      const { Protovalidate } = await import("./protovalidate.ts");
      try {
        return new Protovalidate(this.codec.loaded.files, message);
      } catch (error) {
        return messageOf(error);
      }
    };
    const runner = this.runners.get(message) ?? make();
    this.runners.set(message, runner);
    return runner;
  }
}

function meetings(
  failures: readonly Failure[],
  parts: readonly Part[],
): Pick<RulesVerdict, "gaps" | "faults"> {
  const met = failures
    .map((failure) => ({ ...failure, paths: pathsTo(failure.owner, parts, failure.isCel) }))
    .filter(({ paths }) => paths.length > 0);
  return {
    gaps: met.flatMap(({ paths, reason }) => paths.map((path) => ({ path, reason }))),
    faults: met.flatMap(({ diagnostic }) => diagnostic ?? []),
  };
}
