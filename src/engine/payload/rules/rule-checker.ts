import type { Diagnostic } from "../../diagnostic.ts";
import { type Message, typesUsedBy } from "../../proto/model.ts";
import { hasOwnJson, wellKnownName } from "../../proto/well-known.ts";
import type { Gap } from "../finding.ts";
import type { Parsed, ProtobufCodec } from "../protobuf/codec.ts";
import { isPacked, isRecord, type Part } from "../protobuf/parts.ts";
import type { Spelling } from "../spelling.ts";
import { messageOf } from "../words.ts";
import { hasRules } from "./options.ts";
import type { Failure, Protovalidate } from "./protovalidate.ts";
import { pathsTo, ruledParts } from "./reach.ts";
import { mayHaveUnstated, UnstatedRules } from "./unstated.ts";
import { type RuleFinding, ViolationPlacer } from "./violations.ts";

export interface RulesVerdict {
  /** Absent where there are no rules, or no verdict. */
  hold?: boolean;
  /** Why there is no verdict, although there are rules. */
  reason?: string;
  /** Errors for the violations, and warnings for those inside an Any. */
  findings: RuleFinding[];
  /** Set when there are too many violations to list them all. */
  isCut?: boolean;
  gaps: Gap[];
  /** Errors in the .proto that this payload ran into. */
  faults: Diagnostic[];
}

const MOST_VIOLATIONS = 200;
const NOT_PARSED = "Rules are checked on the message that protobuf parses.";

/** Gives the verdict of the `buf.validate` rules. The library is loaded only for a message that has some. */
export class RuleChecker {
  private readonly codec: ProtobufCodec;
  private readonly spelling: Spelling;
  private readonly unstated: UnstatedRules;
  /** False where no payload can meet a rule of any kind. */
  readonly isNeeded: boolean;
  private readonly runners = new Map<Message, Promise<Protovalidate | string | undefined>>();

  constructor(codec: ProtobufCodec, spelling: Spelling, isClassic: boolean) {
    this.codec = codec;
    this.spelling = spelling;
    this.unstated = new UnstatedRules(spelling, isClassic);
    this.isNeeded = [...typesUsedBy(codec.message)].some(
      (type) =>
        type.kind === "message" && (hasRules(type) || mayHaveUnstated(type) || wellKnownName(type) === "Any"),
    );
  }

  /** The errors in the rules themselves. */
  async faults(): Promise<Diagnostic[]> {
    const runner = await this.runnerFor(this.codec.message);
    if (typeof runner !== "object") return [];
    return [...runner.declarationErrors, ...runner.unusable.flatMap(({ diagnostic }) => diagnostic ?? [])];
  }

  async check({ parts, bytes, gaps: unknown }: Parsed): Promise<RulesVerdict> {
    const ruled = ruledParts(parts);
    const verdict = await this.validate(ruled, parts, bytes);
    // A type from a missing import may have rules of its own. What an Any holds is never validated.
    const meetsMissing =
      unknown.length > 0 && ruled.some(({ entries }) => entries.some(({ field }) => field && !field.type));
    if (verdict.hold && meetsMissing)
      Object.assign(verdict, { hold: undefined, reason: "A type is missing." });
    for (const part of ruled) for (const gap of this.unstated.gapsIn(part)) verdict.gaps.push(gap);
    for (const part of bytes ? parts.filter(isPacked) : [])
      for (const finding of await this.insideAny(part, parts)) verdict.findings.push(finding);
    return verdict;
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
      const reason = hold === undefined ? "A rule gives no answer." : undefined;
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
      if (![...typesUsedBy(message)].some((type) => type.kind === "message" && hasRules(type)))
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
