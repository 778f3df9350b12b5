import { type Literal, literalBoolean, type Options, optionFlag } from "../../proto/literal.ts";
import type { Field, Message, Oneof } from "../../proto/model.ts";

export type RuleOwner = Message | Field | Oneof;

export const FIELD_RULES = "(buf.validate.field)";
export const MESSAGE_RULES = "(buf.validate.message)";
export const PREDEFINED = "(buf.validate.predefined)";

export const isRuleOption = (key: string) => key.startsWith("(buf.validate.");
export const ownersIn = (message: Message): RuleOwner[] => [message, ...message.oneofs, ...message.fields];

export function hasRules(message: Message): boolean {
  return ownersIn(message).some(({ options }) => options.size > 0 && [...options.keys()].some(isRuleOption));
}

export const isSwitchedOff = (message: Message) => optionFlag(message.options, MESSAGE_RULES, "disabled");

const identifier = (name: string): Literal => ({ kind: "identifier", name });
const FORMER_FLAGS = new Map([
  ["skipped", "IGNORE_ALWAYS"],
  ["ignore_empty", "IGNORE_IF_ZERO_VALUE"],
]);

/** An option tree without the values in `omitted`, and with the former ways to say `ignore` in today's words. */
export function inForce(options: Options, omitted: ReadonlySet<Literal>): Map<string, Literal[]> {
  const kept = new Map<string, Literal[]>();
  for (const [key, literals] of options) {
    const values = literals
      .filter((literal) => !omitted.has(literal))
      .map((literal) => updated(key, literal, omitted));
    const ignore = FORMER_FLAGS.get(key);
    if (ignore && literalBoolean(values.at(-1))) kept.set("ignore", [identifier(ignore)]);
    else if (!ignore && key !== "disabled") kept.set(key, values);
  }
  return kept;
}

function updated(key: string, literal: Literal, omitted: ReadonlySet<Literal>): Literal {
  if (literal.kind === "message") return { ...literal, fields: inForce(literal.fields, omitted) };
  const isFormer =
    key === "ignore" && literal.kind === "identifier" && /^IGNORE_(IF|EMPTY|DEFAULT)/.test(literal.name);
  return isFormer ? identifier("IGNORE_IF_ZERO_VALUE") : literal;
}
