import { type Literal, type Options, optionString, optionValue, optionValues } from "../../proto/literal.ts";
import type { Field, Message } from "../../proto/model.ts";
import { FIELD_OPTION, FORMER_IGNORES, MESSAGE_OPTION } from "../../rules/in-force.ts";
import { PREDEFINED, type RuleOwner } from "./options.ts";

/** A part of an option that can fail by itself, and be left out by itself. */
export interface Rule {
  owner: RuleOwner;
  literal: Literal;
  /** Its id, or else its path within the option. */
  name: string;
  /** The string of its CEL, if it has one. */
  expression?: Literal;
  /** The type of `this` in that CEL, unless it is a list or a map. */
  self?: Field["type"];
}

const NEVER_FAIL = new Set(["required", "ignore", "disabled", ...FORMER_IGNORES]);
const ELEMENTS = new Set(["items", "keys", "values"]);

/** Each comes before those inside it. */
export function rulesOf(message: Message): Rule[] {
  const own = optionValues(message.options, MESSAGE_OPTION).flatMap((tree) =>
    rulesIn(tree, message, "", message),
  );
  const ofFields = message.fields.flatMap((field) =>
    optionValues(field.options, FIELD_OPTION.protovalidate).flatMap((tree) =>
      rulesIn(tree, field, "", field.label === "repeated" || field.mapKey ? undefined : field.type),
    ),
  );
  return [...ofFields, ...own];
}

export function predefinedRulesOf(extension: Field): Rule[] {
  return optionValues(extension.options, PREDEFINED).flatMap((tree) =>
    rulesIn(tree, extension, "", undefined),
  );
}

const elementType = (owner: RuleOwner, name: string) =>
  "number" in owner ? (name === "keys" ? owner.mapKey : owner.type) : undefined;

function rulesIn(tree: Literal, owner: RuleOwner, prefix: string, self: Field["type"]): Rule[] {
  return entriesOf(tree).flatMap(([key, literal]): Rule[] => {
    if (NEVER_FAIL.has(key)) return [];
    if (key === "cel_expression" && literal.kind === "string")
      return [{ owner, literal, name: literal.value, expression: literal, self }];
    if (key === "cel") {
      const fields = fieldsOf(literal);
      const name = optionString(fields, "id") || (optionString(fields, "expression") ?? key);
      return [{ owner, literal, name, expression: optionValue(fields, "expression"), self }];
    }
    const inner = entriesOf(literal).flatMap(([name, part]): Rule[] => {
      const path = `${prefix}${key}.${name}`;
      if (ELEMENTS.has(name)) return rulesIn(part, owner, `${path}.`, elementType(owner, name));
      return name === "pattern" || name.startsWith("(") ? [{ owner, literal: part, name: path }] : [];
    });
    return [{ owner, literal, name: prefix + key }, ...inner];
  });
}

const fieldsOf = (literal: Literal): Options | undefined =>
  literal.kind === "message" ? literal.fields : undefined;

function entriesOf(literal: Literal): [string, Literal][] {
  return [...(fieldsOf(literal) ?? [])].flatMap(([key, values]) =>
    values.map((value): [string, Literal] => [key, value]),
  );
}
