import { KNOWN_OPTION_FILES } from "../../proto/builtins.ts";
import type { Literal, Options } from "../../proto/literal.ts";
import type { Field, Message, Oneof } from "../../proto/model.ts";
import { type Family, FORMER_IGNORES, ignoreIn } from "../../rules/in-force.ts";

export type RuleOwner = Message | Field | Oneof;

export const PREDEFINED = "(buf.validate.predefined)";

const PREFIXES = { pgv: "(validate.", protovalidate: "(buf.validate." };

export const isRuleOption = (key: string, family: Family) => key.startsWith(PREFIXES[family]);
export const ownersIn = (message: Message): RuleOwner[] => [message, ...message.oneofs, ...message.fields];

export function hasRules(message: Message, family: Family): boolean {
  return ownersIn(message).some(
    ({ options }) => options.size > 0 && [...options.keys()].some((key) => isRuleOption(key, family)),
  );
}

/** A `buf.validate` option as today's library takes it, and without the values in `omitted`. */
export function forLibrary(options: Options, omitted: ReadonlySet<Literal>): Map<string, Literal[]> {
  const kept = new Map<string, Literal[]>();
  for (const [key, literals] of options) {
    if (key === "disabled" || FORMER_IGNORES.includes(key)) continue;
    const values = literals
      .filter((literal) => !omitted.has(literal))
      .map((literal) =>
        literal.kind === "message" ? { ...literal, fields: forLibrary(literal.fields, omitted) } : literal,
      );
    kept.set(key, values);
  }
  const ignore = ignoreIn(options);
  if (ignore) kept.set("ignore", [{ kind: "identifier", name: ignore }]);
  return kept;
}

/** In descriptors, an option is mere bytes without the file that declares it. */
export function unreadRuleFile({ file }: Message): string | undefined {
  if (file.importSlot) return undefined;
  const isRuleFile = (path: string) =>
    KNOWN_OPTION_FILES.some((known) => known.package.endsWith("validate") && known.pattern.test(path));
  return file.imports.find((line) => !line.file && isRuleFile(line.path))?.path;
}
