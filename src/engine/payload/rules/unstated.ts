import { KNOWN_OPTION_FILES } from "../../proto/builtins.ts";
import { type Options, optionFlag, optionMessage } from "../../proto/literal.ts";
import type { Field, Message } from "../../proto/model.ts";
import { unstatedRules } from "../../to-schema/field.ts";
import type { Gap } from "../finding.ts";
import type { Part } from "../protobuf/parts.ts";
import type { Spelling } from "../spelling.ts";

const LEGACY_RULES = "(validate.rules)";
const IN_CLASSIC = /^(string\.(min_len|max_len|pattern)|repeated\.(min|max)_items)$/;

export const mayHaveUnstated = (message: Message) =>
  unreadRuleFile(message) !== undefined ||
  message.extendedBy.concat(message.fields).some(({ options }) => options.has(LEGACY_RULES));

/** Finds the rules that neither the schema nor protovalidate checks: protoc-gen-validate's without a keyword, and unread ones. */
export class UnstatedRules {
  private readonly spelling: Spelling;
  private readonly isClassic: boolean;
  private readonly known = new Map<Field, string[]>();

  constructor(spelling: Spelling, isClassic: boolean) {
    this.spelling = spelling;
    this.isClassic = isClassic;
  }

  gapsIn(part: Part): Gap[] {
    const { message, entries, path } = part;
    const absent = unreadRuleFile(message);
    if (absent)
      return [{ path, reason: `any rules on it cannot be read, since the descriptor set lacks "${absent}"` }];
    if (["(validate.disabled)", "(validate.ignored)"].some((name) => optionFlag(message.options, name)))
      return [];
    return entries.flatMap(({ key, value, field }) => {
      if (!field?.type || value === null || !field.options.has(LEGACY_RULES)) return [];
      const reasons =
        this.spelling.takes(key, field) && this.spelling.sees(part)
          ? this.namesOn(field).map((name) => `the schema cannot state protoc-gen-validate's rule ${name}`)
          : ["protoc-gen-validate's rules are in the schema, which spells the keys differently"];
      return reasons.map((reason) => ({ path: [...path, key], reason }));
    });
  }

  private namesOn(field: Field): string[] {
    const rules = optionMessage(field.options, LEGACY_RULES);
    if (!rules) return [];
    const names =
      this.known.get(field) ??
      (this.isClassic
        ? leafNames(rules).filter((name) => !IN_CLASSIC.test(name))
        : unstatedRules({
            ...field,
            options: new Map([...field.options].filter(([key]) => key === LEGACY_RULES)),
          }));
    this.known.set(field, names);
    return names;
  }
}

function leafNames(rules: Options): string[] {
  return [...rules].flatMap(([key, [literal]]) =>
    literal?.kind === "message" ? leafNames(literal.fields).map((name) => `${key}.${name}`) : [key],
  );
}

/** In descriptors, an option is mere bytes without the file that declares it. */
function unreadRuleFile({ file }: Message): string | undefined {
  if (file.importSlot) return undefined;
  const isRuleFile = (path: string) =>
    KNOWN_OPTION_FILES.some((known) => known.package.endsWith("validate") && known.pattern.test(path));
  return file.imports.find((line) => !line.file && isRuleFile(line.path))?.path;
}
